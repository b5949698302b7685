"""The filing itself, and the charges, terms and seasons that it states."""

from collections.abc import Mapping
from typing import Any, cast

from django.db import models
from django.urls import reverse

from apps.core.fields import WordsField, named
from apps.core.history.freezing import Frozen, moved
from apps.core.history.saves import STEP
from apps.core.mirroring import Mirror
from apps.determinants.models import DeterminantSet
from apps.ratemaking.methods import METHODS, methods_of
from apps.ratemaking.problems import unknown
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.filing import NEEDS_DETERMINANTS
from apps.ratemaking.records.rules import Faults, charge_names
from apps.tariffs.models import Area, ChargeFields, Order, SeasonChangeFields, TermFields
from apps.tariffs.models.areas import classes_respelt
from apps.tariffs.models.provisions import billed_as_field, ends_field, seasons_by_class

# A filing in review is a draft to the engine and in a folder.
STATUSES = {"draft": "Draft", "review": "In review"} | {
    str(k): v for k, v in records.FILING_STATUSES.items()
}
OPEN = "draft", "review"
UNDECIDED = *OPEN, "filed"


# The relations that hold a filing's settings, apart from what it states.
PARTS = *(method.name for method in METHODS), "printed", "narrative", "attachments"

FILED = "A filed revision is never changed."


def was_filed(filing_id: str) -> str:
    return f"EXISTS (SELECT 1 FROM filings_revision v WHERE v.filing_id = {filing_id})"


