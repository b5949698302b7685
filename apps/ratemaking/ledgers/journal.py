"""An account's movements as double entries, for the general ledger."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.ledgers.continuity import Closing
from apps.ratemaking.ledgers.recovery import Movement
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
    collection: str
    write_off: str

    def taken_to(self, kind: str) -> str:
        sides = {"collected": self.collection, "moved": self.offset, "written_off": self.write_off}
        return sides.get(kind, self.recovery)


def numbers_of(account: Account) -> Numbers:
    principal, offset = account.number or account.code, account.offset or f"{account.code} offset"
    return Numbers(
        principal,
        offset,
        account.interest_number or principal,
        account.interest_offset or offset,
        account.recovery_number or f"{account.code} recovery",
        account.collection_number or f"{account.code} collected",
        account.write_off_number or f"{account.code} written off",
    )


# This side's number, the other's, the amount in the account's own sign, and its words.
_Entry = tuple[str, str, Decimal, str]


def journal_of(
    w: Workings,
    account: Account,
    vintages: Mapping[int, list[Closing]],
    riders: Iterable[Movement] = (),
) -> list[JournalLine]:
    numbers = numbers_of(account)
    batches: dict[tuple[object, Month], list[_Entry]] = {
        (year, closing.month): list(_entries(w, numbers, closing))
        for year, months in vintages.items()
        for closing in months
    }
    # An approval is already on the account's side, and a carry stays in the recovery balance.
    for each in (each for each in riders if each.kind not in ("approved", "carried")):
        entry = (
            numbers.recovery,
            numbers.taken_to(each.kind),
            each.amount * account.sign,
            each.words,
        )
        batches.setdefault(("recovery", each.month), []).append(entry)

    lines = []
    for (batch, month), entries in batches.items():
        for count, (here, there, amount, words) in enumerate((e for e in entries if e[2]), 1):
            if amount * account.sign < 0:
                here, there = there, here
            name = "-".join(map(str, filter(None, (account.code, batch, month, count))))
            size = rounded(abs(amount), 2)
            lines += [
                JournalLine(month, name, here, size, None, words),
                JournalLine(month, name, there, None, size, words),
            ]
    return sorted(lines, key=lambda line: line.month)


def _entries(w: Workings, numbers: Numbers, closing: Closing) -> Iterator[_Entry]:
    for value in (closing.carrying_charge, *closing.to_interest):
        yield numbers.interest, numbers.interest_offset, value.number, w.figures[value.key].label
    for value in (*closing.derived, *closing.to_principal):
        yield numbers.principal, numbers.offset, value.number, w.figures[value.key].label
    for entry, value in closing.taken:
        here = getattr(numbers, entry.part)
        yield here, numbers.taken_to(entry.kind), value.number, w.figures[value.key].label
