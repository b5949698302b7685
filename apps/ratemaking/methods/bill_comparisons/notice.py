"""The customer that the notice speaks of: their whole bill, with each line explained."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal

from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.graph.units import VOLUME_UNITS, Unit
from apps.ratemaking.methods.bill_comparisons.bills import (
    SIDES,
    ChargeLine,
    TypicalBill,
)
from apps.ratemaking.methods.bill_comparisons.comparison import Comparison, compare_bills
from apps.ratemaking.methods.bill_comparisons.explanations import explanation
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.tariff import GROUPS
from apps.ratemaking.result import Impact, Row
from apps.ratemaking.schedules import Across, row, schedule
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.workings import Workings

MAX_LINES = 13  # that fit on the page; beyond them, the smallest riders are added together
_AMOUNTS = "Before ($)", "After ($)", "Change ($)"
OTHER_RIDERS = "Other rate riders"
_RATES = "Rate before", "Rate after"

_Lines = dict[str, list[ChargeLine]]  # by the label that they print under


def notice_impact(
    w: Workings, comparisons: Sequence[Comparison], sheet: Worksheet, proposed: Tariff
) -> Impact | None:
    if (chosen := _choose(w, comparisons)) is None:
        return None
    comparison, bill = chosen
    monthly, settings = _monthly(w, comparison, bill), comparison.settings
    # Customers pay every charge, and have never paid rates that were only applied for.
    whole = replace(settings, exclude=(), before_order="")
    if not w.filing.notice_bill:
        whole = replace(whole, before_date=None, months=())
    if whole != settings or w.filing.is_for_past_year:
        whole = replace(whole, name=f"{settings.name}.whole")
        comparison = compare_bills(w, whole, sheet, proposed, only=bill.who)
        bill = next(each for each in comparison.bills if each.who == bill.who)
        monthly = _monthly(w, comparison, bill)

    cents = rounded(bill.total.change.number, 2)
    direction: Literal["increase", "decrease", "unchanged", "new"]
    direction = "increase" if cents > 0 else "decrease" if cents < 0 else "unchanged"
    lines = _lines(bill)
    rows = [
        _row(w, comparison, bill, number, *each) for number, each in enumerate(lines.items(), 1)
    ]
    sums = (
        (None, bill.total.after, None)
        if bill.is_new
        else (bill.total.before, bill.total.after, bill.total.change)
    )
    return Impact(
        rate_class=bill.who.rate_class,
        customer=bill.who.name(w),
        months=int(rounded(bill.months.number, 0)),
        volume=bill.volume.key,
        before=bill.total.before.key,
        after=bill.total.after.key,
        change=bill.total.change.key,
        monthly=monthly.key,
        direction="new" if bill.is_new else direction,
        compared_with=comparison.compared_with,
        excluded=(),
        table=schedule(
            "bills",
            "Typical bill",
            ("Part of the bill", *_RATES, *_AMOUNTS),
            [*rows, row("Total", "", "", *sums, style="total", of=rows)],
            optional=[*_RATES, *_AMOUNTS],
            summed=_AMOUNTS,
            across=[Across(_AMOUNTS[2], _AMOUNTS[1:2], _AMOUNTS[:1])],
        ),
        explanations=_explanations(w, sheet, lines),
        is_past=w.filing.is_for_past_year and not bill.is_new,
    )


def _monthly(w: Workings, comparison: Comparison, bill: TypicalBill) -> Value:
    return w.name(
        f"bill/{comparison.settings.name}/{bill.who.key}/total/monthly",
        bill.total.change / bill.months,
        f"{bill.who.name(w)} bill: average change per month",
    )


def _choose(
    w: Workings, comparisons: Sequence[Comparison]
) -> tuple[Comparison, TypicalBill] | None:
    """As the filing says; otherwise the most whole comparison, and its most numerous customer."""
    filing = w.filing
    candidates = [c for c in comparisons if filing.notice_bill in ("", c.settings.name) and c.bills]
    if not candidates:
        return None

    def partiality(each: Comparison) -> tuple[bool, bool, int]:
        settings = each.settings
        is_current = not (settings.before_date or settings.before_order)
        return not is_current, bool(settings.months), len(settings.exclude)

    comparison = min(candidates, key=partiality)
    bills = {bill.who.key: bill for bill in comparison.bills if bill.months.number}
    if filing.notice_customer:
        if filing.notice_customer not in bills:
            message = unknown("typical customer", filing.notice_customer, bills)
            raise refusal(filing.ref().at("notice_customer"), message)
        return comparison, bills[filing.notice_customer]
    years = [bill for bill in bills.values() if not bill.who.season]
    if not years:
        return None
    return comparison, max(years, key=lambda bill: bill.customers.number if bill.customers else 0)


def _lines(bill: TypicalBill) -> _Lines:
    """As a customer's bill has them. A rider that ends shares a line with its namesake."""
    hosts = {each.charge.code: each for each in bill.charges}
    lines: _Lines = {}
    for each in sorted(bill.charges, key=lambda each: bool(each.charge.within)):
        host = next((hosts[code] for code in each.charge.within if code in hosts), each)
        name = host.in_full or host.line.label
        label = "Gas supply charge" if each.charge.group == "supply" else name
        lines.setdefault(label, []).append(each)

    def size(label: str) -> Decimal:
        return max(abs(v.number) for e in lines[label] for v in (e.line.before, e.line.after))

    lines = {label: own for label, own in lines.items() if size(label)}
    riders = sorted((k for k, own in lines.items() if own[0].charge.group == "rider"), key=size)
    if len(lines) > MAX_LINES and (small := riders[: len(lines) - MAX_LINES + 1])[1:]:
        lines[OTHER_RIDERS] = [each for label in small for each in lines.pop(label)]
    rank = {group: at for at, group in enumerate(GROUPS)}
    return dict(sorted(lines.items(), key=lambda line: rank[line[1][0].charge.group]))


