"""Deferral and variance accounts, by vintage.

An order takes exact amounts out of a vintage, as ledger entries, and whatever else is there stays
open. The books take them in the month that they were booked in; a filing needs only what stands,
in the month that it counts from.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.ledgers.continuity import Closing, Continuity
from apps.ratemaking.ledgers.schedules import show_continuity
from apps.ratemaking.records.accounts import (
    PARTS,
    Account,
    Disposal,
    LedgerEntry,
    Variance,
    order_of,
)
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.workings import Workings

Vintages = Mapping[int, list[Closing]]


def vintages_of(data: AreaData, code: str) -> list[int]:
    years = {entry.arose for entry in data.ledger if entry.account == code}
    return sorted(years | {each.month.year for each in data.variances if each.account == code})


def first_months(data: AreaData, code: str) -> dict[int, Month]:
    """When each of an account's vintages begins."""
    entries = ((each.arose, each.month) for each in data.ledger if each.account == code)
    variances = ((each.month.year, each.month) for each in data.variances if each.account == code)
    return dict(sorted([*entries, *variances], reverse=True))


def standing(entries: Iterable[LedgerEntry]) -> list[LedgerEntry]:
    """Net of reversals, each in the month that it counts from."""
    net: dict[object, LedgerEntry] = {}
    for each in sorted(entries, key=lambda entry: entry.reverses is not None):
        key = each.account, each.arose, each.part, each.kind, each.rider, each.counts_from
        first = net.get(key) or replace(each, amount=Decimal(0), month=each.counts_from, as_of=None)
        net[key] = replace(first, vintage=each.arose, amount=first.amount + each.amount)
    return [each for each in net.values() if each.amount]


def takings(data: AreaData, account: Account) -> list[LedgerEntry]:
    """All that has left an account, as it was booked. A whole disposal is given as entries too."""
    entries = [each for each in data.ledger if each.account == account.code and each.kind]
    for disposal in account.disposals:
        # Whatever the ledger takes from this vintage came afterwards.
        months = _roll_vintage(Workings(data), account, disposal.vintage, [], disposal.month)
        entries += [
            LedgerEntry(
                account=account.code,
                vintage=disposal.vintage,
                month=disposal.booked or disposal.month,
                part=part,
                amount=-getattr(closing, part).number,
                memo=f"disposed of by {disposal.order}",
                order=disposal.order,
                kind="approved",
                rider=f"{disposal.order}/",
                as_of=disposal.month if disposal.booked else None,
            )
            for closing in months[-1:]
            for part in PARTS
        ]
    return entries


def taken_by(ledger: Iterable[LedgerEntry], account: Account, year: int) -> list[tuple[str, Month]]:
    """Each order whose disposal of some of a vintage stands, and as of which month."""
    entries = standing(
        e for e in ledger if (e.account, e.arose) == (account.code, year) and e.rider
    )
    found = {(order_of(e.rider), e.month) for e in entries if not e.is_whole}
    whole = account.disposal_of(year)
    if whole and all(each.rider != f"{whole.order}/" for each in entries):  # or it was reversed
        found.add((whole.order, whole.month))
    return sorted(found, key=lambda each: each[::-1])


def all_disposals(data: AreaData, account: Account) -> tuple[Disposal, ...]:
    """For a reader of area.toml: the first order to take each vintage, however it is recorded."""
    years = {e.arose for e in data.ledger if e.account == account.code and e.rider}
    summed_up = (
        Disposal(vintage=year, order=order, month=month, in_ledger=True)
        for year in years - {each.vintage for each in account.disposals}
        for order, month in taken_by(data.ledger, account, year)[:1]
    )
    return tuple(sorted([*account.disposals, *summed_up], key=lambda each: each.vintage))


def roll_account(
    w: Workings,
    account: Account,
    through: Month,
    taken: Sequence[LedgerEntry],
    ends: Sequence[Disposal] = (),
) -> Vintages:
    """Each vintage's months, from its first entry to `through`, or to its end if that is sooner."""
    rolled = {}
    for year in vintages_of(w.data, account.code):
        own = [entry for entry in taken if entry.arose == year]
        end = next((each for each in ends if each.vintage == year and each.month <= through), None)
        if months := _roll_vintage(w, account, year, own, end.month if end else through):
            rolled[year] = months
            show_continuity(w, account, months, year, end.order if end else "")
    return rolled


def _activity(
    data: AreaData, account: Account, year: int
) -> tuple[list[LedgerEntry], list[Variance]]:
    ledger = [e for e in data.ledger if (e.account, e.arose, e.kind) == (account.code, year, "")]
    return ledger, [v for v in data.variances if (v.account, v.month.year) == (account.code, year)]


def _roll_vintage(
    w: Workings, account: Account, year: int, taken: Sequence[LedgerEntry], through: Month
) -> list[Closing]:
    ledger, variances = _activity(w.data, account, year)
    active = [*(each.month for each in (*ledger, *taken)), *(each.month for each in variances)]
    key, name = f"account/{account.code}/{year}", f"{account.name} {year}"
    continuity = Continuity(w, account, key, name, [*ledger, *taken])
    for month in min(active).through(through) if active else ():
        derived = [_variance(w, account, each) for each in variances if each.month == month]
        closing = continuity.close(month, derived)
        if closing.taken and closing.left.are_nil and month == max(active):
            break
    return continuity.months


class Principal(NamedTuple):
    deferred: Value
    taken: Value  # with the opposite sign


def principal_by_vintage(
    w: Workings,
    account: Account,
    taken: Sequence[LedgerEntry],
    counts: Callable[[LedgerEntry], bool] = lambda entry: True,
) -> dict[int, Principal]:
    """Of what was deferred, only the entries for which `counts` holds."""
    found = {}
    for year in vintages_of(w.data, account.code):
        (ledger, variances), own = (
            _activity(w.data, account, year),
            [e for e in taken if e.arose == year],
        )
        vintage = Continuity(w, account, "", f"{account.name} {year}", [*ledger, *own])
        months = sorted({entry.month for entry in (*ledger, *own)})
        deferred = [
            value for month in months for value in vintage.posted(month, "principal", counts)
        ]
        found[year] = Principal(
            total([*deferred, *(_variance(w, account, each) for each in variances)]),
            total(v for month in months for e, v in vintage.taken(month) if e.part == "principal"),
        )
    return found


def _variance(w: Workings, account: Account, variance: Variance) -> Value:
    """Cost less what rates collected, with the sign of what customers owe in this account."""
    key, name = f"{account.code}/{variance.month}", f"{account.name}, {variance.month.name}"
    given = w.inputs(variance, variance.ref, f"variance/{key}/", f"{name}: ")
    cost, volume = given("cost", "cost"), given("volume", "volume", w.gas.unit)
    price = given("reference_price", "reference price", w.gas.price)
    is_debit = account.positive == "debit"
    owed = cost - volume * price if is_debit else volume * price - cost
    owed = w.name(f"variance/{key}", owed.round(2), f"{name}: variance")
    collected = cost - owed if is_debit else cost + owed  # to the cent, so that its table foots
    w.name(f"variance/{key}/collected", collected, f"{name}: collected in rates")
    return owed
