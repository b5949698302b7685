"""A usage extract as billing systems and spreadsheets really write it."""

import io
from datetime import date, timedelta
from itertools import pairwise

import openpyxl
import polars as pl
import pytest

from apps.tables import large
from apps.tables.errors import ReadError
from tests.support.areas import D, northfield
from tests.support.documents import saved, through_libreoffice
from tests.support.usage import read, rebill, said

ROWS = [
    (f"{n:05}", "RS"[n % 2], date(2029, month, 1), D(n * 411 * month - 900) / 4)
    for n in range(1, 6)
    for month in range(1, 13)
]


def written(heading="account,class,month,volume", row="{0},{1},{2:%Y-%m},{3}", end="\n"):
    return end.join([heading, *(row.format(*each) for each in ROWS), ""])


def french(text):
    return text.replace(",", " ").replace(".", ",").replace(" ", "\N{NO-BREAK SPACE}")


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Export")
    for row in (["Billing export"], [], ["Account No.", "Rate class", "Month", "Usage (m³)"]):
        sheet.append(row)
    for account, *others in ROWS:
        sheet.append([int(account), *others])
        sheet.cell(sheet.max_row, 1).number_format = "00000"
    sheet.append(["Total", None, None, 1])
    return saved(book)


def parquet(volume):
    frame = pl.DataFrame(ROWS, ["account", "class", "month", "volume"], orient="row")
    frame.cast({"volume": volume, "month": pl.Datetime}).write_parquet(content := io.BytesIO())
    return content.getvalue()


def across():
    months = sorted({row[2] for row in ROWS})
    lines = ["account,class,unit," + ",".join(f"{m:%b-%y}" for m in months) + ",Total"]
    for at in range(0, len(ROWS), 12):
        lines.append(",".join([*ROWS[at][:2], "m3", *(str(r[3]) for r in ROWS[at : at + 12]), "1"]))
    return "\n".join(lines)


