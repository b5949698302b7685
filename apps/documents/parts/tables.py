"""A schedule with its figures written out, ready for a page, a PDF or a terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from apps.ratemaking.graph.display import DASH, shown
from apps.ratemaking.result import Cell, Result, RowStyle, Schedule
from apps.ratemaking.stops import one_stop

MAX_PAD = 6
PORTRAIT_DIGITS, LANDSCAPE_DIGITS = 122, 172  # across a letter page, in a table's type


@dataclass(frozen=True, slots=True)
class Text:
    text: str
    numeric: bool
    figure: str = ""
    pad: int = 0  # the decimals that it lacks, of the most in its column

    @property
    def is_bracketed(self) -> bool:
        return self.text.endswith(")")


@dataclass(frozen=True, slots=True)
class Line:
    cells: tuple[Text, ...]
    style: RowStyle
    hint: str = ""  # smaller words under it


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    columns: tuple[Text, ...]
    rows: tuple[Line, ...]
    notes: tuple[str, ...]
    detail: bool

    @property
    def is_short(self) -> bool:
        """Short enough to be kept on one page."""
        return len(self.rows) <= 28

    def _needs(self) -> list[float]:
        """Each column's width in digits. A heading's words are bold, and so wider."""
        needs, lines = [], [row for row in self.rows if row.style != "heading"]
        for index, column in enumerate(self.columns):
            longest = max(
                (len(row.cells[index].text) + row.cells[index].pad for row in lines), default=0
            )
            word = max(map(len, column.text.split()), default=0)
            is_word = not column.numeric and longest < 16
            needs.append(max(min(longest, 60) + 1.5 * is_word, word * 1.2, 4) + 2)
        return needs

    def _squeezed(self, factor: float) -> list[float]:
        columns = zip(self._needs(), self.columns, strict=True)
        return [
            need if column.numeric else max(need * factor, min(need, 16))
            for need, column in columns
        ]

    @property
    def least_width(self) -> float:
        """In digits, with its text wrapped."""
        return sum(self._squeezed(0.6))

    @property
    def is_wide(self) -> bool:
        return self.least_width > PORTRAIT_DIGITS

    @property
    def shares(self) -> list[float]:
        """Each column's part of the page. Text wraps so that numbers never have to."""
        room = LANDSCAPE_DIGITS if self.is_wide else PORTRAIT_DIGITS
        tries = [self._squeezed(factor) for factor in (1, 0.9, 0.8, 0.7, 0.6, 0.4)]
        needs = next((each for each in tries if sum(each) <= room), tries[-1])
        return [need / sum(needs) for need in needs]


def decimals(text: str) -> int:
    return sum(letter.isdigit() for letter in text.partition(".")[2])


def aligned(rows: Sequence[Line]) -> tuple[Line, ...]:
    columns = zip(*(row.cells for row in rows), strict=True)
    most = [
        max((decimals(cell.text) for cell in column if cell.figure), default=0)
        for column in columns
    ]

    def padded(cell: Text, places: int) -> Text:
        lacking = (
            min(places - decimals(cell.text), MAX_PAD) if cell.figure and cell.text != DASH else 0
        )
        return replace(cell, pad=lacking) if lacking else cell

    return tuple(Line(tuple(map(padded, row.cells, most)), row.style) for row in rows)


def draw(schedule: Schedule, result: Result) -> Table:
    numeric = [
        any(row.cells[index].figure for row in schedule.rows)
        or all(row.cells[index].text in ("", DASH) for row in schedule.rows)
        for index in range(len(schedule.columns))
    ]

    def text(cell: Cell) -> str:
        if not cell.figure or (cell.text and not result[cell.figure]):
            return cell.text
        return shown(result.figures[cell.figure], cell.places)

    rows = (
        Line(
            tuple(Text(text(c), n, c.figure) for c, n in zip(row.cells, numeric, strict=True)),
            row.style,
        )
        for row in schedule.rows
    )
    columns = tuple(map(Text, schedule.columns, numeric))
    notes = tuple(map(one_stop, (*schedule.remarks, *schedule.notes)))
    return Table(schedule.title, columns, aligned(list(rows)), notes, schedule.detail)


def plain_table(
    title: str, columns: Sequence[str], rows: Iterable[Sequence[str]], *notes: str, words: int = 1
) -> Table:
    """Of numbers that are no figures of a result. Its first `words` columns are text."""

    def cells(texts: Sequence[str]) -> tuple[Text, ...]:
        return tuple(Text(text, at >= words) for at, text in enumerate(texts))

    return Table(title, cells(columns), tuple(Line(cells(row), "") for row in rows), notes, False)
