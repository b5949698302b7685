"""Foregone revenue: the new rates less those billed, for the months before implementation."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from apps.ratemaking.dates import months_after
from apps.ratemaking.graph.display import brief
from apps.ratemaking.graph.figures import Value, constant, total
from apps.ratemaking.methods.protocol import Amount, Worksheet
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.problems import Ref, refusal
from apps.ratemaking.records.tariff import NOT_GAS, Charge
from apps.ratemaking.tariff.determinants import profile_name, profile_volume, revenue_quantity
from apps.ratemaking.tariff.fold import Tariff, billed_on, tariff_on, turning_points
from apps.ratemaking.tariff.prices import describe
from apps.ratemaking.workings import Workings


class _Period(NamedTuple):
    """Days within one month of the delay, on which the same orders were billed and in force."""

    first: date
    months: Decimal


class _Line(NamedTuple):
    charge: Charge
    quantity: Value
    current: Value
    proposed: Value


def foregone_revenue(w: Workings, sheet: Worksheet, rider: Rider) -> Amount:
    months, ref = _foregone_months(w, rider), w.filing.ref("riders", rider.code)
    # An order with a true-up of its own has, in effect, been billed from its effective date.
    trued_up = {each.order for each in w.data.recoveries if each.source == "foregone_revenue"}
    orders = [replace(o, implemented=None) if o.docket in trued_up else o for o in w.data.orders]
    tariffs = {
        each: (
            billed_on(w.data.classes, orders, each.first),
            tariff_on(w.data.classes, orders, each.first),
        )
        for each in _periods(w, months.number)
    }
    by_class, is_from_billed, on_volume = {}, False, False
    for code in rider.classes:
        lines = _lines(w, sheet, code, ref)
        bases = [
            {each: _base(w, sheet, line, *pair) for each, pair in tariffs.items()} for line in lines
        ]
        pairs = [
            (line, base) for line, own in zip(lines, bases, strict=True) for base in own.values()
        ]
        is_plain = all(base is line.current for line, base in pairs)
        if is_plain and not rider.shape:
            current, proposed = (
                w.get(f"revenue/{kind}/{code}") or total(getattr(each, kind) for each in lines)
                for kind in ("current", "proposed")
            )
            amount = (proposed - current) * months / 12
        else:
            amount = total(
                _forgone(w, sheet, rider, *each) for each in zip(lines, bases, strict=True)
            )
        is_from_billed |= not is_plain
        on_volume |= any(
            _is_on_gas(line.charge) and base.number != line.proposed.number for line, base in pairs
        )
        by_class[code] = amount
    if on_volume and not rider.shape and months.number % 12:
        message = (
            f"{rider.label} takes {brief(months.number)}/12 of a year's revenue on volume, but gas "
            "use is seasonal. Give it a profile as its shape."
        )
        w.warn("seasonal-volume", message, ref.at("shape"))
    base = "revenue at the rates billed" if is_from_billed else "current revenue"
    origin = f"each class's proposed less {base}, for the months foregone"
    if rider.shape:
        origin += f", with gas used as in {profile_name(w, rider.shape)}"
    return Amount(total(by_class.values()), origin, by_class)


def _is_on_gas(charge: Charge) -> bool:
    return charge.basis not in (*NOT_GAS, "demand")


def _periods(w: Workings, months: Decimal) -> Iterator[_Period]:
    effective = w.filing.effective
    changes = {*turning_points(w.data.orders), *(each.implemented_on for each in w.data.orders)}
    for number in range(ceil(months)):
        first, after = months_after(effective, number), months_after(effective, number + 1)
        days, rest = (
            [first, *sorted(day for day in changes if first < day < after), after],
            min(months - number, Decimal(1)),
        )
        for start, end in pairwise(days):
            share = (
                rest
                if end == after
                else min(rest, Decimal((end - start).days) / (after - first).days)
            )
            rest -= share
            if share:
                yield _Period(start, share)


def _lines(w: Workings, sheet: Worksheet, code: str, ref: Ref) -> list[_Line]:
    """The charges under the price cap or, with none, those whose rates the filing states."""
    stated = {c.identity: c for c in sheet.coming.charges if c.order == w.filing.docket}
    lines = []
    current_ones = {each.identity: each for each in sheet.current.of_class(code)}
    new_ones = (
        c for c in stated.values() if c.rate_class == code and c.identity not in current_ones
    )
    for charge in (*current_ones.values(), *new_ones):
        quantity, current, proposed = (
            w.get(f"charge/{charge.path}/{part}")
            for part in ("quantity", "revenue/current", "revenue/proposed")
        )
        if (
            charge.is_adjustment
            and (new := stated.get(charge.identity))
            and new.rate != charge.rate
        ):
            message = (
                f"{describe(w, charge)} changes, but it depends on each bill, so the revenue that "
                "it forgoes is not counted. Add it as a rider with a stated amount."
            )
            w.warn("unpriced", message, ref)
        if quantity and current and proposed:
            lines.append(_Line(charge, quantity, current, proposed))
        elif (
            not w.filing.charge_rules
            and charge.identity in stated.keys() & current_ones.keys()
            and charge.group not in ("rider", "supply")
        ):
            quantity = revenue_quantity(w, charge, sheet.usages[w.filing.determinants])
            current, proposed = (
                total([sheet.prices[c].amount(w, quantity)])
                for c in (charge, stated[charge.identity])
            )
            lines.append(_Line(charge, quantity, current, proposed))
    if not lines:
        message = f"{w.class_name(code)} has no price cap rules, so it forgoes no revenue."
        raise refusal(ref.at("classes"), message)
    return lines


def _base(w: Workings, sheet: Worksheet, line: _Line, billed: Tariff, in_force: Tariff) -> Value:
    """A year's revenue at the rate billed. On a day that is another order's, the proposed."""
    was, due = (
        next((c for c in each.charges if c.identity == line.charge.identity), line.charge)
        for each in (billed, in_force)
    )
    if was == due == line.charge or line.charge.rate == was.rate == due.rate:
        return line.current
    order = w.data.order(due.order)
    own = (*(price.charge for price in sheet.rates), *w.filing.charges)
    if (order and order.start_of(due) > w.filing.effective) or all(
        c.identity != due.identity for c in own
    ):
        return line.proposed
    return total([sheet.prices[was].amount(w, line.quantity)])


def _forgone(
    w: Workings, sheet: Worksheet, rider: Rider, line: _Line, bases: Mapping[_Period, Value]
) -> Value:
    charge = line.charge
    weights = dict.fromkeys(range(1, 13), constant(1))
    if rider.shape and _is_on_gas(charge):
        rows = [each for each in w.data.profiles if each.profile == rider.shape]
        own = [each for each in rows if each.rate_class == charge.rate_class]
        weights = {each.month: profile_volume(w, each) for each in own or rows[:12]}
    if charge.season:
        weights = {
            n: each
            for n, each in weights.items()
            if sheet.current.season_on(charge.rate_class, date(2001, n, 1)) == charge.season
        }
    year = total(weights.values())
    parts = (
        (line.proposed - base) * weights[period.first.month] * period.months / year
        for period, base in bases.items()
        if period.first.month in weights and year.number
    )
    return w.name(
        f"rider/{rider.code}/foregone/{charge.path}",
        total(parts),
        f"{describe(w, charge)}, revenue foregone",
    )


def _foregone_months(w: Workings, rider: Rider) -> Value:
    """As typed, or else the whole months by which implementation is late."""
    key, label = f"rider/{rider.code}/foregone_months", f"{rider.label}: months foregone"
    ref = w.filing.ref("riders", rider.code).at("foregone_months")
    if rider.foregone_months is not None:
        return w.given(key, rider.foregone_months, label, "months", ref)
    effective, implemented = w.filing.effective, w.filing.implemented_on
    if implemented <= effective or implemented.day != effective.day:
        message = (
            f"{rider.label} needs its months foregone: implementation is not a whole number of "
            "months after the effective date."
        )
        raise refusal(ref, message)
    months = (implemented.year - effective.year) * 12 + implemented.month - effective.month
    return w.given(key, months, label, "months", w.filing.ref().at("implemented"))