SAVED = {
    "a mark": lambda: written().encode("utf-8-sig"),
    "UTF-16 with tabs": lambda: written(end="\r\n").replace(",", "\t").encode("utf-16"),
    "Windows-1252": lambda: written(
        "Account,Class,Month,Volume (m³),Town", "{0},{1},{2:%B %Y},{3},Orléans"
    ).encode("cp1252"),
    "old Mac line ends": lambda: written(end="\r"),
    "doubled line ends": lambda: written(end="\r\r\n"),
    "blank rows": lambda: written(end="\n\n,,,\n"),
    "titles and totals": lambda: (
        f"Usage report\nRun by,billing\n\n{written()}account,class,month,volume\n# end\nTotal,,,5\n"
    ),
    "quotes and thousands": lambda: written(row='"{0}","{1}","{2:%b-%y}","{3:,}"'),
    "spaces": lambda: written(
        " account , class , month , volume", ' {0} , {1} , {2:%Y%m} , "{3:,}"'
    ),
    "a decimal comma": lambda: (
        "account;class;month;volume\n"
        + "".join(f"{a};{c};{m:%Y-%m};{french(f'{v:,}')}\n" for a, c, m, v in ROWS)
    ),
    "credits in brackets": lambda: written().replace("-122.25", "(122.25)"),
    "other order and names": lambda: written(
        "CONSUMPTION_M3,Billing Month,Rate Code,Acct #", "{3},{2},Rate {1},{0}"
    ),
    "guarded zeros": lambda: written(row='="{0}",{1},{2:%Y-%m},{3}'),
    "a year column": lambda: written(
        "account,class,year,month,volume", "{0},{1},{2:%Y},{2.month},{3}"
    ),
    "a note with a line end": lambda: written(
        "account,class,month,volume,note", '{0},{1},{2:%Y-%m},{3},"a\nb, ""c"""'
    ),
    "an inch mark": lambda: written(
        "account,class,month,volume,note", '{0},{1},{2:%Y-%m},{3},2" main'
    ),
    "trailing commas": lambda: written(end=",,,\n"),
    "months across": across,
    "a workbook": workbook,
    "Parquet with decimals": lambda: parquet(pl.Decimal(12, 2)),
    "Parquet with floats": lambda: parquet(pl.Float64),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_it_is_really_saved_gives_the_same_bills(form, chunked):
    _, clean = rebill(written())
    assert [row["account"] for row in clean] == [f"0000{n}" for n in range(1, 6)]
    assert rebill(SAVED[form]())[1] == clean


def test_a_workbook_that_a_spreadsheet_program_saved_gives_the_same_bills(tmp_path):
    [resaved] = through_libreoffice(tmp_path, {"usage.xlsx": workbook()}, "xlsx").values()
    assert rebill(resaved)[1] == rebill(written())[1]


@pytest.mark.parametrize(
    ("unit", "m3"),
    [("ccf", "283.168466"), ("Mcf", "2831.684659"), ("therms", "263.701"), ("GJ", "2500")],
)
def test_gas_is_turned_into_cubic_metres(unit, m3):
    for text in (f"month,usage ({unit})\n2029-01,100", f"month,usage,units\n2029-01,100,{unit}"):
        assert rebill(text, rate_class="R")[0].everyone.volume == D(m3)


def test_energy_needs_the_areas_energy_content():
    data = northfield().change("area.toml", "energy_content = 40", "").read().data
    with pytest.raises(ReadError, match="Northfield needs its energy content"):
        read("month,GJ\n2029-01,1", data, rate_class="R")


def test_the_days_in_each_bill_settle_dates_that_are_all_ambiguous():
    ends = [date(2029, month, month % 5 + 6) for month in range(1, 8)]
    text = "End Date\tDays In Bill\tUsage (Therms)\tUsage (CCF)\tUsage (Cost)\n" + "".join(
        f"{end:%m/%d/%Y}\t{(end - last).days}\t9\t10\t$5\n" for last, end in pairwise(ends)
    )
    usage = read(text, rate_class="R")
    assert [kind.start - timedelta(1) for kind in usage.legend.kinds] == ends[:-1]
    assert "month first" in said(usage.legend, "day-order")
    assert "Usage (CCF) is used" in said(usage.legend, "volume-taken")
    assert "Usage (Cost)" in said(usage.legend, "unused-columns")


@pytest.mark.parametrize(
    ("text", "answer", "found"),
    [
        ("class,start,end,volume\nR,01/02/2029,01/03/2029,5", {"day_order": "day"}, ("5", 29)),
        ("class,start,end,volume\nR,01/02/2029,01/03/2029,5", {"day_order": "month"}, ("5", 2)),
        ("class,start,end,volume\nR,29/01/01,29/01/31,5", {"day_order": "year"}, ("5", 31)),
        ("class,month,volume\nR,29/02/01,5", {"day_order": "year"}, ("5", 28)),
        ("class,start,end,volume\nR,15/12/28,15/01/29,5", {"day_order": "day"}, ("5", 32)),
        ("class;month;volume\nR;2029-01;1,234", {"decimal_mark": ","}, ("1.234", 31)),
        ("class;month;volume\nR;2029-01;1,234", {"decimal_mark": "."}, ("1234", 31)),
        ("class,month,usage\nR,2029-01,5", {"unit": "GJ"}, ("125", 31)),
        ("month,volume\n2029-01,5", {"rate_class": "R"}, ("5", 31)),
    ],
)
def test_what_is_in_doubt_is_asked_and_can_be_answered(text, answer, found):
    with pytest.raises(ReadError) as refused:
        read(text)
    assert refused.value.questions == list(answer)
    assert (
        rebill(text, **answer)[1][0]["volume"],
        read(text, **answer).legend.kinds[0].days,
    ) == found


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("9,R,2029-01,lots", 'row 63, column 4 (volume): "lots" is not a number'),
        ("9,R,2029-01,", "row 63, column 4 (volume): This cell cannot be empty"),
        (",R,2029-01,5", "row 63, column 1 (account): This cell cannot be empty"),
        ("9,R,2029-13,5", 'row 63, column 3 (month): "2029-13" is not a month'),
        ("9,R,2029-01,1,234.5", 'row 63, column 5: "234.5" is under no heading'),
        ("9,R,2029-01,5,,,x", 'row 63, column 5: "x" is under no heading'),
        ('9,R,"2029-01,5', "row 63, column 3: A quotation mark opens here"),
        ("9,R,2029-01,5\x00\n9,R,2029-01,5", "row 63: There is a control character"),
    ],
)
def test_a_fault_names_its_row_and_column(row, fault, chunked):
    with pytest.raises(ReadError) as refused:
        read(f"{written()}\n{row}\n")
    assert f"usage.csv, {fault}" in str(refused.value)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "is empty"),
        ("account,class,month,volume\n", "no rows under the heading"),
        ("account,class,month,cost\n1,R,2029-01,5", "no volume column"),
        ("account,class,end,volume\n1,R,2029-01-31,5", "no period"),
        ("class,month,usage (kg)\nR,2029-01,5", 'Unknown unit "kg"'),
        ("class,month,volume,Volume\nR,2029-01,5,6", "volume is here twice"),
        ("class,start,end,volume\nR,2029-02-01,2029-01-01,5", r"column 3 \(end\): A period must"),
        ("class,month,volume,supply\nR,2029-01,5,sytsem", 'Did you mean "system"'),
        (b"PAR1 and then nothing of the kind", "Parquet file is damaged"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(text, fault):
    with pytest.raises(ReadError, match=fault):
        read(text)


def test_too_many_rows_are_refused_before_any_is_parsed(monkeypatch):
    monkeypatch.setattr(large, "MAX_ROWS", 50)
    for content in (written().replace("2029", "junk"), parquet(pl.Float64)):
        with pytest.raises(ReadError, match="50 rows at most"):
            read(content)


H = "account,class,month,volume\n"


@pytest.mark.parametrize(
    ("heading", "row", "period"),
    [
        ("month", "2029 Q2", "2029-04-01 2029-06-30"),
        ("billing year,month", "2030,2029-12", "2029-12-01 2029-12-31"),
        ("month,days", "2029-03,59", "2029-02-01 2029-03-31"),
        ("month,days", "2029-03,33", "2029-03-01 2029-03-31"),
        ("previous read date,read date", "2029-01-01,2029-02-05", "2029-01-02 2029-02-05"),
        ("start,end,days", "2029-01-01,2029-02-05,35", "2029-01-02 2029-02-05"),
        ("start,end", "2029-01-01 00:00,2029-01-31 23:59:59", "2029-01-01 2029-01-31"),
    ],
)
def test_a_period_is_read_in_each_of_its_forms(heading, row, period):
    [kind] = read(f"class,volume,{heading}\nR,5,{row}").legend.kinds
    assert f"{kind.start} {kind.end}" == period


@pytest.mark.parametrize("months", ["202901,202902", "Jan-29 (m3),Feb-29 (est)*", "Jan,Feb"])
def test_months_across_may_be_headed_in_other_ways(months):
    text = f"account,class,year,{months}\na,R,2029,1,2\nTotal Rate R,,,1,2\nAverage,,,1,2"
    assert rebill(text, unit="m3")[0].everyone.volume == 3


@pytest.mark.parametrize(
    "row",
    [
        "Total,R,Jan-29,9,",
        "R,Total,2029-01,9,",
        "00001 Total,,,9,",
        "(60 rows affected)",
        ",,,9,Total",
    ],
)
def test_a_total_is_passed_over_and_said_to_be_but_a_customer_named_so_is_not(row, chunked):
    text = written("account,class,month,volume,name", "{0},{1},{2:%Y-%m},{3},Total") + row
    report, accounts = rebill(text)
    assert accounts == rebill(written())[1]
    assert "1 (from row 62)" in said(report, "totals")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (H + 'a,R,2029-01,"1,200"\nb,R,2029-01,"1,20"', '"1,200" could be 1200 or 1.200'),
        (H + "1.23457E+11,R,2029-01,5", "a spreadsheet has spoiled it"),
        (H + "#N/A,R,2029-01,5", "a spreadsheet has spoiled it"),
        (H + 'a,R,"2029-01,5\nb,R,2029-01,5\nc,R,"2029-01,5', "takes in the rows below"),
        ("class,month,usage (m3),unit\nR,2029-01,5,GJ", "is in m3, not GJ"),
        ("class,start,end,days,volume\nR,2029-01-01,2029-01-31,20,5", "is 31 days, not 20"),
        ("class,read date,days,volume\nR,01/03/2029,30,5\nR,02/03/2029,31,5", "Say which comes"),
    ],
)
def test_what_could_be_misread_is_refused(text, fault):
    with pytest.raises(ReadError, match=fault):
        read(text)


