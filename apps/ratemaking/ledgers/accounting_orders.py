"""Accounting orders: the entries that a filing asks leave to make in each of its accounts."""

from collections.abc import Container, Iterator, Sequence
from itertools import product

from apps.ratemaking.graph.figures import Value
from apps.ratemaking.ledgers.journal import Numbers
from apps.ratemaking.records.accounts import PARTS, Account
from apps.ratemaking.result import Posting, Row, VintageTaken
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings


def show_accounting_orders(
    w: Workings, codes: Container[str], taken: Sequence[VintageTaken], postings: Sequence[Posting]
) -> None:
    for account in (each for each in w.data.accounts if each.code in codes):
        interest = (
            "Simple interest at the prescribed rate accrues monthly on the opening principal."
            if account.interest
            else "The account bears no interest."
        )
        approved = list(_on_approval(w, account, taken, postings))
        w.show(
            "entries",
            f"{account.name}{f', No. {account.number}' if account.number else ''}",
            ("Entry", "Debit", "Credit", "Amount ($)"),
            [*approved, *_monthly(w, account, "any later" if approved else "an")],
            [interest, "An entry in the other direction swaps its debit and its credit."],
            optional=["Amount ($)"],
            topic=f"order-{account.code}",
        )


def _named(w: Workings, account: Account) -> Numbers:
    """Its places in the general ledger, by number where staff have given one."""

    def place(number: str, name: str) -> str:
        if not number[:1].isdigit():
            return number or name
        return ", ".join(filter(None, (f"Account {number}", w.data.area.label("ledger", number))))

    own = place(account.number, account.name)
    offset = place(account.offset, "The related revenue or expense")
    return Numbers(
        own,
        offset,
        place(account.interest_number, own),
        place(account.interest_offset, offset if account.offset else "Interest income or expense"),
        place(account.recovery_number, "Amounts approved for recovery"),
        place(account.collection_number, "Accounts receivable"),
        place(account.write_off_number, "Disallowed costs"),
    )


def _on_approval(
    w: Workings, account: Account, taken: Sequence[VintageTaken], postings: Sequence[Posting]
) -> Iterator[Row]:
    numbers = _named(w, account)

    def entry(text: str, here: str, there: str, key: str, *, clears: bool = False) -> Row:
        value = Value(w.figures[key].number, key)
        size = w.name(
            f"entry/{key}", value if value.number >= 0 else -value, f"{account.name}: {text}"
        )
        is_debit = ((value.number >= 0) == (account.positive == "debit")) != clears
        return row(text, *((here, there) if is_debit else (there, here)), size)

    for posting in postings:
        if posting.account == account.code:
            yield entry(
                f"To record {posting.memo}", numbers.principal, numbers.offset, posting.figure
            )
    for each in taken:
        if each.account == account.code:
            uses = [("dispose of the", each.key, numbers.recovery)]
            if each.disallowed_key:
                uses.append(("write off the disallowed", each.disallowed_key, numbers.write_off))
            for (verb, key, there), part in product(uses, PARTS):
                text = f"To {verb} {each.vintage} {part}, as of {each.month.name}"
                yield entry(text, getattr(numbers, part), there, f"{key}/{part}", clears=True)


def _monthly(w: Workings, account: Account, which: str) -> Iterator[Row]:
    numbers = _named(w, account)
    yield row(
        f"To record {which} amount that customers owe", numbers.principal, numbers.offset, None
    )
    if account.interest:
        yield row("To record interest on it", numbers.interest, numbers.interest_offset, None)
