"""A usage extract as shards of exact integers, or every fault in it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import IO

import polars as pl

from apps.ratemaking.graph.display import listed
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.tables.archives import unpacked
from apps.tables.blocks import LargeTable
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.usage import habits
from apps.usage.flags import EXAMPLES
from apps.usage.headings import QUANTITIES, Vocabulary
from apps.usage.kinds import MAX_FAULTS, KindReader
from apps.usage.opening import open_usage, preview_of, with_unit_column
from apps.usage.periods import Period
from apps.usage.pieces import Cutter, Piece
from apps.usage.records import UsageAnswers
from apps.usage.shards import Usage
from apps.usage.threads import overlapped
from apps.usage.units import Mentions
from apps.usage.volumes import mark_shown

SHARD_ROWS = 800_000


def read_usage(
    file: str,
    source: IO[bytes],
    data: AreaData,
    answers: UsageAnswers,
    shards: int | None = None,
    preview: Callable[[list[list[str]]], object] = len,
) -> Usage:
    """Raises `ReadError`. By default there is a shard for about every `SHARD_ROWS` rows.

    `preview` is given the heading and the first rows, even of a file that is then refused.
    """
    vocabulary = Vocabulary(data, answers.columns)
    with unpacked(file, source) as (name, content):
        table, first, findings = open_usage(name, content, vocabulary)
        preview(preview_of(table, first))
        layout = with_unit_column(
            vocabulary.layout(table.name, table.heading), table.heading[1], first
        )
        titles = [" ".join(cells) for _, cells in table.above]
        reader = KindReader(layout, data, answers, Mentions.among(titles, [table.name]))
        shards = shards or table.rows * max(len(layout.months), 1) // SHARD_ROWS + 1
        cutter, pieces = _cut(
            table, Cutter(layout, table.heading[1], reader.roles, answers.decimal_mark, shards)
        )

    faults = [fault for piece in pieces for fault in piece.faults]
    mentions = Mentions.among([*titles, *cutter.remarks], [table.name])
    try:
        kinds = reader.read(cutter.first_rows, table.usual_mark or cutter.mark, mentions)
    except ReadError as error:
        faults += error.faults
    if faults:
        raise ReadError(sorted(faults, key=_position)[:MAX_FAULTS])
    if not pieces:
        raise unreadable(Place(table.name), "There are no rows under the heading.")
    findings += [*reader.findings, *_passed_over(table, cutter)]
    pieces, sized, noted = _as_bills(reader, cutter, pieces, [kinds[each] for each in cutter.kinds])
    usage = Usage(layout.file, pieces, sized, [*findings, *noted], answers.year_end, data.area.unit)
    if not any(map(usage.legend.in_year, usage.legend.kinds)):
        raise unreadable(Place(table.name), f"There is no bill from {usage.legend.year}.")
    return usage


def _as_bills(
    reader: KindReader, cutter: Cutter, pieces: list[Piece], kinds: list[habits.Sized]
) -> tuple[list[Piece], list[habits.Sized], list[Finding]]:
    spans: list[Period | None] = [
        (day, day) if (day := reader.lone_day(written)) and "days" not in reader.roles
        else (kind.start, kind.end) if kind.days <= habits.LONGEST_READING + 1
        else None
        for written, (kind, _) in zip(cutter.kinds, kinds, strict=True)
    ]  # fmt: skip
    has_two_dates = "start" in reader.roles and "days" not in reader.roles
    if not (any(spans) or has_two_dates):
        return pieces, kinds, []
    sample, findings = habits.sample_of(pieces), []
    if any(spans) and habits.are_readings(sample, spans):
        for (kind, _), span, written in zip(kinds, spans, cutter.kinds, strict=True):
            if span and dict(kind.terms.steps).keys() - {"demand"}:
                message = "Readings with contract volumes must be added up by month first."
                raise unreadable(Place(cutter.layout.file, cutter.first_rows[written]), message)
        summer = habits.Summer(kinds, spans)
        pieces, kinds = summer.pieces(pieces), list(summer.kinds)
        findings = [Finding("readings", "note", "Readings are added up into calendar months.")]
    elif has_two_dates and habits.shares_read_dates(sample, kinds):
        message = "Periods share their read dates, so each is taken to start on the day after."
        kinds, findings = habits.from_next_day(kinds), [Finding("read-dates", "note", message)]
    return pieces, kinds, findings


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
    names += [heading.name for role, heading in layout.roles.items() if role in QUANTITIES]
    sample = pl.concat([pl.Series([""]), *(b.cells[name] for b in head for name in names)])
    cutter = replace(cutter, mark=mark_shown(sample.drop_nulls(), table.usual_mark, cutter.mark))
    pieces: list[Piece] = []
    for made in overlapped(cutter.pieces, chain(head, table.blocks)):
        pieces += made
        if sum(len(piece.faults) for piece in pieces) >= MAX_FAULTS:
            break
    return cutter, pieces
