"""Accounting orders: the entries that a filing asks leave to make in each of its accounts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.ratemaking.graph.figures import Value
from apps.ratemaking.ledgers.journal import numbers_of
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, Account
from apps.ratemaking.result import Posting, Row, VintageTaken
from apps.ratemaking.workings import Workings, row


def show_accounting_orders(
    w: Workings, taken: Sequence[VintageTaken], postings: Sequence[Posting]
) -> None:
    for account in w.data.accounts:
        if account.code in GAS_ACCOUNTS:
            account = replace(account, positive="credit")
        interest = (
            "Simple interest at the prescribed rate accrues monthly on the opening principal."
            if account.interest
            else "The account bears no interest."
        )
        w.show(
            "entries",
            f"{account.name}{f', No. {account.number}' if account.number else ''}",
            ("Entry", "Debit", "Credit", "Amount ($)"),
            [*_on_approval(w, account, taken, postings), *_monthly(account)],
            [interest, "An entry in the other direction swaps its debit and its credit."],
        )


def _on_approval(
    w: Workings, account: Account, taken: Sequence[VintageTaken], postings: Sequence[Posting]
) -> Iterator[Row]:
    numbers = numbers_of(account)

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
            key = f"account/{account.code}/{each.vintage}/{each.month}"
            for part, number in (("principal", numbers.principal), ("interest", numbers.interest)):
                text = f"To dispose of the {each.vintage} {part}, as of {each.month.name}"
                yield entry(text, number, numbers.recovery, f"{key}/{part}", clears=True)


def _monthly(account: Account) -> Iterator[Row]:
    numbers = numbers_of(account)
    yield row("To record an amount that customers owe", numbers.principal, numbers.offset, None)
    if account.interest:
        yield row("To record interest on it", numbers.interest, numbers.interest_offset, None)
