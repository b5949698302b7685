"""Telling which column a heading names, and which rows are not data."""

import re
from collections.abc import Sequence

from apps.tables.cells import Line
from apps.tables.columns import Column, folded
from apps.tables.errors import Fault, Place
from apps.tables.units import unit_of, units_in

SEARCH_ROWS = 30
MAX_HEADING = 200  # the characters of a heading that are looked at
TOTAL = re.compile(r"(grand |sub)?totals?:?", re.IGNORECASE)

_WITH_UNIT = re.compile(r"([^(\[]*)[(\[](.*)[)\]]")


def name_and_unit(heading: str) -> tuple[str, str]:
    """A heading's name, folded, and the unit in brackets beside it."""
    match = _WITH_UNIT.fullmatch(heading := heading[:MAX_HEADING])
    name, unit = (match[1], match[2]) if match else (heading, "")
    return folded(name.strip("*: ")), unit


def column_for(heading: str, columns: Sequence[Column]) -> tuple[Column | None, str]:
    """The column that a heading names, and the unit written beside it."""
    wanted, unit = name_and_unit(heading)
    return next((c for c in columns if folded(c.name) == wanted), None), unit


def best_heading(lines: Sequence[Line], columns: Sequence[Column]) -> tuple[int, int]:
    """How many columns the likeliest heading row names, and which of the lines it is."""
    names = {folded(column.name) for column in columns}
    scores = [sum(name_and_unit(c)[0] in names for c in cells) for _, cells in lines[:SEARCH_ROWS]]
    best = max(scores, default=0)
    return best, scores.index(best) if scores else 0


def unit_fault(column: Column, unit: str) -> str:
    if not unit or folded(unit) in map(folded, column.units):
        return ""
    if not column.units:
        is_scaled = column.is_amount and any(each.power != 0 for each in units_in(unit))
        return f"{column.name} must be given in full, not in {unit}." if is_scaled else ""
    said, wanted = unit_of(unit), unit_of(column.units[0])
    if said and said == wanted:
        return ""
    return f"{column.name} must be in {column.units[0]}, not {unit}."


def is_furniture(cells: list[str], heading: list[str]) -> bool:
    """A repeated heading, a totals row or a comment."""
    filled = [cell for cell in cells if cell]
    is_total = TOTAL.fullmatch(filled[0]) and not any(
        re.search(r"[A-Za-z]{2}", c) for c in filled[1:]
    )
    return cells == heading or bool(is_total) or (cells[0].startswith("#") and len(filled) == 1)


def stray(place: Place, cell: str) -> Fault:
    return Fault(place, f'"{cell}" is under no heading. If a cell holds the separator, quote it.')
