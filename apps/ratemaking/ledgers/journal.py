"""An account's movements as double entries, for the general ledger."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.ledgers.continuity import Closing
from apps.ratemaking.records.accounts import Account
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class JournalLine:
    month: Month
    entry: str  # shared by the debit and the credit of one entry
    number: str
    debit: Decimal | None
    credit: Decimal | None
    description: str


@dataclass(frozen=True, slots=True)
class Numbers:
    """An account's places in the general ledger. One with no number goes by a name."""

    principal: str
    offset: str
    interest: str
    interest_offset: str
    recovery: str


def numbers_of(account: Account) -> Numbers:
    principal, offset = account.number or account.code, account.offset or f"{account.code} offset"
    return Numbers(
        principal,
        offset,
        account.interest_number or principal,
        account.interest_offset or offset,
        account.recovery_number or f"{account.code} recovery",
    )


def journal_of(
    w: Workings, account: Account, vintages: Mapping[int, list[Closing]]
) -> list[JournalLine]:
    lines = []
    for year, months in vintages.items():
        for closing in months:
            movements = (each for each in _movements(w, account, year, closing, months) if each[2])
            for count, (here, there, amount, description) in enumerate(movements, 1):
                if (amount > 0) != (account.positive == "debit"):
                    here, there = there, here
                entry = "-".join(map(str, filter(None, (account.code, year, closing.month, count))))
                size = rounded(abs(amount), 2)
                lines += [
                    JournalLine(closing.month, entry, here, size, None, description),
                    JournalLine(closing.month, entry, there, None, size, description),
                ]
    return sorted(lines, key=lambda line: line.month)


def _movements(
    w: Workings, account: Account, year: int, closing: Closing, months: list[Closing]
) -> Iterator[tuple[str, str, Decimal, str]]:
    """This account's number, the other side's, the amount in this account's sign, and its words."""
    numbers = numbers_of(account)
    for value in (closing.carrying_charge, *closing.to_interest):
        yield numbers.interest, numbers.interest_offset, value.number, w.figures[value.key].label
    for value in (*closing.derived, *closing.to_principal):
        yield numbers.principal, numbers.offset, value.number, w.figures[value.key].label

    disposal = account.disposal_of(year)
    if disposal and closing.month == (disposal.booked or disposal.month):
        name = f"{account.name} {year}"
        taken = next((each for each in months if each.month == disposal.month), closing)
        later = (each.carrying_charge.number for each in months if each.month > disposal.month)
        text = f"{name}: carrying charges after {disposal.month.name} reversed"
        yield numbers.interest, numbers.interest_offset, -sum(later, Decimal(0)), text
        text = f"{name}: disposed of by {disposal.order}"
        yield numbers.principal, numbers.recovery, -taken.principal.number, f"{text} (principal)"
        yield numbers.interest, numbers.recovery, -taken.interest.number, f"{text} (interest)"
