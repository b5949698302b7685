"""Writing the model. Text is always written as text, and every formula carries its value."""

import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, time
from functools import partial
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from apps.documents.model.formulas import Address, Translator, number_format, quoted
from apps.documents.model.layout import Placed, Sheet, lay_out
from apps.documents.parts.tables import Table, draw
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.figures import Figure, Formula
from apps.ratemaking.graph.formulas import evaluate
from apps.ratemaking.result import Cell

_CONTENTS, _FIGURES = "Contents", "Figures"
_LETTER, _WIDTH, _NAVY = 1, 16, "#14354D"
_LINK = {"font_color": "#1B5E8C", "underline": 1}
_INPUT = {"font_color": "#0000FF", "bg_color": "#FFF8DC", "border": 1, "border_color": "#D9CFA0"}
_HEADING = {"bold": True, "bg_color": "#E9EDF1", "text_wrap": True, "valign": "bottom", "bottom": 1}
_ROW_STYLES: dict[str, dict[str, Any]] = {
    "heading": {"bold": True},
    "subtotal": {"bold": True},
    "total": {"bold": True, "top": 1},
}
_SOFT = {"font_color": "#55626E"}

_Shown = Mapping[str, list[tuple[str, Address]]]  # a table's figures and cells, by their origin


def model_xlsx(subject: Subject) -> bytes:
    return _Writer(subject).write()


