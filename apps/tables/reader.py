"""Reading a CSV file or a workbook as it was really saved."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from apps.ratemaking.display import listed
from apps.ratemaking.problems import unknown
from apps.tables import wide, workbook
from apps.tables.cells import MAX_ROWS, Cell, Line, is_typed
from apps.tables.columns import Column, Dialect, folded
from apps.tables.dates import day_order
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.headings import SEARCH_ROWS, column_for, is_furniture, unit_fault
from apps.tables.numbers import decimal_mark
from apps.tables.text import decode
from apps.tables.writer import unescaped

DELIMITERS = ",;\t|"

_COMMENTS = re.compile(r"#|(comment|remark|note)s?\b", re.IGNORECASE)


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


def read_table(file: str, data: bytes, columns: Sequence[Column], *, sheet: str = "") -> list[Row]:
    """Every row, typed; or a `ReadError` with every fault. `sheet` is a workbook's likeliest."""
    if workbook.is_workbook(data):
        name, lines = _sheet(file, workbook.sheets(file, data), columns, sheet)
        return read_lines(name, lines, columns, default_mark=None)
    text = decode(file, data)
    if not text.strip():
        raise unreadable(Place(file), "This file is empty. If it should be, remove it.")
    delimiter = max(DELIMITERS, key=lambda each: _likeness(_head(text, each), columns))
    lines = list(_lines(file, text, delimiter))
    # Only a comma-separated file is sure to come from where 1,234 is a thousand and more.
    return read_lines(file, lines, columns, default_mark="." if delimiter == "," else None)


def _likeness(lines: Sequence[Line], columns: Sequence[Column]) -> int:
    """How much like this table the lines begin."""
    at = wide.heading_row(lines, columns)
    return _best_heading(lines[:SEARCH_ROWS], columns)[0] if at is None else len(columns)


def _sheet(
    file: str, sheets: Mapping[str, list[Line]], columns: Sequence[Column], wanted: str
) -> tuple[str, list[Line]]:
    names = [name for name in sheets if folded(name) == folded(wanted)]
    needed = sum(column.required for column in columns)
    scores = {name: min(_likeness(lines, columns), needed) for name, lines in sheets.items()}
    names = names or [name for name, score in scores.items() if score == max(scores.values())]
    if len(names) > 1 and scores[names[0]]:
        message = (
            f"The sheets {listed(names)} could each be this table. Name the right one {wanted}, "
            "or hide the others."
        )
        raise unreadable(Place(file), message)
    if not names:
        raise unreadable(Place(file), "This workbook has no visible sheet.")
    return f"{file}, sheet {names[0]}" if len(sheets) > 1 else file, sheets[names[0]]


def csv_rows(text: str) -> list[tuple[str, ...]]:
    """The cells of a table that `write_table` wrote."""
    return [tuple(map(unescaped, cells)) for cells in csv.reader(io.StringIO(text))]


def read_pasted(name: str, text: str, columns: Sequence[Column]) -> list[Row]:
    """Tab-separated rows from a grid. Its stored numbers have a decimal point, so all must."""
    lines = list(_lines(name, decode(name, text.encode()), "\t"))
    return read_lines(name, lines, columns, default_mark=".", is_sure=True)


def read_lines(
    file: str,
    lines: Sequence[Line],
    columns: Sequence[Column],
    *,
    default_mark: str | None,
    is_sure: bool = False,
) -> list[Row]:
    lines = wide.lengthened(file, lines, columns)
    score, at = _best_heading(lines[:SEARCH_ROWS], columns)
    if not score:
        needed = ", ".join(column.name for column in columns if column.required)
        raise unreadable(Place(file, 1), f"There is no heading row. It needs the columns {needed}.")
    heading = lines[at]
    body = [line for line in lines[at + 1 :] if not is_furniture(line[1], heading[1])]
    positions = _positions(file, heading, body, columns)

    def cells_of(*kinds: str) -> Iterator[str]:
        indexes = [index for index, column in positions.items() if column.kind in kinds]
        found = (cells[index] for _, cells in body for index in indexes if index < len(cells))
        return (cell for cell in found if not is_typed(cell))

    dialect = Dialect(
        default_mark if is_sure else decimal_mark(cells_of("number", "percent"), default_mark),
        day_order(cells_of("date", "month")),
    )
    places: dict[str, tuple[int | None, str]] = {c.key: (None, c.name) for c in columns}
    places |= {column.key: (index + 1, column.name) for index, column in positions.items()}
    rows = []
    faults: list[Fault] = []
    for number, cells in body:
        row = Row(file, number, {}, places)
        faults += _fill(row, cells, heading[1], positions, dialect)
        rows.append(row)
    if faults:
        raise ReadError(faults)
    return rows


def _fill(
    row: Row,
    cells: list[str],
    headings: list[str],
    positions: Mapping[int, Column],
    dialect: Dialect,
) -> Iterator[Fault]:
    for index, cell in enumerate(cells):
        if cell and not (index < len(headings) and headings[index]):
            message = f'"{cell}" is under no heading. If a cell holds the separator, quote it.'
            yield Fault(Place(row.file, row.number, index + 1), message)
            return
    for index, column in positions.items():
        cell = cells[index] if index < len(cells) else ""
        if isinstance(cell, Cell) and cell.origin:
            row.origins[column.key] = cell.origin
        try:
            if cell:
                own = replace(dialect, decimal_mark=".") if is_typed(cell) else dialect
                row.values[column.key] = column.parse(unescaped(cell), own)
            elif column.required:
                raise ValueError("This cell cannot be empty.")
        except ValueError as error:
            yield Fault(row.place(column.key), str(error))


def _head(text: str, delimiter: str) -> list[Line]:
    """The first lines, split loosely, to judge a delimiter by."""
    lines = text.lstrip().split("\n", SEARCH_ROWS)[:SEARCH_ROWS]
    return [(0, [cell.strip('" ') for cell in line.split(delimiter)]) for line in lines]


def _lines(file: str, text: str, delimiter: str) -> Iterator[Line]:
    # A quote that never closes swallows the rest of the file; the marker at the end shows that.
    end = "\x00"
    reader = csv.reader(io.StringIO(f"{text}\n{end}"), delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if cells == [end]:
                return
            if number > MAX_ROWS:
                raise unreadable(
                    Place(file, number), f"A table may have {MAX_ROWS:,} rows at most."
                )
            if cells and cells[-1].endswith(end):
                place = Place(file, number, len(cells))
                raise unreadable(place, "A quotation mark opens here and never closes.")
            if any(cells := [cell.strip() for cell in cells]):
                yield number, cells
    except csv.Error:
        message = "A cell here is too long. Look for a quotation mark that never closes."
        raise unreadable(Place(file, number + 1), message) from None


def _best_heading(lines: Sequence[Line], columns: Sequence[Column]) -> tuple[int, int]:
    """How many columns the likeliest heading row names, and which of the lines it is."""
    scores = [sum(bool(column_for(c, columns)[0]) for c in cells) for _, cells in lines]
    best = max(scores, default=0)
    return best, scores.index(best) if scores else 0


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
            if name and has_data and not _COMMENTS.match(name):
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
