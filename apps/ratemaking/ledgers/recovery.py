"""What an approved rider has collected, against what it was approved to."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import zip_longest
from typing import Literal, NamedTuple

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars, listed, unit_sign
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.ledgers.terms import months_billed
from apps.ratemaking.records.accounts import (
    RECOVERY_KINDS,
    Billed,
    Recovery,
    RecoveryKind,
    order_of,
)
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.billed import version_name
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings


class Owed(NamedTuple):
    """A positive residual is still owed by customers."""

    approved: Value
    collected: Value
    settled: Value | None  # carried on, moved or written off, as a change in the balance
    residual: Value


@dataclass(frozen=True, slots=True)
class Tracked:
    title: str
    whole: Owed
    by_class: Mapping[str, Owed]
    unbilled: list[Month]  # months of its term that lack a class's quantity
    carried_by: str


def rider_charge(data: AreaData, recovery: Recovery, month: Month | None = None) -> Charge:
    """The rider's row in its order: as it stood when a month was billed, or else as it last did."""
    identity = recovery.rate_class, recovery.rider, ""
    versions = data.versions(recovery.order)
    billed = [each.billed_through for each in data.corrections if each.docket == recovery.order]
    found = []
    for number, (version, last) in enumerate(zip_longest(versions, billed), 1):
        for charge in (c for c in version.charges if c.identity == identity and c.rate is not None):
            is_past = number <= len(billed)
            found.append(
                replace(charge, order=version_name(charge.order, number)) if is_past else charge
            )
            if month and last and month <= last:
                return found[-1]
    return found[-1]


def collection(w: Workings, recovery: Recovery, billed: Billed, label: str) -> tuple[Value, Value]:
    """A month's quantity, and that × the published rate, to the cent."""
    price = Prices(w)[rider_charge(w.data, recovery, billed.month)]
    unit = {"month": "customer-months", "day": "customer-days", "percent": "$"}.get(
        price.charge.basis, w.gas.unit
    )
    key = f"recovery/{recovery.name}/{billed.rate_class}/{billed.month}"
    name = f"{label}, {billed.month.name}"
    quantity = w.given(key, billed.quantity, f"{name}: billed", unit, billed.ref.at("quantity"))
    return quantity, w.name(key, total([price.amount(w, quantity)]).round(2), f"{name}: collected")


def is_carried_whole(data: AreaData, recovery: Recovery) -> bool:
    """An order that is only named as having taken the residual took whatever it came to."""
    entries = (each for each in data.recovery_entries if each.name == recovery.name)
    return bool(recovery.carried_by) and recovery.carried_by not in {
        order_of(e.by) for e in entries
    }


def carriers(data: AreaData, name: str) -> list[str]:
    """The orders that have taken over some of a rider's residual."""
    net: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for each in data.recovery_entries:
        if each.name == name and each.by and order_of(each.by) != each.order:
            net[order_of(each.by), each.rate_class] += each.amount
    whole = (r.carried_by for r in data.recoveries if r.name == name and is_carried_whole(data, r))
    return list(dict.fromkeys([*whole, *(order for (order, _), amount in net.items() if amount)]))


def _owed(w: Workings, recovery: Recovery, label: str, months: list[Row]) -> Owed:
    key, own = f"recovery/{recovery.name}/{recovery.rate_class}", recovery.ref.key
    approved = w.given(key, recovery.amount, f"{label}: approved", "$", recovery.ref.at("amount"))
    monthly = []
    for billed in (each for each in w.data.billed if each.ref.key[:3] == own):
        quantity, amount = collection(w, recovery, billed, label)
        months.append(row(w.class_name(billed.rate_class), billed.month.name, quantity, amount))
        monthly.append(amount)
    collected = w.name(f"{key}/collected", total(monthly), f"{label}: collected")

    changes: dict[bool, list[Value]] = {True: [], False: []}
    entries = (each for each in w.data.recovery_entries if each.ref.key[:3] == own)
    for number, entry in enumerate(entries, 1):
        what = f"{label}, {entry.month.name}: {entry.memo or RECOVERY_KINDS[entry.kind].lower()}"
        change = w.given(f"{key}/entry/{number}", entry.amount, what, "$", entry.ref.at("amount"))
        changes[entry.kind == "approved"].append(change)
    if changes[True]:
        approved = w.name(
            f"{key}/approved", total([approved, *changes[True]]), f"{label}: approved, as it stands"
        )
    settled = None
    if changes[False]:
        settled = w.name(
            f"{key}/settled", total(changes[False]), f"{label}: carried on or written off"
        )
    residual = w.name(
        f"{key}/residual", total([approved - collected, settled]), f"{label}: residual"
    )
    return Owed(approved, collected, settled, residual)


