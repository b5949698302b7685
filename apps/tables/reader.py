"""Reading a CSV file or a workbook as it was really saved."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from apps.ratemaking.problems import unknown
from apps.tables import stated, wide, workbook
from apps.tables.cells import MAX_LINE, MAX_ROWS, Cell, Line, is_typed, too_long, too_many_rows
from apps.tables.columns import NO_ANSWERS, Answers, Column, Dialect
from apps.tables.dates import day_order
from apps.tables.delimited import delimiter_of, lines_of, usual_mark
from apps.tables.entries import Entry, hold_to_units, without_totals
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.headings import (
    best_heading,
    column_for,
    is_furniture,
    name_and_unit,
    stray,
    unit_fault,
)
from apps.tables.numbers import decimal_mark
from apps.tables.text import decode
from apps.tables.units import figure_and_unit, unit_of
from apps.tables.writer import unescaped

COMMENTS = re.compile(r"#|(comment|remark|note)s?\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    file: str
    number: int
    values: dict[str, Any]  # by `Column.key`; an empty cell is left out
    columns: Mapping[str, tuple[int | None, str]]
    origins: dict[str, tuple[int, int]] = field(default_factory=dict)  # of cells that were moved

    def place(self, key: str = "") -> Place:
        column, name = self.columns.get(key, (None, ""))
        row, column = self.origins.get(key, (self.number, None if self.origins else column))
        return Place(self.file, row, column, name)


def read_table(
    file: str,
    data: bytes,
    columns: Sequence[Column],
    *,
    sheet: str = "",
    answers: Answers = NO_ANSWERS,
    is_own: bool = False,
) -> list[Row]:
    """Every row, typed; or a `ReadError` with every fault. `sheet` is a workbook's likeliest.

    `is_own` says that Ratecase wrote the text, which then has no totals.
    """
    if workbook.is_workbook(data):
        needed = sum(column.required for column in columns)
        name, lines, _ = workbook.sheet_like(
            file, data, sheet, lambda lines: min(_likeness(lines, columns), needed)
        )
        return read_lines(name, lines, columns, answers)
    text = _decoded(file, data)
    if not text.strip():
        raise unreadable(Place(file), "This file is empty. If it should be, remove it.")
    delimiter = delimiter_of(text, lambda lines: _likeness(lines, columns))
    lines = list(lines_of(file, text, delimiter))
    return read_lines(
        file, lines, columns, answers, usual_mark(delimiter), is_sure=is_own and delimiter == ","
    )


def _decoded(file: str, data: bytes) -> str:
    if (data.count(b"\n") or data.count(b"\r")) > MAX_ROWS:
        raise too_many_rows(file, MAX_ROWS)
    for number, line in enumerate(data.splitlines(), 1):
        if len(line) > MAX_LINE:
            raise too_long(Place(file, number))
    return decode(file, data)


def _likeness(lines: Sequence[Line], columns: Sequence[Column]) -> int:
    """How much like this table the lines begin."""
    at = wide.heading_row(lines, columns)
    return best_heading(lines, columns)[0] if at is None else len(columns)


def csv_rows(text: str) -> list[tuple[str, ...]]:
    """The cells of a table that `write_table` wrote."""
    return [tuple(map(unescaped, cells)) for cells in csv.reader(io.StringIO(text))]


def pasted_lines(name: str, text: str) -> list[Line]:
    """Tab-separated rows, from a grid or a spreadsheet."""
    return list(lines_of(name, _decoded(name, text.encode()), "\t"))


def read_lines(
    file: str,
    lines: Sequence[Line],
    columns: Sequence[Column],
    answers: Answers,
    usual: str | None = None,
    *,
    is_sure: bool = False,
) -> list[Row]:
    """`is_sure` is for Ratecase's own text, whose decimal mark is `usual` and rows all count."""
    (heading, *lines), notes, under = _table_in(file, lines, columns)
    body = [line for line in lines if not is_furniture(line[1], heading[1])]
    positions = _positions(file, heading, body, columns)

    def cells_of(*kinds: str) -> Iterator[str]:
        indexes = [index for index, column in positions.items() if column.kind in kinds]
        found = (cells[index] for _, cells in body for index in indexes if index < len(cells))
        return (cell for cell in found if not is_typed(cell))

    figures = (figure_and_unit(cell)[0] for cell in cells_of("number", "percent"))

    dialect = Dialect(
        usual if is_sure else decimal_mark(figures, usual, answers.decimal_mark),
        day_order(cells_of("date", "month"), answers.day_order),
    )
    places: dict[str, tuple[int | None, str]] = {c.key: (None, c.name) for c in columns}
    places |= {column.key: (index + 1, column.name) for index, column in positions.items()}
    entries = []
    for number, cells in body:
        row = Row(file, number, {}, places)
        texts = {c.key: cells[i] if i < len(cells) else "" for i, c in positions.items()}
        entries.append(Entry(row, texts, list(_fill(row, cells, heading[1], positions, dialect))))
    if not is_sure:
        entries = without_totals(
            entries, list(positions.values()), _is_like_export(heading, columns)
        )
    above = [
        (column, [each for each in (name_and_unit(heading[1][i])[1], under.get(i)) if each])
        for i, column in positions.items()
        if column.is_amount
    ]
    hold_to_units(entries, above, notes)
    if faults := [fault for entry in entries for fault in entry.faults]:
        raise ReadError(faults)
    return [entry.row for entry in entries]


