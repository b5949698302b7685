"""Changes to the rates and the books, and the reconciliation, as tables."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from apps.documents.parts.phrases import charge_in_words
from apps.documents.parts.tables import Table, plain_table
from apps.ratemaking.dates import Month, long_date
from apps.ratemaking.graph.display import DASH, accounting, padded
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.reconciliation import Position, Reconciliation
from apps.ratemaking.records.accounts import RECOVERY_KINDS
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.overlap import RateMove
from apps.tables.writer import encode, write_table

_AMOUNTS = {
    "deferred": "Deferred",
    "carrying": "Carrying charges",
    "still_open": "Still open",
    "uncollected": "Approved, not yet collected",
    "collected": "Collected",
    "written_off": "Written off",
    "difference": "Not accounted for",
}


def _money(amount: Decimal) -> str:
    return accounting(rounded(amount, 2))


def moves_table(data: AreaData, moves: Iterable[RateMove]) -> Table:
    def rate(charge: Charge | None) -> str:
        if charge is None:
            return "None"
        return charge_in_words(charge) + (f", to {long_date(charge.until)}" if charge.until else "")

    rows = []
    for each in moves:
        was, now, charge = each.was, each.now, each.now or each.was
        assert charge is not None
        change = percent = DASH
        if was and now and was.rate is not None and now.rate is not None and was.unit == now.unit:
            change = accounting(padded(now.rate - was.rate, now.unit))
            if was.rate:
                percent = accounting(
                    rounded((now.rate - was.rate) * 100 / abs(was.rate), 2), suffix="%"
                )
        name = data.rate_class(charge.rate_class).short_name
        rows.append(
            (name, charge.full_label, long_date(each.on), rate(was), rate(now), change, percent)
        )
    columns = "Class", "Charge", "From", "As things stand", "Afterwards", "Change", "Change (%)"
    return plain_table("Rates that change", columns, rows, words=3)


def postings_table(effects: Effects) -> Table:
    data, rows = effects.after, []
    for entry in effects.ledger:
        account = data.account(entry.account)
        what = f"{entry.arose} {entry.part}: {entry.memo}"
        rows.append((account.name, what, entry.month.name, _money(entry.amount * account.sign)))
    changes: dict[tuple[str, str, Month | None], Decimal] = defaultdict(Decimal)
    for each in effects.recoveries:
        changes[each.name, "To collect", each.month] += each.amount
    for change in effects.entries:
        changes[change.name, RECOVERY_KINDS[change.kind], change.month] += change.amount
    rows += [
        (f"Rider {name}", what, month.name if month else DASH, _money(amount))
        for (name, what, month), amount in changes.items()
        if amount
    ]
    note = "A positive amount adds to what customers owe there; one in parentheses takes from it."
    return plain_table("Postings", ("Balance", "Entry", "Month", "Amount ($)"), rows, note, words=3)


def _amounts(position: Position) -> list[str]:
    return [_money(getattr(position, name)) for name in _AMOUNTS]


def positions_table(found: Iterable[Reconciliation]) -> Table:
    rows = (
        (each.account.name, each.months[-1].month.name, *_amounts(each.months[-1]))
        for each in found
        if each.months
    )
    note = (
        "Amounts are cumulative. A positive one is owed by customers; one in parentheses, to them."
    )
    return plain_table(
        "By account ($)", ("Account", "At the end of", *_AMOUNTS.values()), rows, note, words=2
    )


def months_table(found: Reconciliation) -> Table:
    rows = ((each.month.name, *_amounts(each)) for each in found.months)
    return plain_table(f"{found.account.name} ($)", ("Month", *_AMOUNTS.values()), rows)


def reconciliation_csv(found: Iterable[Reconciliation]) -> bytes:
    """What stands approved twice is on an account's last row."""
    rows = (
        (
            each.account.code,
            each.account.name,
            position.month,
            *(rounded(getattr(position, name), 2) for name in _AMOUNTS),
            sum(d.excess for d in each.twice)
            if each.twice and position is each.months[-1]
            else None,
        )
        for each in found
        for position in each.months
    )
    return encode(write_table(("account", "name", "month", *_AMOUNTS, "approved_twice"), rows))
