"""A usage extract as shards of exact integers, or every fault in it."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import IO

from apps.ratemaking.graph.display import listed
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.tables.archives import unpacked
from apps.tables.blocks import Block, LargeTable
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.threads import overlapped
from apps.usage import habits
from apps.usage.coverage import coverage
from apps.usage.cutting import Cutter
from apps.usage.dials import Dials
from apps.usage.flags import EXAMPLES
from apps.usage.fuels import Fuels
from apps.usage.headings import QUANTITIES, Layout, Vocabulary
from apps.usage.kinds import MAX_FAULTS, KindReader
from apps.usage.meter_words import DIALS, FACTORS
from apps.usage.neighbours import Neighbours
from apps.usage.opening import open_usage, preview_of, with_unit_column
from apps.usage.periods import Period
from apps.usage.pieces import Piece, shared_out
from apps.usage.records import UsageAnswers
from apps.usage.repeats import without_repeats
from apps.usage.shards import TOO_FINE, Usage
from apps.usage.sifting import Sifter
from apps.usage.units import Mentions
from apps.usage.volumes import mark_shown

SHARD_ROWS = 700_000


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
        fuels = Fuels(vocabulary.layout(table.name, table.heading), table.heading[1], first)
        layout = with_unit_column(fuels.layout, table.heading[1], fuels.sample)
        neighbours = Neighbours(layout, answers.day_order)
        titles = [" ".join(cells) for _, cells in table.above]
        reader = KindReader(neighbours.layout, data, answers, Mentions.among(titles, [table.name]))
        sifter = Sifter(layout, table.heading[1], reader.roles)
        blocks, mark = _with_mark(fuels.gas_in(table.blocks), table, layout, answers.decimal_mark)
        dials = Dials(neighbours.layout, mark)
        if neighbours.are_needed or dials.are_needed:
            blocks = map(partial(_without_furniture, sifter), blocks)
            blocks = map(dials.worked_out, neighbours.joined(blocks))
        cutter, pieces = _cut(blocks, replace(sifter, layout=neighbours.layout), mark)

    faults, mentions = cutter.faults, Mentions.among([*titles, *sifter.remarks], [table.name])
    try:
        kinds = reader.read(cutter.first_rows, table.usual_mark or cutter.mark, mentions)
    except ReadError as error:
        faults += error.faults
    if faults:
        raise ReadError(sorted(faults, key=_position)[:MAX_FAULTS])
    if not pieces:
        raise unreadable(Place(table.name), "There are no rows under the heading.")
    findings += [*reader.findings, *_passed_over(table, sifter)]
    findings += [*fuels.findings(reader.units, answers.unit), *neighbours.findings]
    findings += dials.findings()
    rows, sized = sum(piece.rows.height for piece in pieces), [kinds[k] for k in cutter.first_rows]
    parts = shared_out(len(cutter.accounts), shards or rows // SHARD_ROWS + 1)
    pieces, sized, noted = _as_bills(reader, cutter, pieces, parts, sized, data.area.unit)
    findings += noted
    usage = Usage(
        layout.file,
        pieces,
        cutter.accounts,
        parts,
        sized,
        findings,
        answers.year_end,
        data.area.unit,
    )
    if not any(map(usage.legend.in_year, usage.legend.kinds)):
        raise unreadable(Place(table.name), f"There is no bill from {usage.legend.year}.")
    return usage


def _as_bills(
    reader: KindReader,
    cutter: Cutter,
    pieces: list[Piece],
    shards: list[range],
    kinds: list[habits.Sized],
    unit: str,
) -> tuple[list[Piece], list[habits.Sized], list[Finding]]:
    spans: list[Period | None] = [
        (day, day) if (day := reader.lone_day(written)) and "days" not in reader.roles
        else (kind.start, kind.end) if kind.days <= habits.LONGEST_READING + 1
        else None
        for written, (kind, _) in zip(cutter.first_rows, kinds, strict=True)
    ]  # fmt: skip
    has_two_dates = "start" in reader.roles and "days" not in reader.roles
    are_readings = any(spans) and habits.are_readings(habits.sample_of(pieces), spans)
    pieces, findings = without_repeats(pieces, shards, kinds, spans if are_readings else None, unit)
    if are_readings:
        for (kind, _), span, written in zip(kinds, spans, cutter.first_rows, strict=True):
            if span and dict(kind.terms.steps).keys() - {"demand"}:
                message = "Readings with contract volumes must be added up by month first."
                raise unreadable(Place(cutter.layout.file, cutter.first_rows[written]), message)
        summer = habits.Summer(kinds, spans)
        if not summer.can_add(pieces):
            raise unreadable(Place(cutter.layout.file), TOO_FINE)
        findings += coverage(pieces, shards, spans)
        pieces, kinds = summer.pieces(pieces, shards), list(summer.kinds)
        findings.append(Finding("readings", "note", "Readings are added up into calendar months."))
    elif has_two_dates and habits.shares_read_dates(habits.sample_of(pieces), kinds):
        message = "Periods share their read dates, so each is taken to start on the day after."
        kinds = habits.from_next_day(kinds)
        findings.append(Finding("read-dates", "note", message))
    return pieces, kinds, findings


def _passed_over(table: LargeTable, sifter: Sifter) -> Iterator[Finding]:
    if table.rivals:
        message = (
            f"Only {table.name} is read, although {listed(table.rivals)} could hold usage too."
        )
        yield Finding("other-sheets", "warning", message)
    if rows := sorted(sifter.totals):
        first = listed(map(str, rows[:EXAMPLES]))
        message = (
            f"Rows passed over as totals, comments or headings: {len(rows):,} (from row {first})."
        )
        yield Finding("totals", "note", message)


def _position(fault: Fault) -> tuple[int, int]:
    return (fault.place.row or 0, fault.place.column or 0) if fault.place else (0, 0)


def _with_mark(
    blocks: Iterator[Block], table: LargeTable, layout: Layout, answer: str | None
) -> tuple[Iterator[Block], str | None]:
    """The first blocks settle the decimal mark. A later cell that belies it is a fault."""
    head = deque(islice(blocks, 2))
    names = [heading.name for heading in layout.months or [layout.roles["volume"]]]
    names += [h.name for role, h in layout.roles.items() if role in (*QUANTITIES, *DIALS, *FACTORS)]
    mark = mark_shown([b.cells[name] for b in head for name in names], table.usual_mark, answer)
    return chain((head.popleft() for _ in range(len(head))), blocks), mark  # none is kept


def _without_furniture(sifter: Sifter, block: Block) -> Block:
    return replace(block, cells=sifter.data_rows(block))


def _cut(blocks: Iterator[Block], sifter: Sifter, mark: str | None) -> tuple[Cutter, list[Piece]]:
    cutter, pieces = Cutter(sifter.layout, sifter.roles, mark), list[Piece]()
    for sifted in overlapped(sifter.sifted, blocks, threads=1):
        pieces += map(cutter.piece, sifted)
        if len(cutter.faults) >= MAX_FAULTS:
            break
    return cutter, pieces
