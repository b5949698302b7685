"""Bill comparisons laid out: their schedules, and the customer that the notice speaks of."""

from collections.abc import Sequence
from typing import Literal

from apps.ratemaking.graph.display import listed, unit_sign, words
from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.methods.bill_comparisons.bills import (
    SIDES,
    ChargeLine,
    Comparison,
    Line,
    TypicalBill,
    is_named,
)
from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.tariff import GROUPS
from apps.ratemaking.result import Cell, Entry, Impact, Row, RowStyle, Schedule
from apps.ratemaking.tariff.books import entries_of
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings, quiet, row

NOTICE_LINES = 7  # beyond this many, the notice adds the charges up by group
_AMOUNTS = "Before ($)", "After ($)", "Change ($)", "Change (%)"


def _amounts(line: Line) -> tuple[Value | Cell, ...]:
    return line.before, line.after, line.change, quiet(line.percent)


def show_comparison(w: Workings, comparison: Comparison) -> None:
    settings = comparison.settings
    notes = [f"Before is {comparison.compared_with}; after is the proposed tariff."]
    if settings.rates == "unrounded":
        notes.append("Computed rates are used before their rounding for publication.")
    if comparison.excluded:
        notes.append(f"Left out: {listed(comparison.excluded)}.")
    notes.append("Lines are rounded only for display, so they may miss their total by a cent.")
    w.show(
        "bills",
        f"Typical bills: {words(settings.name)}",
        (
            *("Customer", f"Volume ({w.gas.sign})"),
            *(f"Change in {words(name)} ($)" for name in settings.subtotals),
            *_AMOUNTS,
        ),
        [
            row(
                *(bill.who.name(w), bill.volume),
                *(line.change for line in bill.subtotals.values()),
                *_amounts(bill.total),
            )
            for bill in comparison.bills
        ],
        notes,
    )
    for bill in comparison.bills:
        sums: list[tuple[Line, RowStyle]] = [(s, "subtotal") for s in bill.subtotals.values()]
        w.show(
            "bills",
            f"{bill.who.name(w)}: {words(settings.name)}",
            ("Charge", "Unit", "Quantity", "Rate before", "Rate after", *_AMOUNTS),
            [
                *(_charge_row(each, settings.rates == "unrounded") for each in bill.charges),
                *(
                    row(line.label, "", "", "", "", *_amounts(line), style=style)
                    for line, style in [*sums, (bill.total, "total")]
                ),
            ],
            detail=True,
            optional=["Quantity", "Rate before", "Rate after"],
        )


def _charge_row(each: ChargeLine, unrounded: bool) -> Row:
    quantity: Value | None = None
    rates: list[Value | None] = []
    for side in SIDES:
        quantity, price = each.priced.get(side, (quantity, None))
        same_unit = price and price.charge.unit == each.charge.unit
        rates.append(
            ((unrounded and price.unrounded) or price.rate) if price and same_unit else None
        )
    return row(each.line.label, unit_sign(each.charge.unit), quantity, *rates, *_amounts(each.line))


def notice_impact(
    w: Workings, comparisons: Sequence[Comparison], proposed: Tariff, prices: Prices
) -> Impact | None:
    chosen = _choose(w, comparisons)
    if chosen is None:
        return None
    comparison, bill = chosen
    whole = bill.total
    monthly = w.name(
        f"bill/{comparison.settings.name}/{bill.who.key}/total/monthly",
        whole.change / bill.months,
        f"{bill.who.name(w)} bill: average change per month",
    )
    cents = rounded(whole.change.number, 2)
    direction: Literal["increase", "decrease", "unchanged", "new"]
    if not comparison.before.of_class(bill.who.rate_class):
        direction = "new"
    else:
        direction = "increase" if cents > 0 else "decrease" if cents < 0 else "unchanged"
    return Impact(
        rate_class=bill.who.rate_class,
        customer=bill.who.name(w),
        months=int(rounded(bill.months.number, 0)),
        volume=bill.volume.key,
        before=whole.before.key,
        after=whole.after.key,
        change=whole.change.key,
        monthly=monthly.key,
        direction=direction,
        compared_with=comparison.compared_with,
        excluded=comparison.excluded,
        table=_notice_table(w, comparison, bill, is_new=direction == "new"),
        rates=_changed_rates(w, comparison, bill, proposed, prices),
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


def _notice_table(
    w: Workings, comparison: Comparison, bill: TypicalBill, *, is_new: bool
) -> Schedule:
    """The subtotals and the charges outside them, or every charge if the subtotals overlap."""
    groups = comparison.settings.subtotals.values()
    counts = [sum(is_named(each.charge, names) for names in groups) for each in bill.charges]
    if any(count > 1 for count in counts):
        lines = [each.line for each in bill.charges]
    else:
        loose = (each.line for each, count in zip(bill.charges, counts, strict=True) if not count)
        lines = [*bill.subtotals.values(), *loose]

    if len(lines) > NOTICE_LINES:
        lines = _by_group(w, comparison, bill)

    def cells(line: Line) -> tuple[Value, ...]:
        return (line.after,) if is_new else (line.before, line.after, line.change)

    return Schedule(
        section="bills",
        title="Typical bill",
        columns=("Part of the bill", *(("Amount ($)",) if is_new else _AMOUNTS[:3])),
        rows=(
            *(row(x.label, *cells(x)) for x in lines if x.before.number or x.after.number),
            row("Total", *cells(bill.total), style="total"),
        ),
    )


def _by_group(w: Workings, comparison: Comparison, bill: TypicalBill) -> list[Line]:
    lines = []
    for group, label in GROUPS.items():
        if members := [each.line for each in bill.charges if each.charge.group == group]:
            key = f"bill/{comparison.settings.name}/{bill.who.key}/group.{group}"
            before, after, change = (
                w.name(
                    f"{key}/{side}", total(getattr(m, side) for m in members), f"{label}, {side}"
                )
                for side in (*SIDES, "change")
            )
            lines.append(Line(label, before, after, change, None))
    return lines


def _changed_rates(
    w: Workings, comparison: Comparison, bill: TypicalBill, proposed: Tariff, prices: Prices
) -> tuple[tuple[Entry | None, Entry | None], ...]:
    codes = {each.charge.code for each in bill.charges}

    def printed(tariff: Tariff, key: str) -> dict[tuple[str, str, str], Entry]:
        entries = entries_of(w, tariff, bill.who.rate_class, prices, key)
        return {e.charge.identity: e for e in entries if e.rate and e.charge.code in codes}

    def rate(entry: Entry | None) -> object:
        return entry and (w.figures[entry.rate].number, entry.charge.unit)

    old, new = printed(comparison.before, "notice/before"), printed(proposed, f"book/{proposed.on}")
    # A rider that ends stands beside the one of the same name that follows it.
    ending = {(e.charge.label, e.charge.unit): key for key, e in old.items() if key not in new}
    pairs: list[tuple[Entry | None, Entry | None]] = []
    for identity, entry in new.items():
        follows = ending.pop((entry.charge.label, entry.charge.unit), identity)
        pairs.append((old.pop(identity if identity in old else follows, None), entry))
    pairs += [(entry, None) for entry in old.values()]
    return tuple(pair for pair in pairs if rate(pair[0]) != rate(pair[1]))