def _row(
    w: Workings,
    comparison: Comparison,
    bill: TypicalBill,
    number: int,
    label: str,
    own: Sequence[ChargeLine],
) -> Row:
    key = f"bill/{comparison.settings.name}/{bill.who.key}/notice.{number}"

    def amount(side: str) -> Value:
        values = [getattr(each.line, side) for each in own]
        if not values[1:]:
            return total(values)
        return w.name(f"{key}/{side}", total(values), f"Notice: {label}, {side}")

    def rate(side: str) -> Value | None:
        """Every rate for gas is in one unit. Lines on different quantities have no one rate."""
        billed = [each.priced[side] for each in own if side in each.priced]
        units: set[Unit] = {
            w.gas.rider if p.charge.unit in VOLUME_UNITS else p.charge.unit for _, p in billed
        }
        if len(units) != 1 or len({quantity.number for quantity, _ in billed}) > 1:
            return None
        unit = units.pop()
        rates = (w.gas.converted(p.rate, p.charge.unit, unit) for _, p in billed if p.rate)
        name = f"notice/{side}/{own[0].charge.path}"
        return w.name(name, total(rates), f"Notice: {label}, rate {side}", unit)

    if bill.is_new:
        return row(label, None, rate("after"), None, amount("after"), None)
    return row(label, *map(rate, SIDES), *map(amount, (*SIDES, "change")))


def _explanations(w: Workings, sheet: Worksheet, lines: _Lines) -> tuple[str, ...]:
    """A charge's later blocks need none."""
    found = []
    for label, own in lines.items():
        if label == OTHER_RIDERS:
            text = "Smaller temporary charges and credits, which the rate schedules list."
        else:
            text = explanation(w, sheet, [each.charge for each in own])
        found.append("" if own[0].charge.block and text in found else text)
    return tuple(found)