def test_no_sheet_of_usage_is_passed_over_in_silence():
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("More")):
        sheet.append(["class", "month", "volume", "demand" if sheet.title == "More" else None])
        sheet.append(["R", "2029-01", 0.1 + 0.2 - 0.3])
    with pytest.raises(ReadError, match="Sheet and More could each be"):
        read(saved(book))
    book.active.title = "Usage"
    assert "although More could" in said(read(saved(book)).legend, "other-sheets")


def test_parquet_keeps_its_own_types_whatever_is_answered():
    columns = {"account": [b"a", b"b"], "volume": [1.234, 2.345], "age": [timedelta(1)] * 2}
    pl.DataFrame(columns).with_columns(month=date(2029, 1, 1)).write_parquet(file := io.BytesIO())
    everyone = rebill(file.getvalue(), rate_class="R", decimal_mark=",")[0].everyone
    assert (everyone.customers, everyone.volume) == (2, D("3.579"))


@pytest.mark.parametrize("shards", [1, 3])
def test_daily_readings_are_added_up_but_billing_cycles_are_not(shards):
    def extract(account):
        days = [date(2029, 1, 1) + timedelta(n) for n in range(59)]
        return "account,class,date,volume\n" + "".join(f"{account(d)},R,{d},5\n" for d in days)

    assert rebill(extract(lambda day: day.day), shards=shards)[0].everyone.bills == 59
    summed = rebill(extract(lambda day: day.day % 4), shards=shards)[0].everyone
    assert (summed.bills, summed.customers, summed.volume) == (8, 4, 59 * 5)
