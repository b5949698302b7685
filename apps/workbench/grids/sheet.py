"""A grid's rows as tab-separated text, which is what its form holds."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from apps.tables.cells import Cell, Line
from apps.tables.columns import folded
from apps.tables.errors import Place, ReadError, unreadable
from apps.tables.headings import is_furniture, name_and_unit, stray, unit_fault
from apps.tables.reader import pasted_lines
from apps.workbench.grids.headings import Heading
from apps.workbench.grids.shapes import Shape

Cells = dict[str, str]  # one row, by its headings' names
_CLASS_HEADINGS = "class", "classes", "rateclass", "rateclasses"


@dataclass(frozen=True, slots=True)
class Sheet:
    shape: Shape
    headings: Sequence[Heading]

    def heading(self, text: str) -> Heading | None:
        """By its name or its words, with or without a unit."""
        if exact := next((each for each in self.headings if each.name == text), None):
            return exact
        wanted = name_and_unit(text)[0]
        for each in self.headings:
            if wanted in {folded(each.name), name_and_unit(each.text)[0], each.stands_for} - {""}:
                return each
        if wanted in _CLASS_HEADINGS:
            return next((each for each in self.headings if each.column.key == "rate_class"), None)
        return None

    def widened(self, rows: Iterable[Cells]) -> list[Cells]:
        """From a row for each value to a row for each class or factor."""
        if not (across := self.shape.across):
            return list(rows)
        names = {each.stands_for: each.name for each in self.headings}
        value, wide = self.shape.columns[-1].name, dict[tuple[str, ...], Cells]()
        for row in rows:
            cells = wide.setdefault(tuple(row[h.name] for h in self.headings if h.is_key), {})
            cells |= {
                name: text for name, text in row.items() if text and name not in (across, value)
            }
            cells[names[row[across]]] = row[value]
        return list(wide.values())

    def lengthened(self, lines: Sequence[Line]) -> Sequence[Line]:
        """The other way, with each cell knowing where it came from. Long rows pass as they are."""
        if not (self.shape.across and lines) or self.shape.across in map(folded, lines[0][1]):
            return lines
        (top, names), spread = lines[0], {}
        for at, name in enumerate(names):
            if (heading := self.heading(name)) and heading.stands_for:
                if fault := unit_fault(heading.column, name_and_unit(name)[1]):
                    raise unreadable(Place(self.shape.title, top, at + 1, name), fault)
                spread[at] = heading.stands_for
        fixed = [at for at in range(len(names)) if at not in spread]
        head = [*(names[at] for at in fixed), self.shape.across, self.shape.columns[-1].name]
        return [(top, head), *self._long_rows(lines, fixed, spread)]

    def _long_rows(
        self, lines: Sequence[Line], fixed: Sequence[int], spread: Mapping[int, str]
    ) -> Iterator[Line]:
        names = lines[0][1]
        for number, given in (each for each in lines[1:] if not is_furniture(each[1], names)):
            for at, cell in enumerate(given[len(names) :], len(names) + 1):
                if cell:
                    raise ReadError([stray(Place(self.shape.title, number, at), cell)])
            cells = [*given, *[""] * len(names)]
            own: list[str] = [Cell(cells[at], origin=(number, at + 1)) for at in fixed]
            for at in (each for each in spread if cells[each]):
                moved = (Cell(text, origin=(number, at + 1)) for text in (spread[at], cells[at]))
                yield number, [*own, *moved]

    def text(self, rows: Sequence[Cells], shown: Iterable[str] = ()) -> str:
        used = {*shown, *(name for row in rows for name, text in row.items() if text)}
        names = [each.name for each in self.headings if each.name in used or not each.is_optional]
        buffer = io.StringIO()
        writer = csv.writer(buffer, delimiter="\t", lineterminator="\n")
        writer.writerows([names, *([row.get(name, "") for name in names] for row in rows)])
        return buffer.getvalue()

    def read(self, text: str) -> tuple[list[str], list[Cells]]:
        """The names that head what `text` wrote, and its rows."""
        (_, names), *lines = pasted_lines(self.shape.title, text) or [(1, [])]
        return names, [dict(zip(names, cells, strict=False)) for _, cells in lines]
