"""A table with its months across the columns, turned into one with a row for each month."""

from collections.abc import Sequence

from apps.ratemaking.problems import unknown
from apps.tables.cells import Cell, Line
from apps.tables.columns import Column, Dialect, folded
from apps.tables.dates import day_order
from apps.tables.errors import Place, unreadable
from apps.tables.headings import (
    SEARCH_ROWS,
    TOTAL,
    column_for,
    is_furniture,
    name_and_unit,
    unit_fault,
)

_ITEM_HEADINGS = "", "item", "line", "particulars", "description", "month"


def month_column(columns: Sequence[Column]) -> Column | None:
    return next((c for c in columns if c.required and c.kind in ("month", "month_number")), None)


def months_in(cells: Sequence[str], columns: Sequence[Column]) -> list[int]:
    """Which cells head a month, if this is such a heading row."""
    month = month_column(columns)
    if month is None or any(cell.isdecimal() and len(cell) > 2 for cell in cells):
        return []  # a row of data, whose volumes could pass for Excel's day numbers
    dialect, found = Dialect(day_order=day_order(cells, "month")), []
    for index, cell in enumerate(cells):
        try:
            month.parse(cell, dialect)
        except ValueError:
            continue
        found.append(index)
    return found if len(found) > 1 else []


def heading_row(lines: Sequence[Line], columns: Sequence[Column]) -> int | None:
    """None if the table has a row for each month already."""
    head, required = (
        [cells for _, cells in lines[:SEARCH_ROWS]],
        {c.name for c in columns if c.required},
    )
    for cells in head:
        named = {column.name for cell in cells if (column := column_for(cell, columns)[0])}
        if named >= required or (len(named) > 1 and not months_in(cells, columns)):
            return None
    return next((at for at, cells in enumerate(head) if months_in(cells, columns)), None)


def lengthened(file: str, lines: Sequence[Line], columns: Sequence[Column]) -> Sequence[Line]:
    if (at := heading_row(lines, columns)) is None:
        return lines
    (top, heading), month = lines[at], month_column(columns)
    assert month is not None
    months = months_in(heading, columns)
    others = [i for i, name in enumerate(heading) if i not in months and not TOTAL.fullmatch(name)]
    item = next(
        (
            i
            for i in others
            if (heading[i] or i < months[0]) and folded(heading[i]) in _ITEM_HEADINGS
        ),
        None,
    )
    keys = [i for i in others if i != item and heading[i]]
    measures: dict[str, None] = {}
    rows: dict[tuple[object, ...], tuple[int, list[str], dict[str, str]]] = {}
    for number, cells in lines[at + 1 :]:
        if is_furniture(cells, heading) or any(map(TOTAL.fullmatch, cells)):
            continue
        cells = [*cells, *[""] * (len(heading) - len(cells))]
        for index, cell in enumerate(cells):
            if cell and index != item and not (index < len(heading) and heading[index]):
                raise unreadable(Place(file, number, index + 1), f'"{cell}" is under no heading.')
        label, column = ("", None) if item is None else (cells[item], item + 1)
        measure = _measure(Place(file, number, column), label, columns)
        measures[measure] = None
        unit = name_and_unit(label)[1]
        named: list[str] = [Cell(cells[i], origin=(number, i + 1)) for i in keys]
        for index in (each for each in months if cells[each]):
            when = Cell(heading[index], origin=(top, index + 1))
            values = rows.setdefault((*named, index), (number, [*named, when], {}))[2]
            if measure in values:
                message = f"An earlier row has already given this {measure}."
                raise unreadable(Place(file, number, index + 1), message)
            values[measure] = Cell(cells[index], origin=(number, index + 1), label_unit=unit)
    by_month = sorted(rows.items(), key=lambda each: (each[0][-1], each[1][0]))
    return [
        (top, [*(heading[i] for i in keys), month.name, *measures]),
        *(
            (n, [*named, *(values.get(m, "") for m in measures)])
            for _, (n, named, values) in by_month
        ),
    ]


def _measure(place: Place, label: str, columns: Sequence[Column]) -> str:
    """The column that a row's figures belong in: the one that it names, or the only one it can."""
    amounts = [c.name for c in columns if c.required and c.kind in ("number", "percent")]
    if not label and len(amounts) == 1:
        return amounts[0]
    column, unit = column_for(label, columns)
    if not label:
        raise unreadable(
            place, f"Say which this row is, under the heading item: {', '.join(amounts)}."
        )
    if column is None:
        raise unreadable(place, unknown("item", label, (c.name for c in columns)))
    if fault := unit_fault(column, unit):
        raise unreadable(place, fault)
    return column.name