class _Writer:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._result = subject, subject.result
        self._layout = lay_out(subject.case.data, subject.result)
        self._content = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._formats: dict[frozenset[Any], Any] = {}
        self._rank = {key: at for at, key in enumerate(self._result.figures)}
        self._parts: list[tuple[Figure, Formula]] = []  # of the sheet's long formulas
        self._parts_at = Address("", 0, 0)

    def write(self) -> bytes:
        layout, filing = self._layout, self._subject.case.filing
        self._contents()
        for sheet in layout.sheets:
            self._tables(sheet)
        self._figures()
        for key, name in layout.names.items():
            on, row, column = layout.homes[key]
            cell = xl_rowcol_to_cell(row, column, True, True)
            self._book.define_name(name, f"={quoted(on)}!{cell}")
        created = datetime.combine(filing.filed or filing.effective, time())
        author = self._subject.case.data.area.utility
        self._book.set_properties(
            {"title": f"Model, {filing.docket}", "author": author, "created": created}
        )
        self._book.close()
        return self._content.getvalue()

    def _format(self, **properties: Any) -> Any:
        key = frozenset(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def _sheet(self, name: str, widths: Sequence[float]) -> Any:
        sheet = self._book.add_worksheet(name)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        sheet.freeze_panes(1, 1)
        sheet.hide_gridlines(2)
        sheet.set_paper(_LETTER)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_header(f"&L{self._subject.case.filing.docket}&R{self._subject.mark}")
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def _title(self, sheet: Any, title: str, explanation: str) -> None:
        sheet.write_string(0, 0, title, self._format(bold=True, font_size=13, font_color=_NAVY))
        sheet.write_string(1, 0, explanation, self._format(**_SOFT))

    def _headings(self, sheet: Any, row: int, columns: Iterable[tuple[str, bool]]) -> None:
        for index, (heading, is_numeric) in enumerate(columns):
            style = self._format(**_HEADING, align="right" if is_numeric else "left")
            sheet.write_string(row, index, heading, style)

    def _contents(self) -> None:
        area, filing = self._subject.case.data.area, self._subject.case.filing
        sheet, link = self._sheet(_CONTENTS, (24, 100)), self._format(**_LINK)
        self._title(sheet, f"{filing.docket}: {filing.title}", f"{area.utility} – {area.name}")
        lines = [
            f"{self._subject.mark}. Rates effective {long_date(filing.effective)}.",
            area.disclaimer,
            "Blue on yellow is an input. Every other number is a formula; there are no macros.",
            "The sheets follow the method, and each reads only itself and those before it.",
            "Percentages are typed as percentages, not as fractions. Dates and rules are as filed.",
            "ROUND is applied twice so that an exact half always rounds away from zero.",
        ]
        for row, text in enumerate(lines, 2):
            sheet.write_string(row, 0, text)
        self._headings(sheet, row := len(lines) + 3, [("Sheet", False), ("What it holds", False)])
        for each in (*self._layout.sheets, Sheet(_FIGURES, "Every figure, by its key")):
            sheet.write_url(row := row + 1, 0, f"internal:{quoted(each.name)}!A1", link, each.name)
            sheet.write_string(
                row, 1, "Inputs" if each.is_input else each.about, self._format(bold=True)
            )
            for table in (t for t in each.tables if t.schedule.title):
                target = f"internal:{quoted(each.name)}!A{table.top + 1}"
                sheet.write_url(row := row + 1, 1, target, link, table.schedule.title)

    def _tables(self, own: Sheet) -> None:
        drawn = [draw(each.schedule, self._result) for each in own.tables]
        widths = [_WIDTH] * max(len(each.columns) for each in drawn)
        for row in (row for table in drawn for row in table.rows if row.style != "heading"):
            for at, cell in enumerate(row.cells[:-1]):
                widths[at] = max(widths[at], min(len(cell.text) + 2, 32 if at else 75))
        sheet = self._sheet(own.name, widths)
        self._title(sheet, own.name, own.about)
        sheet.write_url(0, 1, f"internal:{_CONTENTS}!A1", self._format(**_LINK), _CONTENTS)
        if own.is_input:
            sheet.set_tab_color("#E0B000")
        self._parts, self._parts_at = [], Address(own.name, own.next_row + 2, 1)
        for placed, table in zip(own.tables, drawn, strict=True):
            self._table(sheet, placed, table)
        if self._parts:
            self._write_parts(sheet)

    def _table(self, sheet: Any, placed: Placed, table: Table) -> None:
        schedule, top = placed.schedule, placed.top
        sheet.write_string(top, 0, schedule.title, self._format(bold=True, font_color=_NAVY))
        self._headings(sheet, top + 1, ((each.text, each.numeric) for each in table.columns))
        longest = max(len(each.text) for each in table.columns[1:])
        sheet.set_row(top + 1, 15 * (1 + longest // (_WIDTH - 1)) + 1)
        shown: dict[str, list[tuple[str, Address]]] = {}
        for row, column, key in placed.cells:
            shown.setdefault(self._origin(key), []).append((key, Address(sheet.name, row, column)))
        for row, line in enumerate(schedule.rows, top + 2):
            style = _ROW_STYLES.get(line.style, {})
            for column, cell in enumerate(line.cells):
                if cell.figure:
                    self._number(sheet, Address(sheet.name, row, column), cell, shown, style)
                elif cell.text:
                    align = "right" if table.columns[column].numeric else "left"
                    look = self._format(
                        **style, align=align, indent=int(column and align == "left")
                    )
                    sheet.write_string(row, column, cell.text, look)
        for row, note in enumerate(schedule.notes, top + 2 + len(schedule.rows)):
            sheet.write_string(row, 0, note, self._format(**_SOFT))

    def _origin(self, key: str) -> str:
        """The figure that this one is only another name for."""
        while isinstance(formula := self._result.figures[key].formula, str):
            key = formula
        return key

    def _number(
        self, sheet: Any, at: Address, cell: Cell, shown: _Shown, style: dict[str, Any]
    ) -> None:
        figure = self._result.figures[cell.figure]
        style = style | {
            "num_format": number_format(figure, cell.places, dash_for_zero=bool(cell.text))
        }
        is_home = self._layout.homes[figure.key] == at
        if is_home and figure.formula is None:
            sheet.write_number(*at[1:], float(figure.number), self._format(**style, **_INPUT))
            return

        formula = figure.formula if is_home and figure.formula is not None else figure.key
        near = partial(self._near, at, figure, shown if is_home else {})
        text = self._translator(at, figure, near).formula(formula)
        sheet.write_formula(*at[1:], text, self._format(**style), float(figure.number))

    def _near(self, at: Address, figure: Figure, shown: _Shown, key: str) -> Address | None:
        """The table's nearest cell with the number of `key`, for `figure` to read."""
        # A mere name for another figure reads only an earlier name, so that no two read each other.
        is_name = isinstance(figure.formula, str)
        cells = [
            address
            for other, address in shown.get(self._origin(key), ())
            if not is_name or self._rank[other] < self._rank[figure.key]
        ]
        # A rate that does not change stands in its row twice.
        side = 1 if figure.key.endswith(("/before", "/current")) else -1

        def distance(cell: Address) -> tuple[bool, int, int]:
            is_in_line = cell.column == at.column or cell.row == at.row
            return not is_in_line, abs(cell.row - at.row), cell.column * side

        return min(cells, key=distance, default=None)

    def _translator(
        self, at: Address, figure: Figure, near: Callable[[str], Address | None]
    ) -> Translator:
        def spill(formula: Formula) -> Address:
            self._parts.append((figure, formula))
            return self._parts_at._replace(row=self._parts_at.row + len(self._parts) - 1)

        return Translator(at, self._layout.homes, self._layout.names, near, spill)

    def _write_parts(self, sheet: Any) -> None:
        name, top, column = self._parts_at
        sheet.write_string(
            top - 2, 0, "Parts of long formulas", self._format(bold=True, font_color=_NAVY)
        )
        self._headings(sheet, top - 1, [("Part of", False), ("Value", True)])
        for row, (figure, formula) in enumerate(self._parts, top):  # a part may add more
            text = self._translator(Address(name, row, column), figure, lambda _: None).formula(
                formula
            )
            value = float(evaluate(formula, self._result.figures))
            sheet.write_string(row, 0, figure.label)
            sheet.write_formula(
                row, column, text, self._format(num_format=number_format(figure)), value
            )

    def _figures(self) -> None:
        sheet = self._sheet(_FIGURES, (60, 18, 90))
        self._headings(sheet, 0, [("Key", False), ("Value", True), ("Figure", False)])
        for row, key in enumerate(self._result.computed, 1):
            sheet.write_string(row, 0, key)
            self._number(sheet, Address(_FIGURES, row, 1), Cell(figure=key), {}, {})
            sheet.write_string(row, 2, self._result.figures[key].label, self._format(indent=1))