def track_recovery(w: Workings, name: str) -> Tracked:
    """`name` is DOCKET/CODE."""
    recoveries = [each for each in w.data.recoveries if each.name == name]
    prices = {each.rate_class: Prices(w)[rider_charge(w.data, each)] for each in recoveries}
    first = prices[recoveries[0].rate_class].charge
    key, title = f"recovery/{name}", f"{first.label} ({order_of(name)})"

    months: list[Row] = []
    by_class = {
        each.rate_class: _owed(w, each, f"{title}, {w.class_name(each.rate_class)}", months)
        for each in recoveries
    }

    def summed(part: str) -> Value:
        values = (getattr(each, part) for each in by_class.values())
        return w.name(f"{key}/{part}", total(values), f"{title}: {part}")

    is_settled = any(each.settled for each in by_class.values())
    whole = Owed(
        summed("approved"),
        summed("collected"),
        summed("settled") if is_settled else None,
        summed("residual"),
    )
    owes = "customers still owe" if whole.residual.number > 0 else "the utility owes customers"
    carried_by, settled = listed(carriers(w.data, name)), "Carried on or written off ($)"
    rows = [row(w.class_name(code), prices[code].rate, *owed) for code, owed in by_class.items()]
    w.show(
        "accounts",
        f"Recovery of {title}",
        (
            "Class",
            f"Rate ({unit_sign(first.unit)})",
            "Approved ($)",
            "Collected ($)",
            settled,
            "Residual ($)",
        ),
        [*rows, row("Total", "", *whole, style="total", of=rows)],
        [f"{carried_by} carried its residual into a later rider."] if carried_by else [],
        remarks=[f"On the quantities billed so far, {owes} {dollars(abs(whole.residual.number))}."],
        optional=[settled],
        summed=["Approved ($)", "Collected ($)", settled, "Residual ($)"],
    )
    if months:
        columns = "Class", "Month", "Quantity billed", "Collected ($)"
        w.show("accounts", f"{title} by month", columns, months, detail=True)

    billed = {(each.rate_class, each.month) for each in w.data.billed if each.name == name}
    due = ((each.rate_class, month) for each in recoveries for month in months_billed(w.data, each))
    unbilled = sorted({month for code, month in due if (code, month) not in billed})
    return Tracked(title, whole, by_class, unbilled, carried_by)


@dataclass(frozen=True, slots=True)
class Movement:
    """A change in what a rider has left to collect."""

    rider: str  # DOCKET/CODE
    month: Month
    kind: RecoveryKind | Literal["collected"]
    amount: Decimal
    words: str


def booked_in(data: AreaData, recovery: Recovery) -> Month:
    """If that was not recorded: with its order's disposal, or when its order took effect."""
    if recovery.month:
        return recovery.month
    disposals = data.account(recovery.account).disposals if recovery.account else ()
    months = (each.booked or each.month for each in disposals if each.order == recovery.order)
    return max(months, default=Month.of(data.versions(recovery.order)[0].effective))


def movements_of(data: AreaData, account: str) -> Iterator[Movement]:
    """Those of the riders that collect an account's money, or with no code, of the others."""
    w = Workings(data)
    for recovery in (each for each in data.recoveries if each.account == account):
        name, own = recovery.name, recovery.ref.key
        title = f"{rider_charge(data, recovery).label} ({recovery.order})"
        label = f"{title}, {w.class_name(recovery.rate_class)}"
        found = [
            Movement(
                name, booked_in(data, recovery), "approved", recovery.amount, f"{label}: approved"
            )
        ]
        for billed in (each for each in data.billed if each.ref.key[:3] == own):
            amount = -collection(w, recovery, billed, label)[1].number
            words = f"{label}: billed in {billed.month.name}"
            found.append(Movement(name, billed.booked or billed.month, "collected", amount, words))
        for entry in (each for each in data.recovery_entries if each.ref.key[:3] == own):
            words = f"{label}: {entry.memo or RECOVERY_KINDS[entry.kind].lower()}"
            found.append(Movement(name, entry.month, entry.kind, entry.amount, words))
        yield from found
