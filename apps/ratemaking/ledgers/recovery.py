"""What an approved rider has collected, against what it was approved to."""

from collections.abc import Mapping
from dataclasses import dataclass

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars, unit_sign
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.records.accounts import Recovery
from apps.ratemaking.result import Row
from apps.ratemaking.tariff.prices import Price, Prices
from apps.ratemaking.workings import Workings, row


@dataclass(frozen=True, slots=True)
class Tracked:
    """A positive residual is still owed by customers."""

    title: str
    approved: Value
    collected: Value
    residual: Value
    by_class: Mapping[str, Value]
    unbilled: list[Month]  # months of its term that lack a class's quantity
    carried_by: str


def track_recovery(w: Workings, name: str) -> Tracked:
    """`name` is DOCKET/CODE. Each month's collection is quantity × published rate, to the cent."""
    recoveries = [each for each in w.data.recoveries if each.name == name]
    order, code = w.data.order(recoveries[0].order), recoveries[0].rider
    assert order is not None
    prices = Prices(w)
    charges = {c.rate_class: c for c in order.charges if c.code == code and not c.season}
    first = charges[recoveries[0].rate_class]
    key, title = f"recovery/{name}", f"{first.label} ({order.docket})"

    rows, months = [], list[Row]()
    amounts: dict[str, tuple[Value, Value, Value]] = {}
    for each in recoveries:
        price, who = prices[charges[each.rate_class]], w.class_name(each.rate_class)
        at, label = f"{key}/{each.rate_class}", f"{title}, {who}"
        approved = w.given(at, each.amount, f"{label}: approved", "$", each.ref.at("amount"))
        monthly = _collections(w, each, price, label, months)
        collected = w.name(f"{at}/collected", total(monthly), f"{label}: collected")
        residual = w.name(f"{at}/residual", approved - collected, f"{label}: residual")
        amounts[each.rate_class] = approved, collected, residual
        rows.append(row(who, price.rate, *amounts[each.rate_class]))
    approved, collected, residual = (
        w.name(f"{key}/{part}", total(each[index] for each in amounts.values()), f"{title}: {part}")
        for index, part in enumerate(("approved", "collected", "residual"))
    )

    owes = "customers still owe" if residual.number > 0 else "the utility owes customers"
    carried_by = next((each.carried_by for each in recoveries if each.carried_by), "")
    w.show(
        "accounts",
        f"Recovery of {title}",
        (
            "Class",
            f"Rate ({unit_sign(first.unit)})",
            "Approved ($)",
            "Collected ($)",
            "Residual ($)",
        ),
        [*rows, row("Total", "", approved, collected, residual, style="total")],
        [
            f"On the quantities billed so far, {owes} {dollars(abs(residual.number))}.",
            *([f"{carried_by} carried this residual into a later rider."] if carried_by else []),
        ],
    )
    if months:
        columns = "Class", "Month", "Quantity billed", "Collected ($)"
        w.show("accounts", f"{title} by month", columns, months, detail=True)

    billed = {(each.rate_class, each.month) for each in w.data.billed if each.name == name}
    term = Month.of(order.start_of(first)).through(Month.of(first.until or order.start_of(first)))
    unbilled = [month for month in term if any((c, month) not in billed for c in amounts)]
    by_class = {rate_class: values[2] for rate_class, values in amounts.items()}
    return Tracked(title, approved, collected, residual, by_class, unbilled, carried_by)


def _collections(
    w: Workings, recovery: Recovery, price: Price, label: str, rows: list[Row]
) -> list[Value]:
    unit = "customer-months" if price.charge.basis == "month" else "m3"
    collections = []
    for billed in w.data.billed:
        if billed.ref.key[:3] == recovery.ref.key:
            key = f"recovery/{recovery.name}/{billed.rate_class}/{billed.month}"
            name = f"{label}, {billed.month.name}"
            quantity = w.given(
                key, billed.quantity, f"{name}: billed", unit, billed.ref.at("quantity")
            )
            collections.append(
                w.name(key, total([price.amount(quantity)]).round(2), f"{name}: collected")
            )
            rows.append(
                row(w.class_name(billed.rate_class), billed.month.name, quantity, collections[-1])
            )
    return collections
