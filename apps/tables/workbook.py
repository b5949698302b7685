"""Excel workbooks as lines of text, and tables as workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import openpyxl
import xlsxwriter

from apps.ratemaking.display import plain
from apps.tables.cells import MAX_ROWS, Cell, Line
from apps.tables.errors import Place, ReadError, unreadable
from apps.tables.text import CONTROL, normalized

MAX_UNZIPPED = 100_000_000
MAX_COLUMNS = 500
DIGITS = 15  # all that Excel keeps of a number

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^]]*]|[_*].')
_ESCAPE = re.compile(r"_x(00(?:0[9AD]|5F))_", re.IGNORECASE)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _OLD_EXCEL))


def sheets(file: str, data: bytes) -> dict[str, list[Line]]:
    """Each visible sheet's lines, by its name."""
    if data.startswith(_OLD_EXCEL):
        message = "This workbook is an old .xls, or has a password. Save it as a plain .xlsx."
        raise unreadable(Place(file), message)
    try:
        _check_size(file, data)
        with warnings.catch_warnings(action="ignore"):  # of features that are of no use here
            values, formulas = (
                openpyxl.load_workbook(
                    io.BytesIO(data), read_only=True, data_only=only, keep_links=False
                )
                for only in (True, False)
            )
            visible = (sheet for sheet in values.worksheets if sheet.sheet_state == "visible")
            return {each.title: list(_lines(file, each, formulas[each.title])) for each in visible}
    except ReadError:
        raise
    except Exception as error:  # openpyxl has no one error for a damaged file
        raise unreadable(
            Place(file), "This is not a workbook that can be read. Save it again as .xlsx."
        ) from error


def _check_size(file: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED:
            message = f"A workbook may unzip to {MAX_UNZIPPED // 1_000_000} MB at most."
            raise unreadable(Place(file), message)


def _lines(file: str, sheet: Any, formulas: Any) -> Iterator[Line]:
    for each in (sheet, formulas):
        each.reset_dimensions()  # some programs write them wrongly
    for number, (cells, written) in enumerate(
        zip(sheet.iter_rows(), formulas.iter_rows(), strict=True), 1
    ):
        texts = [_text(cell) for cell in cells]
        for column, (cell, formula) in enumerate(zip(cells, written, strict=True), 1):
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                message = (
                    f"This formula in the sheet {sheet.title} has no saved value. Open the "
                    "workbook in Excel and save it."
                )
                raise unreadable(Place(file, number, column), message)
            if CONTROL.search(texts[column - 1]):
                raise unreadable(
                    Place(file, number, column), "This cell holds a control character."
                )
        if any(texts):
            if number > MAX_ROWS or any(texts[MAX_COLUMNS:]):
                message = f"A table may have {MAX_ROWS:,} rows and {MAX_COLUMNS} columns at most."
                raise unreadable(Place(file, number), message)
            yield number, texts[:MAX_COLUMNS]


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Cell(
            _number(Decimal(f"{value:.{DIGITS}g}"), cell.number_format or ""), is_number=True
        )
    text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), "" if value is None else str(value))
    return "\n".join(normalized(text).splitlines()).strip()


def _number(number: Decimal, number_format: str) -> str:
    """Every digit that the cell holds, with the zeros and the per cent sign that it shows."""
    pattern = _LITERALS.sub("", number_format).partition(";")[0]
    sign = "%" if "%" in pattern else ""
    whole, _, fraction = plain(number.scaleb(2) if sign else number).partition(".")
    if re.fullmatch("0+", pattern):
        whole = whole.zfill(len(pattern))
    zeros = re.search(r"\.(0+)", pattern)
    fraction = fraction.ljust(len(zeros[1]) if zeros else 0, "0")
    return f"{whole}{'.' if fraction else ''}{fraction}{sign}"


def write_workbook(name: str, headings: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    """Text stays text, and so does a number that Excel could not hold exactly."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet(name)
        formats = [
            book.add_format({"num_format": f"0.{'0' * n}".rstrip(".")}) for n in range(DIGITS + 1)
        ]
        as_date = book.add_format({"num_format": "yyyy-mm-dd"})
        sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                text = _as_text(value)
                if (
                    isinstance(value, Decimal | int)
                    and len(text.lstrip("-").replace(".", "")) <= DIGITS
                ):
                    sheet.write_number(row, column, value, formats[len(text.partition(".")[2])])
                elif isinstance(value, date):
                    sheet.write_datetime(row, column, value, as_date)
                elif text:
                    sheet.write_string(row, column, text)
        sheet.freeze_panes(1, 0)
        sheet.autofit(400)
    return buffer.getvalue()


def _as_text(value: object) -> str:
    if isinstance(value, Decimal):
        return plain(value)
    return " ".join(value) if isinstance(value, tuple) else "" if value is None else str(value)
