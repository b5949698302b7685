"""Typical customers, and the quantity of each charge that they are billed for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Protocol

from apps.ratemaking.dates import MONTH_NAMES, Month
from apps.ratemaking.graph.figures import Value, constant, greatest, least, total
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.records.quantities import QUANTITIES
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.determinants import (
    Usage,
    customer_key,
    customer_name,
    described,
    profile_volume,
    quantity_name,
)
from apps.ratemaking.tariff.fold import Tariff, block_below, ordinary_basis
from apps.ratemaking.tariff.prices import describe, stated
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class Who:
    rate_class: str
    segment: str = ""
    season: str = ""

    @property
    def key(self) -> str:
        return customer_key(self.rate_class, self.segment, self.season)

    @property
    def year(self) -> "Who":
        return Who(self.rate_class, self.segment)

    def name(self, w: Workings) -> str:
        return customer_name(w, self.rate_class, self.segment, self.season)


@dataclass(frozen=True, slots=True)
class Period:
    """A stretch of a customer's year that is billed alike."""

    name: str
    months: Value
    charges: Sequence[Charge]  # all that apply
    quantities: dict[Charge, Value]


class Typical(Protocol):
    who: Who
    months: Value
    volume: Value
    customers: Value | None
    demand: Value | None  # for each day

    def billed(self, tariff: Tariff, side: str) -> dict[Charge, Value]: ...

    def periods(self, tariff: Tariff) -> list[Period]: ...


def _charges(w: Workings, tariff: Tariff, rate_class: str, season: str) -> list[Charge]:
    options = w.data.rate_class(rate_class).options
    return [c for c in tariff.of_class(rate_class) if c.applies(options=options, season=season)]


class AverageCustomer:
    """A row of billing determinants divided by its customers."""

    def __init__(self, w: Workings, bill: BillComparison, usage: Usage) -> None:
        self._w = w
        self.who = Who(usage.rate_class, usage.segment, usage.season)
        self.customers: Value | None = usage.get("customers")
        self.months = usage.get("months")
        self._quantities = {"customer_months": self.months}
        if "days" in usage.quantities:
            self._quantities["customer_days"] = usage.get("days")
        for quantity, value in usage.quantities.items():
            if quantity in QUANTITIES and quantity not in ("customers", "months", "system_volume"):
                label, unit = described(w, quantity)
                each = value / usage.get("customers")
                self._quantities[quantity] = w.name(
                    f"typical/{bill.name}/{self.who.key}/{quantity}",
                    each.round(0) if bill.whole_m3 and unit == w.gas.unit else each,
                    f"{usage.name}: {label.lower()} per customer",
                    unit,
                )
        self.volume = self._quantities["volume"]
        self.demand: Value | None = None
        if usage.get("demand").number and self.months.number:
            self.demand = w.name(
                f"typical/{bill.name}/{self.who.key}/daily_demand",
                self._quantities["demand"] / self.months,
                f"{usage.name}: daily contract demand per customer",
                w.gas.unit,
            )

    def billed(self, tariff: Tariff, side: str) -> dict[Charge, Value]:
        return {
            charge: self._quantities[quantity_name(charge)]
            for charge in _charges(self._w, tariff, self.who.rate_class, self.who.season)
            if quantity_name(charge) in self._quantities
        }

    def periods(self, tariff: Tariff) -> list[Period]:
        charges = _charges(self._w, tariff, self.who.rate_class, self.who.season)
        return [Period("year", self.months, charges, self.billed(tariff, ""))]


class ProfileCustomer:
    """Monthly volumes, run through the blocks month by month."""

    def __init__(
        self, w: Workings, bill: BillComparison, who: Who, volumes: Mapping[int, Value]
    ) -> None:
        self._w, self._volumes, self.who = w, volumes, who
        self._key, self._name = f"typical/{bill.name}/{who.key}", who.name(w)
        self.customers: Value | None = None
        self.demand: Value | None = None
        ref = w.filing.ref("bills", bill.name).at("months")
        self.months = w.given(
            f"{self._key}/months", len(volumes), f"{self._name}: months", "months", ref
        )
        self.volume = w.name(
            f"{self._key}/volume", total(volumes.values()), f"{self._name}: volume", w.gas.unit
        )

    def periods(self, tariff: Tariff) -> list[Period]:
        w, periods = self._w, []
        for month, volume in self._volumes.items():
            season = tariff.season_on(self.who.rate_class, date(2001, month, 1))
            charges, quantities = _charges(w, tariff, self.who.rate_class, season), {}
            one, days = self.months / len(self._volumes), Month(2001, month).last_day.day
            for charge in charges:
                if charge.basis in ("month", "day"):
                    quantities[charge] = one if charge.basis == "month" else constant(days)
                elif charge.basis in ("volume", ordinary_basis(charges)):
                    quantities[charge] = _in_block(w, charge, charges, volume, days)
            periods.append(Period(MONTH_NAMES[month - 1], one, charges, quantities))
        return periods

    def billed(self, tariff: Tariff, side: str) -> dict[Charge, Value]:
        w, parts = self._w, dict[Charge, list[Value]]()
        for period in self.periods(tariff):
            for charge, quantity in period.quantities.items():
                parts.setdefault(charge, []).append(quantity)
        if sized := next((charge for charge in parts if charge.up_to_days), None):
            message = (
                f"{describe(w, sized)} is sized by contract demand, which a profile does not "
                "have. Compare this class by its determinants."
            )
            w.warn("unpriced", message, sized.ref.at("up_to_days"))
        return {
            charge: self.months
            if charge.basis == "month" and len(values) == len(self._volumes)
            else w.name(
                f"{self._key}/{charge.path}/{side}",
                total(values),
                f"{self._name}: {charge.full_label}, quantity {side}",
                {"month": "months", "day": "days"}.get(charge.basis, w.gas.unit),
            )
            for charge, values in parts.items()
        }


def _in_block(
    w: Workings, charge: Charge, charges: Sequence[Charge], volume: Value, days: int
) -> Value:
    """The part of a month's volume that falls in a charge's block."""

    def limit(block: Charge) -> Value:
        own = (
            constant(0)
            if block.up_to is None
            else stated(w, block, "up_to", block.up_to, w.gas.unit)
        )
        return own * days if block.per == "day" else own

    if not charge.block:
        return volume
    if charge.has_limit:
        volume = least(volume, limit(charge))
    below = block_below(charge, charges)
    return greatest(volume - limit(below), 0) if below and below.has_limit else volume


def profile_customers(w: Workings, bill: BillComparison, proposed: Tariff) -> list[Typical]:
    """One customer for each class of the profile, and for each season of that class."""
    volumes: dict[Who, dict[int, Value]] = {}
    for each in w.data.profiles:
        if each.profile == bill.profile and (not bill.months or each.month in bill.months):
            volume = profile_volume(w, each)
            season = proposed.season_on(each.rate_class, date(2001, each.month, 1))
            who = Who(each.rate_class, season=season)
            volumes.setdefault(who, {})[each.month] = volume.round(0) if bill.whole_m3 else volume
    return [ProfileCustomer(w, bill, who, by_month) for who, by_month in volumes.items()]
