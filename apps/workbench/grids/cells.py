"""A grid's headings and cells, from what people type to what the reader of files takes."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from apps.core.typing_in import without_unit
from apps.tables.cells import Cell, Line
from apps.tables.columns import Column, Dialect
from apps.tables.errors import Fault, Place
from apps.tables.headings import column_for, name_and_unit
from apps.workbench.grids.sheet import Sheet


@dataclass(slots=True)
class CellReader:
    """`faults` gathers the numbers that were typed in another unit than their own."""

    sheet: Sheet
    columns: Sequence[Column]
    model: Any
    class_code: Callable[[str], str]
    faults: list[Fault] = field(default_factory=list)

    def plain(self, lines: Sequence[Line]) -> Iterator[Line]:
        """The first line has the headings."""
        typed = lines[0][1] if lines else []
        names = [self._name(each) for each in typed]
        columns = [column_for(name, self.columns)[0] for name in names]
        for number, cells in lines:
            yield number, names if cells == typed else self._row(number, cells, columns)

    def _name(self, text: str) -> str:
        heading = self.sheet.heading(text)
        if column_for(text, self.columns)[0] or heading is None or heading.stands_for:
            return text
        unit = name_and_unit(text)[1]
        return f"{heading.name} ({unit})" if unit else heading.name

    def _row(self, number: int, cells: list[str], columns: Sequence[Column | None]) -> list[str]:
        filled = [(at, c) for at, c in enumerate(columns[: len(cells)]) if c and cells[at]]
        row, choices = list(cells), dict[str, str]()
        for at, column in (each for each in filled if each[1].kind == "choice"):
            with suppress(ValueError):  # the reader will say so
                choices[column.key] = column.parse(cells[at], Dialect())
        row_unit = self.model.row_unit(choices)
        for at, column in filled:
            origin = getattr(cells[at], "origin", None)
            try:
                text = self._cell(cells[at], column, row_unit)
            except ValueError as error:
                line, position = origin or (number, at + 1)
                place = Place(self.sheet.shape.title, line, position, column.name)
                self.faults.append(Fault(place, str(error)))
                text = "0"  # so that it is reported once
            if text != cells[at]:
                row[at] = Cell(text, origin=origin)
        return row

    def _cell(self, text: str, column: Column, row_unit: str) -> str:
        if column.kind in ("number", "percent"):
            own = self.model._meta.get_field(column.key).unit
            return without_unit(text, row_unit if column.key in self.model.in_row_unit else own)
        if column.key == "rate_class" and column.kind == "words":
            return self._classes(text)
        return text

    def _classes(self, text: str) -> str:
        """A name may hold spaces or commas, which also come between codes."""
        if (code := self.class_code(text)) != text:
            return code
        return " ".join(self.class_code(each.strip()) for each in re.split("[,;]", text))
