from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.ratemaking.dates import Month
from apps.tables.columns import Column
from apps.tables.dates import parse_date, parse_month
from apps.tables.errors import ReadError
from apps.tables.numbers import parse_number
from apps.tables.reader import read_table
from apps.tables.writer import encode, write_table
from tests.support.areas import D

COLUMNS = [
    Column("memo"),
    Column("month", "month", required=True),
    Column("amount", "number", required=True, units=("$",)),
]
CLEAN = "memo,month,amount\nCafé,2017-01,1234.50\n007,2017-02,-1.7172\n"
EXPECTED = [
    {"memo": "Café", "month": Month(2017, 1), "amount": D("1234.50")},
    {"memo": "007", "month": Month(2017, 2), "amount": D("-1.7172")},
]


def read(data):
    data = data.encode() if isinstance(data, str) else data
    return [row.values for row in read_table("t.csv", data, COLUMNS)]


@pytest.mark.parametrize(
    "saved",
    [
        *(CLEAN.encode(each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("amount", "amount,Remarks,# checked").replace(".50", ".50,fine,yes"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Ledger for 2017,,\n\n" + CLEAN.replace("\n007", "\n,,\n007") + "Total,,1232.78\n",
        'Amount ($), MONTH ,Memo,\n"$1,234.50",Jan-17,Café,\n(1.7172),February 2017,007,\n',
        "memo;month;amount\nCafé;31/01/2017;1 234,50 $\n007;01/02/2017;−1,7172\n",
        "memo,month,amount\nCafé,1/31/2017,1234.5\n007,42767,-1.7172000000000001\n",
    ],
)
def test_a_file_as_people_save_it_reads_like_the_clean_one(saved):
    assert read(saved) == EXPECTED


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        (CLEAN.replace("1234.50", "12x"), r'row 2, column 3 \(amount\): "12x" is not a number'),
        (CLEAN.replace("1234.50", "1,234.50"), "row 2, column 4: .* under no heading"),
        (CLEAN.replace("1234.50", ""), "row 2, column 3 .* cannot be empty"),
        (CLEAN.replace("1234.50", "NaN"), "not a number"),
        (CLEAN.replace("1234.50", "1e400"), "too many digits"),
        (CLEAN.replace("2017-02", "2017-13"), "row 3, column 2 .* not a month"),
        (CLEAN.replace("2017-02", "01/02/2017"), "could be 2017-02-01 or 2017-01-02"),
        ("memo;month;amount\n;2017-01;1,234", "could be 1234 or 1.234"),
        (CLEAN.replace("amount", "amuont"), 'row 1, column 3 .*Did you mean "amount"'),
        (CLEAN.replace("amount", "amount ($000)"), r"must be in \$, not \$000"),
        (CLEAN.replace("memo", "month"), "here twice"),
        (CLEAN.replace("Café", '"Café'), "row 2, column 1: A quotation mark opens here"),
        (CLEAN.replace("007", "0\x007"), "row 3: There is a control character"),
        (CLEAN.encode() + b"\xff,2017-03,1", "row 4: The text here is damaged"),
        (CLEAN.replace("Café", "Вода").encode("cp1251"), "row 2: .* another encoding"),
        ("", "file is empty"),
        ("1,2,3\n", "no heading row"),
        (b"PK\x03\x04...", "not a workbook"),
    ],
)
def test_a_fault_is_named_with_its_place(saved, message):
    with pytest.raises(ReadError, match=message):
        read(saved)


def test_every_fault_is_reported_at_once():
    with pytest.raises(ReadError) as error:
        read("month,amount\nx,y\nz,1\n")
    assert [(f.place.row, f.place.column) for f in error.value.faults] == [(2, 1), (2, 2), (3, 1)]


def test_a_dash_is_zero_and_a_decimal_comma_is_not_taken_for_thousands():
    assert parse_number("–") == 0
    with pytest.raises(ValueError, match="point for decimals"):
        parse_number("3,7")


@pytest.mark.parametrize(
    "text",
    ["2017-01-31", "2017/1/31", "31-Jan-17", "January 31, 2017", "20170131", "2017-01-31 00:00:00"],
)
def test_a_date_has_many_spellings(text):
    assert (parse_date(text), parse_month(text)) == (date(2017, 1, 31), Month(2017, 1))


@pytest.mark.parametrize("memo", ["=1+1", "+1", "-x", "@SUM(A1)", "'=1", "m³"])
def test_text_is_never_written_as_a_formula_and_reads_back_the_same(memo):
    text = write_table(["memo", "month", "amount"], [[memo, Month(2017, 1), D("-5")]])
    assert text.splitlines()[1][0] not in "=+-@"
    assert read(encode(text)) == [{"memo": memo, "month": Month(2017, 1), "amount": -5}]


@given(st.binary(max_size=60) | st.text('0129,.;-/"()$eE \n²Jan', max_size=40).map(str.encode))
def test_any_content_gives_rows_or_a_located_error(content):
    faults = []
    try:
        rows = read(b"memo,month,amount\n" + content)
    except ReadError as error:
        rows, faults = [], error.faults
    assert all(isinstance(row["amount"], D) for row in rows)
    assert all(fault.place.row for fault in faults)
