"""The riders' model and form."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, Self

from django.db import models
from django.http import QueryDict

from apps.core.fields import ExactDecimalField, IntegersField, MonthField, named
from apps.deferrals.models import Account, Recovery
from apps.determinants.models import Profile
from apps.filings.models.filing import Filing
from apps.filings.models.parts import Part, Settings
from apps.ratemaking.methods.riders import inputs
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.rules import Faults, between
from apps.tariffs.models import RateClass

_BY_SOURCE = inputs.SOURCE_FIELDS | {"account": (*inputs.SOURCE_FIELDS["account"], "waits")}
_FIELDS = tuple(dict.fromkeys(chain(*_BY_SOURCE.values())))


class Rider(Settings):
    record = inputs.Rider
    reshaped = "volumes", "period_volumes"
    fieldsets = [
        (None, {"fields": ["filing", "code", "label", "classes"]}),
        ("Amount", {"fields": ["source", *_FIELDS, "disallowed"]}),
        ("Recovery", {"fields": ["allocate_by", "recover_by", "months", "starts"]}),
        (
            "Publication and rounding",
            {
                "classes": ["collapse"],
                "fields": ["publish", "record_in", "decimals", "round_first"],
            },
        ),
    ]
    applies = {
        **{f: ("source", [s for s, own in _BY_SOURCE.items() if f in own]) for f in _FIELDS},
        "allocate_by": ("source", [s for s in inputs.RIDER_SOURCES if s != "foregone_revenue"]),
    }
    _history_m2m_fields = ["classes"]

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="riders")
    code = models.CharField(
        max_length=64, help_text="Its charge code, such as reda_2025. Use a new one each year."
    )
    label = models.CharField(help_text="As the rate schedules print it.")
    classes = models.ManyToManyField(RateClass, related_name="+")
    source = models.CharField(
        choices=inputs.RIDER_SOURCES, help_text="Where its amount comes from."
    )
    account = named(Account)
    vintages = IntegersField(blank=True, help_text="The years to dispose of, such as 2023 2024.")
    interest_through = MonthField(
        null=True, blank=True, help_text="The balance is taken at the end of this month."
    )
    waits = models.BooleanField(
        "wait for the balance",
        default=False,
        help_text="Leave the rider out, with a warning, until its vintages have entries.",
    )
    amount = ExactDecimalField(
        "amount ($)", null=True, blank=True, help_text="Negative for a refund."
    )
    foregone_months = ExactDecimalField(
        "months foregone",
        null=True,
        blank=True,
        help_text="Leave it empty to make up every month until implementation. "
        "A number makes up only the first so many.",
    )
    shape = named(Profile, help_text="For foregone revenue: its months say when gas is used.")
    residual_of = models.CharField(
        blank=True, help_text="An approved rider as DOCKET/CODE, from the list of rider recoveries."
    )
    claim = models.CharField(
        blank=True,
        help_text="A Z-factor’s code. For a stated amount it is usually empty: give an earlier "
        "rider’s DOCKET/CODE if it is the same amount, or a name of its own if it only looks so.",
    )
    disallowed = ExactDecimalField(
        "disallowed ($)",
        null=True,
        blank=True,
        help_text="What the regulator did not allow. Of an account, that principal and its share "
        "of the interest are written off.",
    )
    allocate_by = models.CharField(
        choices=inputs.ALLOCATORS,
        blank=True,
        help_text="How the classes share the amount. Empty where each has its own.",
    )
    recover_by = models.CharField(choices=inputs.RECOVERIES, help_text="What it is billed on.")
    months = models.PositiveSmallIntegerField("term (months)", default=12)
    starts = models.DateField(null=True, blank=True, help_text="The implementation date if empty.")
    decimals = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="If empty, as is usual for its unit."
    )
    round_first = models.BooleanField(
        default=False, help_text="Use the rounded rate even in comparisons at unrounded rates."
    )
    publish = models.BooleanField(default=True, help_text="Off keeps it out of the tariff.")
    record_in = named(
        Account, help_text="Approval posts the amount to this account, to be recovered later."
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "code"], name="one_rider_per_code")
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def summary(self) -> str:
        return f"{self.get_source_display()}, over {self.months} months"

    @classmethod
    def columns(cls, record: inputs.Rider) -> dict[str, Any]:
        yearly, period = record.volumes, record.period_volumes
        rows = [
            {"rate_class": c, "yearly": yearly.get(c), "period": period.get(c)}
            for c in {**yearly, **period}
        ]
        return super().columns(record) | {"class_volumes": rows}

    def reshaped_fields(self) -> dict[str, Any]:
        rows = {each.rate_class.code: each for each in self.rows("class_volumes")}
        return {
            "volumes": {c: row.yearly for c, row in rows.items() if row.yearly is not None},
            "period_volumes": {c: row.period for c, row in rows.items() if row.period is not None},
        }

    def faults(self) -> Faults:
        yield from super().faults()
        yield from self.to_record().claim_faults(self.filing.to_record()) if self.claim else ()
        approved = Recovery.objects.filter(order__area=self.filing.area)
        names = ["/".join(pair) for pair in approved.values_list("order__docket", "rider")]
        if self.residual_of and self.residual_of not in names:
            yield "residual_of", unknown("approved rider", self.residual_of, names)


class RiderVolume(Part):
    parent_field = "rider"

    rider = models.ForeignKey(Rider, models.CASCADE, related_name="class_volumes")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    yearly = ExactDecimalField(
        "yearly volume (units of gas)",
        null=True,
        blank=True,
        help_text="In place of the determinants'.",
    )
    period = ExactDecimalField(
        "volume over the term (units of gas)",
        null=True,
        blank=True,
        help_text="For a rider shorter than a year, since gas use is seasonal.",
    )

    class Meta:
        verbose_name = "volume override"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["rider", "rate_class"], name="one_override_per_class")
        ]

    def __str__(self) -> str:
        return str(self.rate_class)

    def faults(self) -> Faults:
        yield from between("yearly", self.yearly, 0)
        yield from between("period", self.period, 0)
        if self.period is not None and self.rider.recover_by != "volume":
            yield "period", "Only a rider recovered by volume has a volume over its term."

    @classmethod
    def faults_together(cls, rows: Sequence[Self], typed: QueryDict) -> Iterator[str]:
        for row in rows:
            if str(row.rate_class_id) not in typed.getlist("classes"):
                yield f"The rider does not apply to {row.rate_class}."
