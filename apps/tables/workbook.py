"""Excel workbooks as lines of text, and tables as workbooks.

The two libraries are imported on first use, since they would slow every command's start.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from apps.ratemaking.graph.display import listed, plain
from apps.tables.cells import MAX_COLUMNS, MAX_ROWS, Cell, Line, too_many_columns, too_many_rows
from apps.tables.columns import folded
from apps.tables.errors import Place, ReadError, unreadable
from apps.tables.formats import shown_by
from apps.tables.text import CONTROL, normalized

MAX_UNZIPPED = 100_000_000
EXCEL_ROWS = 1_048_576
DIGITS = 15  # all that Excel keeps of a number

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ROW = re.compile(rb'<row r="(\d+)"')
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^]]*]|[_*].')
_ESCAPE = re.compile(r"_x(00(?:0[9AD]|5F))_", re.IGNORECASE)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _OLD_EXCEL))


def sheet_like(
    file: str,
    data: bytes,
    wanted: str,
    likeness: Callable[[Sequence[Line]], int],
    max_rows: int = MAX_ROWS,
) -> tuple[str, list[Line], list[str]]:
    """The sheet named `wanted`, or else the one most like it.

    It comes after the name to report it by, and before any other sheets that are as like it.
    """
    sheets = _sheets(file, data, max_rows)
    names = [name for name in sheets if folded(name) == folded(wanted)]
    scores = {name: likeness(lines) for name, lines in sheets.items()}
    names = names or [name for name, score in scores.items() if score == max(scores.values())]
    if len(names) > 1 and scores[names[0]]:
        message = (
            f"The sheets {listed(names)} could each be this table. Name the right one {wanted}, "
            "or hide the others."
        )
        raise unreadable(Place(file), message)
    if not names:
        raise unreadable(Place(file), "This workbook has no visible sheet.")
    [chosen, *_] = names
    rivals = [name for name in sheets if name != chosen and scores[name] >= scores[chosen]]
    return f"{file}, sheet {chosen}" if len(sheets) > 1 else file, sheets[chosen], rivals


def _sheets(file: str, data: bytes, max_rows: int) -> dict[str, list[Line]]:
    """Each visible sheet's lines, by its name."""
    if data.startswith(_OLD_EXCEL):
        message = "This workbook is an old .xls, or has a password. Save it as a plain .xlsx."
        raise unreadable(Place(file), message)
    try:
        has_formulas = _survey(file, data, max_rows)
        with warnings.catch_warnings(action="ignore"):  # of features that are of no use here
            if has_formulas:
                for both in zip(_visible(data), _visible(data, formulas=True), strict=True):
                    _check_formulas(file, *both)
            return {each.title: list(_lines(file, each, max_rows)) for each in _visible(data)}
    except ReadError:
        raise
    except Exception as error:  # openpyxl has no one error for a damaged file
        raise unreadable(
            Place(file), "This is not a workbook that can be read. Save it again as .xlsx."
        ) from error


def _survey(file: str, data: bytes, max_rows: int) -> bool:
    """Refuse what is too large without parsing it, and say whether there may be formulas."""
    has_formulas = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED:
            message = f"A workbook may unzip to {MAX_UNZIPPED // 1_000_000} MB at most."
            raise unreadable(Place(file), message)
        for xml in (archive.read(name) for name in archive.namelist() if name.endswith(".xml")):
            has_formulas |= any(tag in xml for tag in (b"</f>", b":f>", b"<f "))
            last_value = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
            last_row = _ROW.match(xml, max(xml.rfind(b"<row ", 0, last_value), 0))
            if last_row and int(last_row[1]) > max_rows:
                raise too_many_rows(file, max_rows)
    return has_formulas


def _visible(data: bytes, *, formulas: bool = False) -> Iterator[Any]:
    import openpyxl

    book = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False
    )
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # some programs write them wrongly
            yield sheet


def _check_formulas(file: str, values: Any, formulas: Any) -> None:
    for cells, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        for cell, formula in zip(cells, written, strict=True):
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                message = (
                    f"This formula in the sheet {values.title} has no saved value. Open the "
                    "workbook in Excel and save it."
                )
                raise unreadable(Place(file, formula.row, formula.column), message)


def _lines(file: str, sheet: Any, max_rows: int) -> Iterator[Line]:
    for number, cells in enumerate(sheet.iter_rows(), 1):
        texts = [_text(cell) for cell in cells]
        for column, text in enumerate(texts, 1):
            if CONTROL.search(text):
                place = Place(file, number, column)
                raise unreadable(place, "This cell holds a control character.")
        if number > EXCEL_ROWS or (number > max_rows and any(texts)):
            raise too_many_rows(file, max_rows)
        if any(texts[MAX_COLUMNS:]):
            raise too_many_columns(Place(file, number))
        if any(texts):
            yield number, texts[:MAX_COLUMNS]


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = Decimal(value if isinstance(value, int) else f"{value:.{DIGITS}g}")
        units, power = shown_by(shown := cell.number_format or "")
        return Cell(_number(number, shown), is_number=True, units=units, shown_power=power)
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
    import xlsxwriter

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
