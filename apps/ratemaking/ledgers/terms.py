"""When an approved rider is on bills, and so which months' quantities to expect of it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import zip_longest

from apps.ratemaking.dates import ONE_DAY, Month
from apps.ratemaking.records.accounts import Billed, Recovery
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.billed import as_billed_on, billing_changes, docket_of

LATE_MONTHS = 3  # after a rider's last, in which bills for its time may still go out
Span = tuple[date, date]


def spans_billed(data: AreaData, recovery: Recovery) -> list[Span]:
    """Its days on bills, which another order may have cut short or its own rescinding ended."""
    identity = recovery.rate_class, recovery.rider, ""

    def own(charges: Iterable[Charge]) -> tuple[Charge, ...]:
        return tuple(each for each in charges if each.identity == identity)

    narrow = replace(
        data,
        orders=tuple(
            replace(order, charges=rows)
            for order in data.orders
            if (rows := own(order.charges)) or order.complete or order.closes or order.ends
        ),
        corrections=tuple(replace(each, charges=own(each.charges)) for each in data.corrections),
    )
    rates = {each.rate for order in data.versions(recovery.order) for each in own(order.charges)}
    followed, spans, is_running = {each.name for each in data.recoveries}, [], False
    days = billing_changes(narrow)
    for first, after in zip_longest(days, days[1:]):
        row = next(iter(as_billed_on(narrow, first).charges), None)
        # A later order may restate the rider, as when it sets the day on which it is to stop.
        is_running = row is not None and (
            docket_of(row) == recovery.order
            or (is_running and row.rate in rates and f"{docket_of(row)}/{row.code}" not in followed)
        )
        if is_running:
            spans.append((first, after - ONE_DAY if after else first))
    return spans


def months_billed(data: AreaData, recovery: Recovery) -> list[Month]:
    spans = spans_billed(data, recovery)
    return sorted({m for first, last in spans for m in Month.of(first).through(Month.of(last))})


def months_in(spans: Iterable[Span]) -> dict[Month, Decimal]:
    """How much of each month some spans cover, from 0 to 1."""
    days: Counter[Month] = Counter()
    covered = date.min
    for first, last in sorted(spans):
        first, covered = max(first, covered + ONE_DAY), max(covered, last)
        for month in Month.of(first).through(Month.of(last)) if first <= last else ():
            days[month] += (min(last, month.last_day) - max(first, month.first_day)).days + 1
    return {month: Decimal(count) / month.last_day.day for month, count in days.items()}


def terms_of(
    data: AreaData, order: str, rider: str, rate_class: str
) -> Iterator[tuple[date, date | None]]:
    """The rider's own dates in each version of its order, oldest first."""
    for version in data.versions(order):
        for charge in version.charges:
            if charge.identity == (rate_class, rider, ""):
                yield version.start_of(charge), charge.until


def stray_quantities(data: AreaData, rows: Iterable[Billed]) -> Iterator[tuple[Billed, str]]:
    """Those for a month in which their rider cannot have been billed, each with the reason.

    Such a row in a closed month cannot be removed, so another may cancel it.
    """
    by_rider: dict[tuple[str, str, str], list[Billed]] = {}
    for row in rows:
        by_rider.setdefault((row.order, row.rider, row.rate_class), []).append(row)
    for key, own in by_rider.items():
        if not (terms := list(terms_of(data, *key))):
            continue
        first = Month.of(min(start for start, _ in terms))
        last = Month.of(max(until or date.max for _, until in terms))
        stray = [r for r in own if r.month < first or r.month + -LATE_MONTHS > last]
        for row in (each for each in stray if each.quantity and sum(r.quantity for r in stray)):
            when = (
                f"started in {first.name}"
                if row.month < first
                else f"ended in {last.name}, and late bills count for {LATE_MONTHS} more months"
            )
            yield row, f"{row.name} cannot have been billed in {row.month.name}: it {when}."
