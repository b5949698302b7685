"""Making a schedule's rows, and declaring which rows and columns add up."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from apps.ratemaking.graph.display import DASH
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.result import Cell, Row, RowStyle, Schedule, Section, Sum


class Across(NamedTuple):
    """Columns, by heading."""

    total: str
    adds: Sequence[str]
    less: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class _Summing(Row):
    of: Sequence[Row] = ()
    less: Sequence[Row] = ()


def row(
    *cells: str | Value | Cell | None,
    style: RowStyle = "",
    of: Sequence[Row] = (),
    less: Sequence[Row] = (),
) -> Row:
    """Text, named values, and None where a figure does not exist. It may be the sum `of` others."""
    made = tuple(map(_cell, cells))
    return _Summing(made, style, tuple(of), tuple(less)) if of else Row(made, style)


def topic_code(name: str) -> str:
    """A section's code, cut to what staff's wording can be stored under."""
    return name[:64]


def quiet(value: Value | None) -> Cell:
    """A figure that shows as a dash while it is zero."""
    return Cell(DASH, value.key if value else "")


def percent_cell(percent: Value | None, before: Value | None, after: Value | None) -> Cell:
    """A percentage means nothing across a change of sign."""
    return quiet(None if before and after and before.number * after.number < 0 else percent)


def _cell(content: str | Value | Cell | None) -> Cell:
    if isinstance(content, Cell):
        return content
    if isinstance(content, Value):
        return Cell(figure=content.key)
    return Cell(text=DASH if content is None else content)


def schedule(
    section: Section,
    title: str,
    columns: Iterable[str],
    rows: Iterable[Row],
    *,
    optional: Container[str] = (),
    summed: Container[str] = (),
    across: Iterable[Across] = (),
) -> Schedule:
    """An `optional` column is left out if it has no figure. Rows add up in the `summed` ones."""
    rows = list(rows)
    kept = {
        index: name
        for index, name in enumerate(columns)
        if name not in optional or any(each.cells[index].figure for each in rows)
    }
    names, place = tuple(kept.values()), {id(each): at for at, each in enumerate(rows)}

    def among_rows(some: Sequence[Row]) -> tuple[int, ...]:
        return tuple(place[id(each)] for each in some)

    def among_columns(some: Container[str]) -> tuple[int, ...]:
        return tuple(at for at, name in enumerate(names) if name in some)

    return Schedule(
        section=section,
        title=title,
        columns=names,
        rows=tuple(Row(tuple([each.cells[i] for i in kept]), each.style) for each in rows),
        down=tuple(
            Sum(at, among_rows(each.of), among_rows(each.less))
            for at, each in enumerate(rows)
            if isinstance(each, _Summing)
        ),
        summed=among_columns(summed),
        across=tuple(
            Sum(names.index(each.total), among_columns(each.adds), among_columns(each.less))
            for each in across
            if each.total in names
        ),
    )
