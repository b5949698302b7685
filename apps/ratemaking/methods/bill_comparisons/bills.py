"""A typical customer's bill, line by line, on each side of a comparison."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import listed, sentence_case, words
from apps.ratemaking.graph.figures import Value, greatest, total
from apps.ratemaking.methods.bill_comparisons.customers import (
    AverageCustomer,
    Typical,
    Who,
    profile_customers,
)
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.tariff import GROUPS, Charge
from apps.ratemaking.tariff.adjustments import adjustment_faults, in_working_order, is_of
from apps.ratemaking.tariff.fold import Tariff, as_latest, in_print_order, tariff_on
from apps.ratemaking.tariff.naming import charge_name, order_name
from apps.ratemaking.tariff.prices import Price, Prices
from apps.ratemaking.tariff.proposal import last_billed, superseded
from apps.ratemaking.workings import Workings

SIDES = ("before", "after")
BILL_IMPACT_PERCENT = 10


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


@dataclass(frozen=True, slots=True)
class Comparison:
    settings: BillComparison
    before: Tariff
    compared_with: str
    excluded: tuple[str, ...]
    bills: Sequence[TypicalBill]


def is_named(charge: Charge, names: Iterable[str]) -> bool:
    return any(name in (charge.code, charge.group) for name in names)


def compare_bills(
    w: Workings,
    settings: BillComparison,
    sheet: Worksheet,
    proposed: Tariff,
    only: Who | None = None,
) -> Comparison:
    """With `only`, it is another comparison's customer again, so nothing is checked twice."""
    before, compared_with = _before(w, settings, sheet.current, proposed)
    is_past = bool(only) and w.filing.is_for_past_year
    if is_past and not settings.before_date:
        before, compared_with = _as_billed(w, before)
    before = _with_unrecorded(w, before, proposed, is_past=is_past)
    comparer = _Comparer(w, settings, {"before": before, "after": proposed}, sheet.prices)

    customers: list[Typical] = profile_customers(w, settings, proposed)
    for usage in sheet.usages.get(settings.determinants, ()):
        if only and (usage.rate_class, usage.segment) != (only.rate_class, only.segment):
            continue
        if usage.get("customers").number:
            customers.append(AverageCustomer(w, settings, usage))
        elif usage.get("volume").number:
            message = f"{usage.name} has volume but no customers, so it has no typical bill."
            w.warn("unpriced", message, usage.ref)

    years: dict[Who, list[Typical]] = {}
    for customer in (each for each in customers if each.who.rate_class not in proposed.closed):
        years.setdefault(customer.who.year, []).append(customer)
    bills = []
    for who, parts in years.items():
        if only and who != only.year:
            continue
        seasons = [comparer.bill(part) for part in parts]
        bills += seasons if parts[0].who == who else [*seasons, comparer.year(who, seasons)]

    everything = list({c.identity: c for c in (*before.charges, *proposed.charges)}.values())
    if not only:
        _check_names(w, settings, everything)
        _check_impacts(w, settings, bills)
    labels: dict[str, str] = {charge.code: charge.label for charge in everything}
    labels |= {group: f"{name} charges" for group, name in GROUPS.items()} | {
        "rider": "Rate riders"
    }
    excluded = tuple(
        labels[name] for name in settings.exclude if any(is_named(c, [name]) for c in everything)
    )
    return Comparison(settings, before, compared_with, excluded, bills)


def _as_billed(w: Workings, before: Tariff) -> tuple[Tariff, str]:
    """A rider that ended before a past year began was on none of that year's bills."""
    first = w.filing.effective
    charges = tuple(c for c in before.charges if not c.until or c.until >= first)
    return replace(before, charges=charges), f"the rates that were billed from {long_date(first)}"


def _with_unrecorded(w: Workings, before: Tariff, after: Tariff, *, is_past: bool) -> Tariff:
    """A charge with no earlier rate on record is not new, so it stands on both sides.

    Nor, in a year that has been billed, is one that another order set.
    """
    had, served = {c.identity for c in before.charges}, {c.rate_class for c in before.charges}
    lacking = [
        charge
        for charge in after.charges
        if charge.identity not in had
        and charge.rate_class in served
        and (w.filing.lacks_record_of(charge) or (is_past and charge.order != w.filing.docket))
    ]
    return replace(before, charges=(*before.charges, *lacking)) if lacking else before


def _check_impacts(w: Workings, settings: BillComparison, bills: Iterable[TypicalBill]) -> None:
    for bill in bills:
        if (percent := bill.total.percent) and percent.number >= BILL_IMPACT_PERCENT:
            w.warn(
                "bill-impact",
                f"The typical bill for {bill.who.name(w)} rises by {percent.number:.1f}% "
                f"in the comparison {settings.name}.",
                w.filing.ref("bills", settings.name),
            )


def _before(
    w: Workings, settings: BillComparison, current: Tariff, proposed: Tariff
) -> tuple[Tariff, str]:
    classes, orders = w.data.classes, w.data.orders
    if day := settings.before_date:
        return tariff_on(classes, orders, day), f"the rates on {long_date(day)}"
    if order := w.data.order(settings.before_order):
        others = [each for each in orders if each is not order]
        tariff = tariff_on(classes, [*others, as_latest(order)], order.effective)
        return tariff, f"the rates in {order_name(w.data, order.docket)}"
    own = tuple(charge for charge in proposed.charges if charge.order == w.filing.docket)
    order = w.filing.as_order(charges=own, decided=None)
    if earlier := [each.docket for each in superseded(w.data, order)]:
        return last_billed(w.data, order, current), f"the rates billed under {listed(earlier)}"
    return current, f"the rates on {long_date(current.on)}"


def _check_names(w: Workings, settings: BillComparison, charges: Sequence[Charge]) -> None:
    """A misspelt name would leave a subtotal short without a word."""
    known = dict.fromkeys([*GROUPS, *(c.code for c in charges), *(r.code for r in w.filing.riders)])
    named = {"exclude": settings.exclude, "subtotals": sum(settings.subtotals.values(), ())}
    for setting, names in named.items():
        for name in names:
            if name not in known:
                message = f"Bill comparison {settings.name}: {unknown('charge', name, known)}"
                w.warn("unmatched", message, w.filing.ref("bills", settings.name).at(setting))


class _Billed(NamedTuple):
    quantity: Value
    price: Price
    amount: Value


class _Comparer:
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
