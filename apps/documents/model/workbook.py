"""Writing the model. Text is always written as text, and every formula carries its value."""

import io
from collections.abc import Sequence
from datetime import datetime, time
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from apps.documents.model.formulas import Address, Translator, number_format, quoted
from apps.documents.model.layout import HEADING_ROW, VALUE_COLUMN, WORKINGS, lay_out
from apps.documents.parts.tables import draw
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.result import SECTIONS, Schedule

_LETTER = 1
_INPUT = {"font_color": "#0000FF", "bg_color": "#FFF8DC", "border": 1, "border_color": "#D9CFA0"}
_HEADING = {"bold": True, "bg_color": "#E9EDF1", "text_wrap": True, "valign": "bottom", "bottom": 1}
_ROW_STYLES: dict[str, dict[str, Any]] = {
    "subtotal": {"bold": True},
    "total": {"bold": True, "top": 1},
}
_SOFT = {"font_color": "#55626E"}


def model_xlsx(subject: Subject) -> bytes:
    return _Writer(subject).write()


class _Writer:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._result = subject, subject.result
        self._layout = lay_out(subject.result)
        self._translator = Translator(self._layout.homes, self._layout.names)
        self._content = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._formats: dict[frozenset[Any], Any] = {}

    def write(self) -> bytes:
        layout, filing = self._layout, self._subject.case.filing
        self._about()
        for name, figures in layout.inputs.items():
            self._list(
                name, "Change a shaded cell, and everything that depends on it moves.", figures
            )
        for name, schedule in layout.schedules.items():
            self._schedule(name, schedule)
        self._list(WORKINGS, "Steps that no schedule shows.", layout.workings)
        self._figures()
        for key, name in layout.names.items():
            sheet, row, column = layout.homes[key]
            self._book.define_name(
                name, f"={quoted(sheet)}!{xl_rowcol_to_cell(row, column, True, True)}"
            )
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

    def _sheet(
        self, name: str, columns: Sequence[tuple[str, float, bool]], heading_row: int = HEADING_ROW
    ) -> Any:
        """`columns` are each a heading, a width, and whether it is of numbers."""
        sheet = self._book.add_worksheet(name)
        for index, (heading, width, numeric) in enumerate(columns):
            sheet.set_column(index, index, width)
            sheet.write_string(
                heading_row,
                index,
                heading,
                self._format(**_HEADING, align="right" if numeric else "left"),
            )
        sheet.freeze_panes(heading_row + 1, 1)
        sheet.hide_gridlines(2)
        sheet.set_paper(_LETTER)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(heading_row)
        sheet.set_header(f"&L{self._subject.case.filing.docket}&R{self._subject.mark}")
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def _title(self, sheet: Any, title: str, explanation: str) -> None:
        sheet.write_string(0, 0, title, self._format(bold=True, font_size=13, font_color="#14354D"))
        sheet.write_string(1, 0, explanation, self._format(**_SOFT))

    def _number(
        self, sheet: Any, row: int, column: int, figure: Figure, *, dash: bool = False, **style: Any
    ) -> None:
        style["num_format"], value = number_format(figure, dash_for_zero=dash), float(figure.number)
        if self._layout.homes[figure.key] != Address(sheet.name, row, column):
            text = self._translator.reference(figure.key, sheet.name)
        elif figure.formula is not None:
            text = self._translator.expression(figure.formula, sheet.name)
        else:
            sheet.write_number(row, column, value, self._format(**style, **_INPUT))
            return
        sheet.write_formula(row, column, f"={text}", self._format(**style), value)

    def _about(self) -> None:
        area, filing, layout = self._subject.case.data.area, self._subject.case.filing, self._layout
        sheet = self._sheet("Contents", [("Sheet", 36, False), ("What it holds", 90, False)], 7)
        self._title(sheet, f"{filing.docket}: {filing.title}", f"{area.utility} – {area.name}")
        for row, text in enumerate(
            [
                f"{self._subject.mark}. Rates effective {long_date(filing.effective)}. "
                f"{area.disclaimer}",
                "Blue on yellow is an input. Every other number is a formula; there are no macros.",
                "Percentages are typed as 3.3, not 0.033. Dates, rules and notes are as filed.",
                "ROUND is applied twice so that an exact half always rounds away from zero.",
            ],
            2,
        ):
            sheet.write_string(row, 0, text)
        contents = dict.fromkeys(layout.inputs, "Inputs")
        contents |= {n: f"{SECTIONS[s.section]}: {s.title}" for n, s in layout.schedules.items()}
        contents |= {
            WORKINGS: "Steps that no schedule shows",
            "Figures": "Every figure, by its key",
        }
        link = self._format(font_color="#1B5E8C", underline=1)
        for row, (name, text) in enumerate(contents.items(), 8):
            sheet.write_url(row, 0, f"internal:{quoted(name)}!A1", link, name)
            sheet.write_string(row, 1, text)

    def _list(self, name: str, explanation: str, figures: Sequence[Figure]) -> None:
        width = min(max((len(figure.label) for figure in figures), default=20), 95)
        sheet = self._sheet(
            name,
            [("Item", width, False), ("Value", 18, True), ("Unit", 16, False), ("Key", 56, False)],
        )
        self._title(sheet, name, explanation)
        if name in self._layout.inputs:
            sheet.set_tab_color("#E0B000")
        for row, figure in enumerate(figures, HEADING_ROW + 1):
            sheet.write_string(row, 0, figure.label)
            self._number(sheet, row, VALUE_COLUMN, figure)
            sheet.write_string(row, 2, unit_sign(figure.unit), self._format(indent=1))
            sheet.write_string(row, 3, figure.key, self._format(**_SOFT))

    def _schedule(self, name: str, schedule: Schedule) -> None:
        table, columns = draw(schedule, self._result), []
        for index, column in enumerate(table.columns):
            longest = max((len(row.cells[index].text) for row in table.rows), default=0)
            columns.append((column.text, min(max(longest + 4, 13), 70), column.numeric))
        sheet = self._sheet(name, columns)
        sheet.set_row(
            HEADING_ROW, 46 if any(len(text) > 2 * width - 4 for text, width, _ in columns) else 31
        )
        self._title(sheet, schedule.title, SECTIONS[schedule.section])
        for row, line in enumerate(schedule.rows, HEADING_ROW + 1):
            style = _ROW_STYLES.get(line.style, {})
            for index, cell in enumerate(line.cells):
                if cell.figure:
                    self._number(
                        sheet,
                        row,
                        index,
                        self._result.figures[cell.figure],
                        dash=bool(cell.text),
                        **style,
                    )
                else:
                    align = "right" if table.columns[index].numeric else "left"
                    sheet.write_string(row, index, cell.text, self._format(**style, align=align))
        for row, note in enumerate(schedule.notes, HEADING_ROW + len(schedule.rows) + 2):
            sheet.write_string(row, 0, note, self._format(**_SOFT))

    def _figures(self) -> None:
        sheet = self._sheet(
            "Figures", [("Key", 60, False), ("Value", 18, True), ("Figure", 90, False)], 0
        )
        for row, key in enumerate(self._result.computed, 1):
            sheet.write_string(row, 0, key)
            self._number(sheet, row, 1, self._result.figures[key])
            sheet.write_string(row, 2, self._result.figures[key].label, self._format(indent=1))
