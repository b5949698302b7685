"""A typical customer's bill, line by line, on each side of a comparison."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from apps.ratemaking.graph.display import sentence_case, words
from apps.ratemaking.graph.figures import Value, greatest, total
from apps.ratemaking.methods.bill_comparisons.customers import (
    Typical,
    Who,
)
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.adjustments import adjustment_faults, in_working_order, is_of
from apps.ratemaking.tariff.fold import Tariff, in_print_order
from apps.ratemaking.tariff.naming import charge_name
from apps.ratemaking.tariff.prices import Price, Prices
from apps.ratemaking.workings import Workings

SIDES = ("before", "after")


@dataclass(frozen=True, slots=True)
class Line:
    label: str
    before: Value
    after: Value
    change: Value
    percent: Value | None


@dataclass(frozen=True, slots=True)
class ChargeLine:
    charge: Charge
    line: Line
    # For each side that bills exactly one charge of this code: its quantity and price.
    priced: Mapping[str, tuple[Value, Price]] = field(default_factory=dict)
    in_full: str = ""  # its label, saying that a block is of each month's gas


@dataclass(frozen=True, slots=True)
class TypicalBill:
    who: Who
    months: Value
    volume: Value
    customers: Value | None
    charges: Sequence[ChargeLine]
    subtotals: Mapping[str, Line]
    total: Line
    demand: Value | None = None  # for each day
    is_new: bool = False  # its class had no rates before


def is_named(charge: Charge, names: Iterable[str]) -> bool:
    return any(name in (charge.code, charge.group) for name in names)


class _Billed(NamedTuple):
    quantity: Value
    price: Price
    amount: Value


class Comparer:
    def __init__(
        self, w: Workings, settings: BillComparison, tariffs: Mapping[str, Tariff], prices: Prices
    ) -> None:
        self._w, self._settings, self._tariffs, self._prices = w, settings, tariffs, prices

    def bill(self, customer: Typical) -> TypicalBill:
        billed: dict[str, dict[str, list[_Billed]]] = {}
        charges: dict[str, Charge] = {}
        earlier: dict[str, Charge] = {}
        for side, tariff in self._tariffs.items():
            lines = self._ordinary(customer.billed(tariff, side))
            if any(each.is_adjustment for each in tariff.of_class(customer.who.rate_class)):
                lines |= self._adjustments(customer, side)
            for charge, line in lines.items():
                if not is_named(charge, self._settings.exclude):
                    billed.setdefault(charge.code, {"before": [], "after": []})[side].append(line)
                    charges[charge.code] = charge
                    earlier.setdefault(charge.code, charge)

        rows = []
        for charge in in_print_order(self._w.data.classes, charges.values()):
            sides = billed[charge.code]
            before, after = (total(each.amount for each in sides[side]) for side in SIDES)
            priced = {
                s: (own[0].quantity, own[0].price) for s, own in sides.items() if len(own) == 1
            }
            amounts = self._charge(customer.who, charge, before, after)
            name = partial(
                charge_name,
                self._w.data.area,
                charge,
                self._tariffs["after" if sides["after"] else "before"].charges,
                was=earlier[charge.code],
                with_season=False,
            )
            named = replace(amounts, label=name())
            rows.append(ChargeLine(charge, named, priced, name(per_month=" a month")))
        bill = self._add_up(
            customer.who, customer.months, customer.volume, customer.customers, rows
        )
        return replace(bill, demand=customer.demand)

    def _amount(self, price: Price, quantity: Value) -> Value:
        return total(
            [price.amount(self._w, quantity, unrounded=self._settings.rates == "unrounded")]
        )

    def _ordinary(self, quantities: Mapping[Charge, Value]) -> dict[Charge, _Billed]:
        return {
            charge: _Billed(
                quantity, self._prices[charge], self._amount(self._prices[charge], quantity)
            )
            for charge, quantity in quantities.items()
            if charge.rate is not None
        }

    def _adjustments(self, customer: Typical, side: str) -> dict[Charge, _Billed]:
        """A minimum counts every line. A percentage is of those that the comparison shows."""
        w, tariff, who = self._w, self._tariffs[side], customer.who
        if any(adjustment_faults(tariff.of_class(who.rate_class), w.data.charges)):
            return {}  # the tariff's own check is an error
        key, parts = f"typical/{self._settings.name}/{who.key}", dict[Charge, list[_Billed]]()
        for period in customer.periods(tariff):
            amounts = {c: each.amount for c, each in self._ordinary(period.quantities).items()}
            for charge in (c for c in in_working_order(period.charges) if c.rate is not None):
                price, is_minimum = self._prices[charge], charge.basis == "minimum"
                left_out = () if is_minimum else self._settings.exclude
                base = w.name(
                    f"{key}/{charge.path}/{side}/{period.name.lower()}",
                    total(
                        a
                        for c, a in amounts.items()
                        if is_of(charge, c) and not is_named(c, left_out)
                    ),
                    f"{who.name(w)}: what {charge.full_label} is of {side}, {period.name}",
                )
                quantity = period.months if is_minimum else base
                amount = self._amount(price, quantity)
                amounts[charge] = greatest(amount - base, 0) if is_minimum else amount
                parts.setdefault(charge, []).append(_Billed(quantity, price, amounts[charge]))
        return {
            charge: _Billed(
                w.name(
                    f"{key}/{charge.path}/{side}",
                    total(each.quantity for each in own),
                    f"{who.name(w)}: {charge.full_label}, quantity {side}",
                    "months" if charge.basis == "minimum" else "$",
                ),
                own[0].price,
                total(each.amount for each in own),
            )
            for charge, own in parts.items()
        }

    def year(self, who: Who, seasons: Sequence[TypicalBill]) -> TypicalBill:
        w, by_code = self._w, dict[str, list[ChargeLine]]()
        for season in seasons:
            for each in season.charges:
                by_code.setdefault(each.charge.code, []).append(each)
        lines = [
            ChargeLine(
                parts[0].charge,
                replace(
                    self._charge(who, parts[0].charge, *_sides([part.line for part in parts])),
                    label=parts[0].line.label
                    if len({part.line.label for part in parts}) == 1
                    else parts[0].charge.block_label,
                ),
                in_full=parts[0].in_full if len({part.in_full for part in parts}) == 1 else "",
            )
            for parts in by_code.values()
        ]
        key, name = f"typical/{self._settings.name}/{who.key}", who.name(w)
        months = w.name(
            f"{key}/months", total(s.months for s in seasons), f"{name}: months", "months"
        )
        volume = w.name(
            f"{key}/volume", total(s.volume for s in seasons), f"{name}: volume", w.gas.unit
        )
        return self._add_up(who, months, volume, seasons[0].customers, lines)

    def _add_up(
        self,
        who: Who,
        months: Value,
        volume: Value,
        customers: Value | None,
        charges: Sequence[ChargeLine],
    ) -> TypicalBill:
        subtotals = {
            name: self._line(
                who,
                name,
                self._w.data.area.label("subtotal", name, sentence_case(words(name))),
                *_sides([each.line for each in charges if is_named(each.charge, members)]),
            )
            for name, members in self._settings.subtotals.items()
        }
        whole = self._line(who, "total", "Total", *_sides([each.line for each in charges]))
        is_new = not self._tariffs["before"].of_class(who.rate_class)
        return TypicalBill(who, months, volume, customers, charges, subtotals, whole, is_new=is_new)

    def _charge(self, who: Who, charge: Charge, before: Value, after: Value) -> Line:
        # A subtotal keeps its name as a key, even where a charge has the same code.
        taken = charge.code == "total" or charge.code in self._settings.subtotals
        code = f"charge.{charge.code}" if taken else charge.code
        return self._line(who, code, charge.block_label, before, after)

    def _line(self, who: Who, code: str, label: str, before: Value, after: Value) -> Line:
        w = self._w
        key, name = f"bill/{self._settings.name}/{who.key}/{code}", f"{who.name(w)} bill: {label}"
        before = w.name(f"{key}/before", before, f"{name}, before")
        after = w.name(f"{key}/after", after, f"{name}, after")
        change = w.name(f"{key}/change", after - before, f"{name}, change")
        percent = w.percent(f"{key}/percent", change, before, f"{name}, change in percent")
        return Line(label, before, after, change, percent)


def _sides(lines: Sequence[Line]) -> tuple[Value, Value]:
    return total(line.before for line in lines), total(line.after for line in lines)
