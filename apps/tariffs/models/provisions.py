"""What an order sets and a filing states: charges, terms and changes of season."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db import models

from apps.core.fields import ExactDecimalField, PairsField, WordsField
from apps.core.models import Record
from apps.ratemaking.graph.units import UNITS
from apps.ratemaking.records import rules, tariff
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.tariff.faults import band_fault
from apps.tariffs.models.areas import RateClass, SeasonFields, season_respelt

_ADD_SEASONS = "Add them on the area’s set-up page, in another tab, and then save this again."


class ChargeFields(Record):
    in_row_unit = "rate", "floor", "ceiling"

    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    code = models.CharField(
        max_length=64,
        help_text="Such as fixed or delivery_1. A later order replaces the charge that has the "
        "same class, code and season.",
    )
    season = models.CharField(max_length=64, blank=True, help_text="Empty for the whole year.")
    label = models.CharField(help_text="As the rate schedule prints it.")
    group = models.CharField(choices=tariff.GROUPS, help_text="The part of the bill it is in.")
    basis = models.CharField(choices=tariff.BASES, help_text="The quantity that it is billed on.")
    rate = ExactDecimalField(
        null=True,
        blank=True,
        help_text="In the charge's unit; negative for a credit. Empty if negotiated or at cost.",
    )
    unit = models.CharField(choices=UNITS)
    block = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="1 for the first block of a month's volume, and so on."
    )
    up_to = ExactDecimalField(
        "up to (units of gas)",
        null=True,
        blank=True,
        help_text="The block's upper limit. Empty for the last block.",
    )
    per = models.CharField(
        "limit per", choices=tariff.PERS, blank=True, help_text="A month if empty."
    )
    up_to_days = ExactDecimalField(
        "plus days of demand",
        null=True,
        blank=True,
        help_text="Days of contract demand that are added to each month's limit.",
    )
    of = WordsField(
        blank=True,
        help_text="The codes or groups that a percentage or a minimum is of. If empty, every "
        "line that is not a percentage.",
    )
    floor = ExactDecimalField(null=True, blank=True, help_text="The lowest negotiated rate.")
    ceiling = ExactDecimalField(null=True, blank=True, help_text="The highest negotiated rate.")
    when = models.CharField(
        "only when",
        blank=True,
        help_text="Options that must all hold, such as supply=system zone=east.",
    )
    start = models.DateField(
        "from", null=True, blank=True, help_text="The effective date if empty."
    )
    until = models.DateField(null=True, blank=True, help_text="The last day, as for a rider.")
    within = WordsField(
        "printed within",
        blank=True,
        help_text="Codes of the charges that it is printed as part of.",
    )
    priced_as = models.CharField(
        blank=True, help_text="CLASS/CODE of the charge whose rates this one is billed at."
    )
    cites = models.CharField(blank=True, help_text="The docket printed beside it, if another's.")
    note = models.CharField(blank=True, help_text="Printed only for service and at-cost charges.")

    class Meta:
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.label} ({self.code})"

    def to_record(self, docket: str) -> tariff.Charge:
        origin = getattr(self, "origin", "stated")
        rate_class = self.rate_class.code
        return record_from(self, tariff.Charge, order=docket, rate_class=rate_class, origin=origin)

    @classmethod
    def row_unit(cls, typed: Mapping[str, str]) -> str:
        """Where the basis allows only one, any other is the unit's fault and not the rate's."""
        return tariff.NOT_GAS.get(typed.get("basis", "")) or typed.get("unit", "")

    def respelt(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        return season_respelt(typed)

    def faults(self) -> rules.Faults:
        record = self.to_record("")
        yield from record.faults()
        yield from self.rate_class.area.to_record().unit_faults(record.unit)
        if self.season:
            known = self.rate_class.season_codes()
            for name, message in rules.season_of(record.rate_class, self.season, known):
                may_add = not (known or self.rate_class.has_approved_rates)
                yield name, f"{message} {_ADD_SEASONS}" if may_add else message
        if fault := band_fault(record):
            yield "floor" if self.rate is None else "rate", fault
        start = self.start or getattr(self.parent, "effective", None)
        if self.until and start and self.until < start:
            yield "until", f"The charge would end before it starts, on {start}."
        priced_class = self.priced_as.partition("/")[0]
        if priced_class and not self.rate_class.area.classes.filter(code=priced_class).exists():
            yield "priced_as", f"There is no class {priced_class}."


class TermFields(Record):
    _history_m2m_fields = ["classes"]

    classes = models.ManyToManyField(RateClass, related_name="+")
    code = models.CharField(
        max_length=64,
        help_text="Such as eligibility. A later order replaces a class's term of the same code.",
    )
    heading = models.CharField(blank=True)
    placement = models.CharField(choices=tariff.PLACEMENTS, default="after")
    text = models.TextField(
        blank=True,
        help_text="Plain text, with an empty line between paragraphs. Leave it empty to withdraw "
        "the term. Quote a rate as [[rate/CLASS/CODE]]; never type one.",
    )

    class Meta:
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return self.heading or self.code

    def to_record(self, docket: str) -> tariff.Term:
        classes = tuple(rate_class.code for rate_class in self.classes.all())
        return record_from(self, tariff.Term, order=docket, classes=classes)

    def faults(self) -> rules.Faults:
        return record_from(self, tariff.Term, order="", classes=()).faults()


class SeasonChangeFields(SeasonFields):
    """One of a class's new seasons. A row with no code leaves the class with none."""

    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    code = models.CharField(
        max_length=64,
        blank=True,
        help_text="List all of the class's new seasons. One row with no code ends its seasons.",
    )
    start = models.CharField("first day (MM-DD)", max_length=5, blank=True)
    end = models.CharField("last day (MM-DD)", max_length=5, blank=True)

    class Meta(SeasonFields.Meta):
        abstract = True

    def faults(self) -> rules.Faults:
        if self.code or self.start or self.end:
            yield from super().faults()


def seasons_by_class(rows: Iterable[SeasonChangeFields]) -> dict[str, tuple[tariff.Season, ...]]:
    seasons: dict[str, tuple[tariff.Season, ...]] = {}
    for row in rows:
        code = row.rate_class.code
        seasons[code] = (*seasons.get(code, ()), *([row.to_record()] if row.code else []))
    return seasons


def ends_field() -> WordsField:
    return WordsField(
        "charges that end",
        blank=True,
        help_text="Their codes, or CLASS/CODE for one class, with spaces between. They leave the "
        "bills on the effective date.",
    )


def billed_as_field() -> PairsField:
    return PairsField(
        "new classes were billed as",
        blank=True,
        help_text="For each class that opens, the class that its customers come from, such as "
        "NEW=COM. If they are new customers, name the class itself: NEW=NEW.",
    )
