"""Journal entries as a table that a general ledger can import."""

from collections.abc import Iterable

from apps.ratemaking.ledgers.journal import JournalLine
from apps.tables.writer import encode, write_table


def journal_csv(lines: Iterable[JournalLine]) -> bytes:
    rows = (
        (line.month.last_day, line.entry, line.number, line.debit, line.credit, line.description)
        for line in lines
    )
    return encode(write_table(("date", "entry", "account", "debit", "credit", "description"), rows))
