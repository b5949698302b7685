import io
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from apps.folders.layout import TABLES
from apps.ratemaking.dates import Month
from apps.tables.errors import ReadError
from apps.tables.reader import read_table
from apps.tables.workbook import write_workbook


def book(**sheets):
    """A cell given as a pair is a value and its number format."""
    workbook, buffer = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells, 1):
                value, shown = cell if isinstance(cell, tuple) else (cell, None)
                written = sheet.cell(row, column, value)
                written.number_format = shown or written.number_format
    workbook.save(buffer)
    return buffer.getvalue()


def read(table, content):
    content = content.encode() if isinstance(content, str) else content
    return [row.values for row in read_table("f", content, TABLES[table].columns, sheet=table)]


def refusal(table, content):
    with pytest.raises(ReadError) as error:
        read(table, content)
    return str(error.value)


def test_a_workbook_reads_as_the_clean_file_does():
    rows = [
        ["Ledger, as at year end"],
        [],
        ["Amount ($)", "ACCOUNT", "Month", "Part"],
        [(0.1 + 0.2, "#,##0.00"), (17, "00000"), date(2017, 1, 31), "Principal"],
        [1.234, "a", "Jan-17", "interest"],
        ["(1 234,50)", "a", 42766, "interest"],
        [None, "Total"],
    ]
    clean = "account,month,part,amount\n00017,2017-01,principal,0.30\n"
    clean += "a,2017-01,interest,1.234\na,2017-01,interest,-1234.50"
    found = read("ledger", book(Notes=[["Read me"]], Sheet2=rows))
    assert [sorted(map(repr, each.items())) for each in found] == [
        sorted(map(repr, each.items())) for each in read("ledger", clean)
    ]


def test_a_percentage_is_read_as_it_is_shown():
    [row] = read("interest", book(S=[["from", "percent"], ["2017 Q1", (0.011, "0.00%")]]))
    assert str(row["percent"]) == "1.10"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (book(S=[["from", "percent"], ["2017-01", "=1+1"]]), "row 2, column 2: This formula"),
        (book(S=[["from", "percent"], ["2017-01", "#DIV/0!"]]), "row 2, column 2 (percent)"),
        (book(A=[["from", "percent"]], B=[["from", "percent"]]), "sheets A and B could each"),
        (book(S=[["from", "percent"]])[:300], "not a workbook that can be read"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "old .xls"),
    ],
    ids=["formula", "error", "two sheets", "cut short", "xls"],
)
def test_a_workbook_that_cannot_be_trusted_is_refused(content, message):
    assert message in refusal("interest", content)


def test_a_workbook_that_unzips_too_large_is_not_opened():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(100_000_001))
    assert "100 MB at most" in refusal("interest", buffer.getvalue())


def test_a_written_workbook_keeps_text_and_every_digit():
    amounts = Decimal("-1.50"), Decimal("0.12345678901234567891"), Decimal("1000")
    rows = [["007", Month(2017, 1), "principal", amount, "=SUM(A1)"] for amount in amounts]
    content = write_workbook("ledger", ["account", "month", "part", "amount", "memo"], rows)
    assert openpyxl.load_workbook(io.BytesIO(content)).active["E2"].data_type == "s"
    found = [
        (each["account"], str(each["amount"]), each["memo"]) for each in read("ledger", content)
    ]
    assert found == [("007", str(amount), "=SUM(A1)") for amount in amounts]
