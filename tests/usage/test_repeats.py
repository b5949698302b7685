"""A row that is repeated exactly counts once, wherever the extract is used."""

import random

import pytest

from tests.support.areas import D
from tests.support.usage import rebill, said, town
from tests.usage.test_derivation import derived, values

HEADING = "account,class,month,volume"


def billed(*rows, heading=HEADING, **answers):
    report = rebill("\n".join([heading, *rows]), **answers)[0]
    return report.everyone.volume, report.everyone.bills, said(report, "repeated")


def but_for_the_note(result):
    return [each for each in result.findings if each.code != "repeated"]


@pytest.mark.parametrize("shards", [1, 4])
def test_repeats_change_no_determinant_profile_or_bill(shards, chunked):
    rows = town().splitlines()[1:]
    again = random.Random(1).choices(rows, k=90)
    text = town() + "\n".join(again)
    once, twice = derived(town()), derived(text, shards=shards)
    assert values(twice)["R.system_volume"] == 12 * sum(range(10, 301, 10))
    assert (twice.determinants, twice.profiles) == (once.determinants, once.profiles)
    assert but_for_the_note(twice) == list(once.findings)
    gas = sum(int(row.split(",")[3]) for row in again)
    assert f"90 rows with {gas:,} m³ (first at rows 374, 375," in said(twice, "repeated")

    (report, accounts), (plain, theirs) = rebill(text, shards=shards), rebill(town())
    assert (report.everyone, report.revenue, accounts) == (plain.everyone, plain.revenue, theirs)
    assert [each.severity for each in report.findings if each.code == "repeated"] == ["note"]


def test_a_file_pasted_under_itself_is_the_file(chunked):
    assert rebill(town() + town().partition("\n")[2], shards=3)[1] == rebill(town())[1]


@pytest.mark.parametrize(
    ("volumes", "gas", "bills"),
    [
        ((10, "10.0", 10), 10, 1),
        ((10, 11), 21, 2),
        ((10, -10, 10), 10, 1),
        ((10, -10, 10, 10), 10, 1),
        ((10, -10, 10) * 2, 10, 1),
        ((10, -10, 12) * 2, 12, 1),
        ((10, 10, -10, 12), 12, 1),
        ((10, -10, -10, 12), 12, 1),
        ((10, -10, 12, -12, 10), 10, 1),
        ((10, -10, 10, -10), 0, 0),
        ((-10, -10), -10, 1),
    ],
)
def test_a_reissue_is_told_from_a_repeat(volumes, gas, bills):
    rows = (f"a,R,2029-01,{each}" for each in volumes)
    assert billed("b,R,2029-01,100", *rows)[:2] == (100 + gas, 1 + bills)


@pytest.mark.parametrize("column", ["meter", "invoice", "segment"])
def test_rows_that_differ_in_any_column_are_both_kept(column, chunked):
    rows = "a,R,2029-01,10,x", "a,R,2029-01,10,y"
    assert billed(*rows, heading=f"{HEADING},{column}") == (20, 2, "")
    assert billed(*rows, rows[0], heading=f"{HEADING},{column}") == (
        20,
        2,
        "Exact repeats of an earlier row, left out: 1 row with 10 m³ (at row 4).",
    )


def test_bills_of_two_dates_in_one_month_are_both_kept():
    assert billed("a,R,2029-01-02,10", "a,R,2029-01-30,10") == (20, 2, "")


def test_with_months_across_the_whole_row_must_repeat():
    heading = "account,class,2029-01,2029-02,2029-03"
    gas, bills, note = billed(
        "a,R,1,2,3", "a,R,1,2,3", "b,R,5,6,7", "b,R,5,6,8", heading=heading, unit="m3"
    )
    assert (gas, bills) == (6 + 18 + 19, 9)
    assert "1 row with 6 m³ (at row 3)" in note


def test_a_repeated_reading_is_left_out_before_the_month_is_added_up():
    days = [f"a,R,2029-01-{day:02},2.5" for day in range(1, 32)]
    gas, bills, note = billed(*days, days[4], heading="account,class,date,volume")
    assert (gas, bills) == (31 * D("2.5"), 1)
    assert "1 row with 2.5 m³ (at row 33)" in note


@pytest.mark.parametrize("time", [" {:02}:00", ""])
def test_equal_readings_of_different_hours_are_all_kept(time):
    hours = [
        f"a,R,2029-01-{day:02}{time.format(hour)},{hour % 4}"
        for day in range(1, 32)
        for hour in range(24)
    ]
    assert billed(*hours, heading="account,class,date,volume") == (31 * 6 * (1 + 2 + 3), 1, "")


def test_the_note_is_in_the_areas_unit():
    note = billed("a,R,2029-01,2", "a,R,2029-01,2", heading=f"{HEADING} (e3m3)")[2]
    assert "1 row with 2,000 m³" in note
