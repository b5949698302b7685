"""A usage extract as shards of exact integers, or every fault in it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import IO

import polars as pl

from apps.ratemaking.graph.display import listed
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.tables.blocks import LargeTable
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.large import open_large
from apps.usage.flags import EXAMPLES
from apps.usage.headings import Vocabulary
from apps.usage.integers import by_kind
from apps.usage.kinds import MAX_FAULTS, KindReader, Kinds
from apps.usage.pieces import Cutter, Piece
from apps.usage.records import UsageAnswers
from apps.usage.shards import Usage
from apps.usage.threads import overlapped
from apps.usage.volumes import mark_shown

SHARD_ROWS = 800_000
DATES_A_MONTH = 3  # an average account with so many has readings, not bills


def read_usage(
    file: str, source: IO[bytes], data: AreaData, answers: UsageAnswers, shards: int | None = None
) -> Usage:
    """Raises `ReadError`. By default there is a shard for about every `SHARD_ROWS` rows."""
    vocabulary = Vocabulary(data)
    table = open_large(file, source, "usage", vocabulary.score)
    layout = vocabulary.layout(table.name, table.heading)
    reader = KindReader(layout, data, answers)
    shards = shards or table.rows * max(len(layout.months), 1) // SHARD_ROWS + 1
    cutter, pieces = _cut(
        table, Cutter(layout, table.heading[1], reader.roles, answers.decimal_mark, shards)
    )

    faults = [fault for piece in pieces for fault in piece.faults]
    try:
        kinds = reader.read(cutter.first_rows, table.usual_mark or cutter.mark)
    except ReadError as error:
        faults += error.faults
    if faults:
        raise ReadError(sorted(faults, key=_position)[:MAX_FAULTS])
    if not pieces:
        raise unreadable(Place(table.name), "There are no rows under the heading.")
    _refuse_daily_rows(cutter, pieces, kinds)
    usage = Usage(
        layout.file,
        pieces,
        [kinds[each] for each in cutter.kinds],
        [*reader.findings, *_passed_over(table, cutter)],
        answers.year_end,
    )
    if not any(map(usage.legend.in_year, usage.legend.kinds)):
        raise unreadable(Place(table.name), f"There is no bill from {usage.legend.year}.")
    return usage


def _refuse_daily_rows(cutter: Cutter, pieces: Sequence[Piece], kinds: Kinds) -> None:
    """A lone date stands for its month, so a row for each day would be billed as thirty months."""
    if "month" not in cutter.layout.roles or cutter.layout.months:
        return
    dates = [written[cutter.roles.index("month")] for written in cutter.kinds]
    months = [str(kinds[written][0].month) for written in cutter.kinds]
    if len(set(dates)) < DATES_A_MONTH * len(set(months)):
        return
    first = min(number for piece in pieces for number in piece.shards)
    rows = pl.concat(
        piece.shards[first].select("row", "account", "kind")
        for piece in pieces
        if first in piece.shards
    ).with_columns(date=by_kind(dates, pl.String), month=by_kind(months, pl.String))
    if rows.n_unique(["account", "date"]) >= DATES_A_MONTH * rows.n_unique(["account", "month"]):
        message = (
            "Accounts have rows for many days of a month, and each row would be a month's bill. "
            "Add them up by month or by billing period."
        )
        row = min(cutter.first_rows.values())
        raise unreadable(cutter.layout.place(row, cutter.layout.roles["month"]), message)


def _passed_over(table: LargeTable, cutter: Cutter) -> Iterator[Finding]:
    if table.rivals:
        message = (
            f"Only {table.name} is read, although {listed(table.rivals)} could hold usage too."
        )
        yield Finding("other-sheets", "warning", message)
    if rows := sorted(cutter.totals):
        first = listed(map(str, rows[:EXAMPLES]))
        message = (
            f"Rows passed over as totals, comments or headings: {len(rows):,} (from row {first})."
        )
        yield Finding("totals", "note", message)


def _position(fault: Fault) -> tuple[int, int]:
    return (fault.place.row or 0, fault.place.column or 0) if fault.place else (0, 0)


def _cut(table: LargeTable, cutter: Cutter) -> tuple[Cutter, list[Piece]]:
    """The first blocks settle the decimal mark. A later cell that belies it is a fault."""
    head, layout = list(islice(table.blocks, 2)), cutter.layout
    names = [heading.name for heading in layout.months or [layout.roles["volume"]]]
    sample = pl.concat([pl.Series([""]), *(b.cells[name] for b in head for name in names)])
    cutter = replace(cutter, mark=mark_shown(sample.drop_nulls(), table.usual_mark, cutter.mark))
    pieces: list[Piece] = []
    for made in overlapped(cutter.pieces, chain(head, table.blocks)):
        pieces += made
        if sum(len(piece.faults) for piece in pieces) >= MAX_FAULTS:
            break
    return cutter, pieces