def _table_in(
    file: str, lines: Sequence[Line], columns: Sequence[Column]
) -> tuple[Sequence[Line], list[stated.Note], dict[int, Cell]]:
    """From the heading down, with a row for each month; its notes; and the units under headings."""
    if (at := wide.heading_row(lines, columns)) is not None:
        months = wide.months_in(lines[at][1], columns)
        lines, notes, under = stated.without_notes(file, lines, at, months)
        # Under a month, a unit is for no one of the columns that its rows become.
        notes += [
            stated.Note(Place(file, *cell.origin), cell, unit, is_plain=False)
            for cell in under.values()
            if cell.origin and (unit := unit_of(cell))
        ]
        return wide.lengthened(file, lines, columns), notes, {}
    score, at = best_heading(lines, columns)
    if not score:
        needed = ", ".join(column.name for column in columns if column.required)
        raise unreadable(Place(file, 1), f"There is no heading row. It needs the columns {needed}.")
    named = (column_for(name, columns)[0] for name in lines[at][1])
    amounts = [index for index, column in enumerate(named) if column and column.is_amount]
    return stated.without_notes(file, lines, at, amounts)


def _is_like_export(heading: Line, columns: Sequence[Column]) -> bool:
    names = [c.name for c in columns if c.name in heading[1] or not c.is_seldom_used]
    return heading == (1, names)


def _fill(
    row: Row,
    cells: list[str],
    headings: list[str],
    positions: Mapping[int, Column],
    dialect: Dialect,
) -> Iterator[Fault]:
    for index, cell in enumerate(cells):
        if cell and not (index < len(headings) and headings[index]):
            yield stray(Place(row.file, row.number, index + 1), cell)
            return
    for index, column in positions.items():
        cell = cells[index] if index < len(cells) else ""
        if isinstance(cell, Cell) and cell.origin:
            row.origins[column.key] = cell.origin
        try:
            if cell:
                own = replace(dialect, decimal_mark=".") if is_typed(cell) else dialect
                text = figure_and_unit(cell)[0] if column.has_unit else cell
                row.values[column.key] = column.parse(unescaped(text), own)
            elif column.required:
                raise ValueError("This cell cannot be empty.")
        except ValueError as error:
            yield Fault.of(row.place(column.key), error)


def _positions(
    file: str, heading: Line, body: Sequence[Line], columns: Sequence[Column]
) -> dict[int, Column]:
    number, names = heading
    positions: dict[int, Column] = {}
    faults = []
    for index, name in enumerate(names):
        column, unit = column_for(name, columns)
        place = Place(file, number, index + 1, name)
        if column is None:
            # Passing over any other heading could drop a misspelt column without a word.
            has_data = any(cells[index] for _, cells in body if index < len(cells))
            if name and has_data and not COMMENTS.match(name):
                message = unknown("column", name, (c.name for c in columns))
                faults.append(Fault(place, f"{message} To have it ignored, put # before it."))
            continue
        if column in positions.values():
            faults.append(Fault(place, f"The column {column.name} is here twice."))
        elif fault := unit_fault(column, unit):
            faults.append(Fault(place, fault))
        positions[index] = column
    faults += [
        Fault(Place(file, number), f"The column {column.name} is missing.")
        for column in columns
        if column.required and column not in positions.values()
    ]
    if faults:
        raise ReadError(faults)
    return positions
