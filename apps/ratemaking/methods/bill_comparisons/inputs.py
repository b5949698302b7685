"""Whose bills to compare, and with which tariff."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any, Literal

from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, code, dates

BillRates = Literal["published", "unrounded"]
BILL_RATES: dict[BillRates, str] = {"published": "As published", "unrounded": "Unrounded"}


@dataclass(frozen=True, kw_only=True, slots=True)
class _Before:
    before: date | str = ""

    def read(self) -> dict[str, Any]:
        if isinstance(self.before, date):
            return {"before_date": self.before}
        return {"before_order": "" if self.before == "current" else self.before}

    @staticmethod
    def write(bill: "BillComparison") -> dict[str, Any]:
        return {"before": bill.before_date or bill.before_order}


@dataclass(frozen=True, kw_only=True, slots=True)
class BillComparison:
    """The "before" side is the current tariff, unless a date or a proposed order is given."""

    keyed_by = "name"

    name: str
    determinants: str = ""
    profile: str = ""
    months: tuple[int, ...] = ()
    before_date: Annotated[date | None, Key(spelling=_Before)] = None
    before_order: Annotated[str, Key(spelling=_Before)] = ""
    rates: BillRates = "published"
    whole_m3: bool = False
    exclude: tuple[str, ...] = ()
    subtotals: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def faults(self) -> Faults:
        yield from code("name", self.name)
        yield from dates(self, "before_date")
        if bool(self.determinants) == bool(self.profile):
            yield "determinants", "Give either billing determinants or a profile."
        if self.months and not self.profile:
            yield "months", "Only a profile has months to choose from."
        for month in self.months:
            yield from between("months", month, 1, 12)
        if self.before_date and self.before_order:
            yield "before_order", "Compare with a date or with an order, not both."


def subtotal_name(value: str) -> Faults:
    yield from code("name", value, reserved=["total"])
