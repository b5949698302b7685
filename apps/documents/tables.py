"""A schedule with its figures written out, ready for a page, a PDF or a terminal."""

from dataclasses import dataclass

from apps.ratemaking.display import DASH, shown
from apps.ratemaking.result import Result, RowStyle, Schedule


@dataclass(frozen=True, slots=True)
class Text:
    text: str
    numeric: bool
    figure: str = ""

    @property
    def is_bracketed(self) -> bool:
        return self.text.endswith(")")


@dataclass(frozen=True, slots=True)
class Line:
    cells: tuple[Text, ...]
    style: RowStyle


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    columns: tuple[Text, ...]
    rows: tuple[Line, ...]
    notes: tuple[str, ...]
    detail: bool


def draw(schedule: Schedule, result: Result) -> Table:
    numeric = [
        any(row.cells[index].figure for row in schedule.rows)
        or all(row.cells[index].text in ("", DASH) for row in schedule.rows)
        for index in range(len(schedule.columns))
    ]
    rows = (
        Line(
            tuple(
                Text(
                    shown(result.figures[cell.figure]) if cell.figure else cell.text,
                    right,
                    cell.figure,
                )
                for cell, right in zip(row.cells, numeric, strict=True)
            ),
            row.style,
        )
        for row in schedule.rows
    )
    columns = tuple(map(Text, schedule.columns, numeric))
    return Table(schedule.title, columns, tuple(rows), schedule.notes, schedule.detail)