class Filing(Mirror):
    record = records.Filing
    reshaped = "status", "pending", "waiting", "order", "is_stale"
    frozen = (
        Frozen(
            "An approved or withdrawn filing is never changed.",
            "{row}.status IN ('approved', 'withdrawn') AND NOT EXISTS (SELECT 1 FROM"
            " tariffs_correction c WHERE c.order_id = {row}.order_id AND c.outcome = 'made')",
        ),
        Frozen(FILED, was_filed("{row}.id"), ("DELETE",)),
        Frozen(FILED, f"{moved('id', 'docket', 'area_id')} AND {was_filed('OLD.id')}", ("UPDATE",)),
    )
    parent_field = "area"
    key_field = "docket"
    _history_m2m_fields = ["finalizes"]

    area = models.ForeignKey(Area, models.PROTECT, related_name="filings")
    docket = models.CharField(
        max_length=64,
        unique=True,
        help_text="The regulator's file number. A draft can go by a working name until it has one.",
    )
    title = models.CharField(help_text="Such as 2025 incentive rate adjustment.")
    status = models.CharField(choices=STATUSES, default="draft", editable=False)
    effective = models.DateField(help_text="The first day of the new rates.")
    implemented = models.DateField(
        null=True,
        blank=True,
        help_text="The date of the first bills at the new rates, if later. Riders start on it.",
    )
    as_of = models.DateField(
        null=True, blank=True, help_text="Ignore orders decided after this date. Usually empty."
    )
    determinants = named(
        DeterminantSet,
        "billing determinants",
        help_text="The quantities for the price cap and the riders.",
    )
    complete = models.BooleanField(
        default=False,
        help_text="It gives the whole tariff, as for a new area. A charge that it leaves out "
        "goes on, unless it ends that or states the class’s delivery anew.",
    )
    finalizes = models.ManyToManyField(
        Order,
        blank=True,
        related_name="+",
        limit_choices_to={"status": "interim"},
        help_text="Interim orders that its order will make final.",
    )
    closes = WordsField(
        "classes that close",
        blank=True,
        help_text="Their codes, with spaces between. They have no rates from the effective date.",
    )
    ends = ends_field()
    billed_as = billed_as_field()
    opens = WordsField(
        "new accounts",
        blank=True,
        help_text="Their codes. The application asks to establish each, with an accounting order.",
    )
    unrecorded = WordsField(
        "charges not on record",
        blank=True,
        help_text="Codes or groups that are in force already, but that no order here has. They "
        "do not print as new.",
    )
    notice_bill = models.CharField(
        "comparison",
        max_length=64,
        blank=True,
        help_text="The bill comparison to quote, by name. If empty, the most complete.",
    )
    notice_customer = models.CharField(
        "typical customer",
        blank=True,
        help_text="CLASS or CLASS.SEGMENT, such as 1.residential. If empty, the most numerous.",
    )
    publish_memos = models.BooleanField(
        default=False,
        help_text="Show the ledger's memos in what is filed. They are internal otherwise.",
    )
    reason = models.TextField(blank=True, editable=False)
    decision = models.DateField(null=True, blank=True, editable=False)
    applied = models.DateField(null=True, blank=True, editable=False)
    reasons = models.JSONField(default=dict, blank=True, editable=False)
    carried = models.JSONField("inputs to confirm", default=dict, blank=True, editable=False)
    filed = models.DateField(null=True, blank=True, editable=False)
    decided = models.DateField(null=True, blank=True, editable=False)
    interim = models.BooleanField(default=False, editable=False)
    order = models.OneToOneField(
        Order, models.PROTECT, null=True, blank=True, editable=False, related_name="+"
    )

    scenario_of = models.ForeignKey(
        "self", models.CASCADE, null=True, blank=True, editable=False, related_name="scenarios"
    )
    # For lists. A filing's own page compares its inputs with its result's instead.
    is_stale = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["-effective", "-id"]
        permissions = [
            ("review_filing", "Can review a filing"),
            ("file_filing", "Can file a filing"),
            ("approve_filing", "Can record a filing's approval"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(status="approved", order__isnull=False)
                | (~models.Q(status="approved") & models.Q(order__isnull=True)),
                name="approved_has_an_order",
            )
        ]

    def __str__(self) -> str:
        return f"{self.docket}: {self.title}"

    @property
    def staff_url(self) -> str:
        return reverse("workbench:filing", args=[self.docket])

    @property
    def grid_url(self) -> str:
        return reverse("workbench:filing_grid", args=[self.docket])

    @property
    def subject(self) -> str:
        return f"filing:{self.pk}"

    @property
    def locked(self) -> str:
        if self.status in OPEN:
            return ""
        return f"{self.docket} is {self.status}, so its inputs are frozen."

    def move_to(self, status: str) -> None:
        """Save a step of its life. History marks it so, to tell it from an edit."""
        self.status, self.reason_for_change = status, STEP
        self.save()

    @classmethod
    def part(cls, name: str) -> Any:
        """The model of one of `PARTS`."""
        return cls._meta.get_field(name).related_model

    def parts(self, name: str) -> list[Any]:
        if self._meta.get_field(name).one_to_many:
            return self.rows(name)
        return [getattr(self, name)] if hasattr(self, name) else []

    def reshaped_fields(self) -> dict[str, Any]:
        return {
            "status": "draft" if self.status in OPEN else self.status,
            "pending": (),
            "waiting": (),
            "seasons": seasons_by_class(self.rows("seasons")),
            "charges": tuple(charge.to_record(self.docket) for charge in self.rows("charges")),
            "terms": tuple(term.to_record(self.docket) for term in self.rows("terms")),
        }

    def to_record(self) -> records.Filing:
        return cast(records.Filing, super().to_record())

    def respelt(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        return classes_respelt(self, typed)

    def faults(self) -> Faults:
        yield from (record := self.to_record()).faults()
        yield from self.area.class_faults("closes", self.closes)
        yield from charge_names("ends", self.ends)
        yield from self.area.class_faults("billed_as", [*self.billed_as, *self.billed_as.values()])
        accounts = list(self.area.accounts.values_list("code", flat=True)) if self.opens else []
        yield from (
            ("opens", unknown("account", c, accounts)) for c in self.opens if c not in accounts
        )
        if self.area.docket_taken(self.docket, by_other_than=Filing):
            yield "docket", "An order already has this docket."
        # Dockets name files, and Windows and macOS do not tell f-1 from F-1.
        if Filing.objects.filter(docket__iexact=self.docket).exclude(pk=self.pk).exists():
            yield "docket", "Another filing has this docket, apart from its capitals."
        if not self.determinants and any(each.needs_determinants for each in methods_of(record)):
            yield "determinants", NEEDS_DETERMINANTS


class StatedCharge(ChargeFields):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="charges")


class StatedTerm(TermFields):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="terms")


class StatedSeason(SeasonChangeFields):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="seasons")
