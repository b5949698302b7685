"""Downloads that give readings, factors, one date or several fuels in place of plain bills."""

from datetime import date, datetime, timedelta
from functools import cache

import openpyxl
import pytest

from apps.tables.errors import ReadError
from tests.support.areas import D, therms
from tests.support.documents import saved
from tests.support.usage import read as read_any
from tests.support.usage import said
from tests.usage.test_downloads import periods

JANUARY, FEBRUARY = "2025-01-01,2025-01-31", "2025-02-01,2025-02-28"
DIALS = "Start,End,Previous Reading (therms),Current Reading (therms)"


@cache
def area():
    return therms().read().data


def read(*lines, **answers):
    content = lines[0] if isinstance(lines[0], bytes) else "\n".join(lines)
    return read_any(content, area(), rate_class="1", **answers)


def gas(usage):
    return [volume for *_, volume in periods(usage)]


def warnings(usage):
    return {each.code for each in usage.legend.findings if each.severity == "warning"}


def days(count, first=date(2025, 3, 1)):
    return [first + timedelta(n) for n in range(count)]


def test_days_that_two_downloads_share_count_once(chunked):
    both = days(31) + days(61)[21:]
    usage = read("date,usage (therms)", *(f"{day},3" for day in both))
    assert (gas(usage), warnings(usage)) == ([31 * 3, 30 * 3], set())


def test_missing_days_are_reported():
    kept = days(61)[:9] + days(61)[14:]
    usage = read("date,therms", *(f"{day},3" for day in kept))
    assert sum(gas(usage)) == 56 * 3
    assert "5 days, from 2025-03-10" in said(usage.legend, "missing-days")
    assert "at row 11" in said(usage.legend, "missing-days")


def test_a_day_with_two_different_readings_is_reported():
    usage = read("date,therms", *(f"{day},3" for day in days(31)), "2025-03-05,4")
    assert (gas(usage), warnings(usage)) == ([31 * 3 + 4], {"doubled-days"})


def test_two_downloads_that_differ_in_an_unused_column_are_reported():
    rows = (f"{day},3,{run}" for run in "ab" for day in days(31))
    assert warnings(read("date,therms,run", *rows)) == {"doubled-days"}


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("shared", [None, 0, 1])
def test_regular_readings_miss_no_day(step, shared):
    heading = "date,therms" if shared is None else "start,end,therms"
    rows = (
        f"{day},3" if shared is None else f"{day},{day + timedelta(step - 1 + shared)},3"
        for day in days(84)[::step]
    )
    assert warnings(read(heading, *rows)) == set()


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Therm Factor", "1.062", "1.038"),
        ("BTU Factor", "1.062", "1.038"),
        ("Btu factor", "1062", "1038"),
        ("Heat Content (Btu/cf)", "1062", "1038"),
        ("THERM_MULTIPLIER", "1.062", "1.038"),
        ("BTU", "1062", "1038"),
        ("Therm Conv.", "1.062", "1.038"),
        ("Therms per CCF", "1.062", "1.038"),
        ("Conversion Factor", "1.062", "1.038"),
        ("Heating value (Dth/Mcf)", "1.062", "1.038"),
    ],
)
def test_each_rows_own_heat_factor_is_used(heading, first, second):
    rows = f"501,{JANUARY},120,{first}", f"501,{FEBRUARY},150,{second}"
    usage = read(f"Account,Start,End,Usage (CCF),{heading}", *rows)
    assert gas(usage) == [120 * D("1.062"), 150 * D("1.038")]
    assert heading in said(usage.legend, "factors")


def test_a_heat_factor_is_not_applied_to_energy():
    for heading in ("Therms,Therm Factor", "Usage,Therm Factor"):
        assert gas(read(f"Start,End,{heading}", f"{JANUARY},120,1.062", unit="therms")) == [120]


def test_a_heat_content_turns_energy_back_into_a_volume():
    text = "month,GJ,Heat value (MJ/m3)\n2029-01,3.81,38.1\n2029-02,7.86,39.3"
    assert gas(read_any(text, rate_class="R")) == [100, 200]


def test_days_with_their_own_factors_are_one_bill():
    rows = (f"{day},2,1.0{day.day:02}" for day in days(31))
    total = sum(2 * (1 + D(n) / 1000) for n in range(1, 32))
    assert gas(read("date,ccf,therm factor", *rows)) == [total]


def test_a_factor_that_is_empty_or_unknown_is_reported():
    usage = read_any("month,GJ,Heat value\n2029-01,4,", rate_class="R")
    assert (gas(usage), warnings(usage)) == ([4000 // 40], {"empty-factor"})
    text = "month,therms,Z factor,Load factor", "2025-01,9,1.5,0.3"
    assert "by Z factor." in said(read(*text).legend, "other-factor")
    assert gas(read(*text, columns={"pressure": "Z factor"})) == [9 * D("1.5")]


def test_dials_are_subtracted_and_multiplied(chunked):
    usage = read(f"{DIALS},Multiplier", f"{JANUARY},9975,9991,10", f"{FEBRUARY},9991,0004,10")
    assert gas(usage) == [(9991 - 9975) * 10, (10_004 - 9991) * 10]
    assert "at row 3" in said(usage.legend, "rolled-over")


def test_every_factor_of_a_reading_is_applied():
    heading = "From;To;Prev Read;Present Read;Meter Constant;Pressure Factor;BTU Factor"
    usage = read(
        heading, "2025-01-01;2025-01-31;100,5;120,75;2;1,1;1,05", "Total;;;;;;", unit="ccf"
    )
    assert gas(usage) == [D("20.25") * 2 * D("1.1") * D("1.05")]


@pytest.mark.parametrize("way", [1, -1])
def test_one_column_of_readings_is_taken_as_differences(way):
    rows = ["2025-01-05,9900", "2025-02-04,9980", "2025-02-04,9980", "2025-03-06,0050"][::way]
    assert periods(read("Read Date,Meter Reading (therms)", *rows)) == [
        ("2025-01-06", "2025-02-04", 80),
        ("2025-02-05", "2025-03-06", 70),
    ]


def test_a_months_reading_is_that_of_its_end():
    usage = read("month,reading (therms)", "2025-01,100", "2025-02,150")
    assert periods(usage) == [("2025-02-01", "2025-02-28", 150 - 100)]


def test_a_factor_of_no_stated_kind_is_not_passed_over_in_silence():
    usage = read(f"{DIALS},Billing Factor", f"{JANUARY},10,20,10")
    assert warnings(usage) == {"other-factor"}


def test_a_replaced_meter_has_its_own_count():
    rows = "a,1,2025-01-01,4500", "a,1,2025-01-20,4560", "a,2,2025-01-20,0", "a,2,2025-01-31,25"
    assert gas(read("account,meter,date,reading (therms)", *rows)) == [60, 25]


@pytest.mark.parametrize(("volume", "found"), [(160, set()), (16, {"multiplied"})])
def test_readings_show_whether_a_volume_is_multiplied_already(volume, found):
    usage = read(f"{DIALS},Multiplier,Therms", f"{JANUARY},9975,9991,10,{volume}")
    assert (gas(usage), warnings(usage)) == ([16 * 10], found)


def test_a_multiplier_beside_a_volume_alone_is_asked_about():
    text = "month,therms,Meter Multiplier", "2025-01,16,1", "2025-02,16,10"
    assert gas(read(*text[:2])) == [16]
    with pytest.raises(ReadError, match=r"row 3, column 3 .* multiplied by this") as raised:
        read(*text)
    assert raised.value.questions == ["columns"]
    assert gas(read(*text, columns={"multiplier": "Meter Multiplier"})) == [16, 160]
    assert gas(read(*text, columns={"unused": "Meter Multiplier"})) == [16, 16]


def test_a_period_ends_where_the_next_starts(chunked):
    values = {"2024-11-18": "96.5", "2024-12-19": "181.25", "2025-01-21": 160, "2025-02-19": "nan"}
    rows = (f"{day}T00:00:00-05:00,{value}" for day, value in values.items())
    usage = read("start,value", *rows, unit="therms", columns={"volume": "value"})
    assert periods(usage) == [
        ("2024-11-18", "2024-12-18", D("96.5")),
        ("2024-12-19", "2025-01-20", D("181.25")),
        ("2025-01-21", "2025-02-18", 160),
    ]
    assert warnings(usage) == set()


@pytest.mark.parametrize(
    ("heading", "rows", "spans", "found"),
    [
        ("start", ["01-01", "02-01", "04-01"], "01-01 01-31 02-01 02-28 04-01 04-30", set()),
        ("start", ["02-09", "01-10"], "01-10 02-08 02-09 03-10", {"assumed-period"}),
        ("read date", ["02-09", "03-11"], "01-11 02-09 02-10 03-11", {"assumed-period"}),
        ("start,days", ["01-10,30"], "01-10 02-08", set()),
    ],
)
def test_periods_with_one_date(heading, rows, spans, found):
    usage = read(f"{heading},therms", *(f"2025-{row},5" for row in rows))
    assert " ".join(day[5:] for each in periods(usage) for day in each[:2]) == spans
    assert warnings(usage) == found


def test_hours_with_only_a_start_are_added_up(chunked):
    rows = [f"{who},{day} {h:02}:00,2" for day in days(31) for h in range(24) for who in "ab"]
    usage = read("account,start,therms", *rows, rows[0])
    assert periods(usage) == [("2025-03-01", "2025-03-31", 31 * 24 * 2)] * 2


def test_only_the_gas_of_a_workbook_with_two_fuels_is_read():
    book, months = openpyxl.Workbook(), [datetime.fromisoformat(f"2025-0{n}-01") for n in (1, 2, 3)]
    heading = "Property Name,Meter Name,Meter Type,Start Date,End Date,Usage/Quantity,Usage Units"
    power = "kWh (thousand Watt-hours)"
    for row in (
        ["Meter entries"],
        [*heading.split(","), "Demand (kW)"],
        ["Depot", "E1", "Electric - Grid", *months[:2], 5200, power, 31],
        ["Depot", "G1", "Natural Gas", *months[:2], 410, "therms", "Not Available"],
        ["Depot", "G1", "Natural Gas", *months[1:], 365, "therms", "Not Available"],
    ):
        book.active.append(row)
    usage = read(saved(book), columns={"volume": "Usage/Quantity"})
    assert gas(usage) == [410, 365]
    assert "(Electric - Grid), left out: 1 row (at row 3)" in said(usage.legend, "other-fuels")


@pytest.mark.parametrize(
    ("heading", "own", "other"),
    [
        ("Fuel", "GAS", "ELEC"),
        ("Service Type", "G", "E"),
        ("TYPE", "Natural gas usage", "Electric usage"),
        ("Anything", "Gas", "Water"),
        ("Commodity", "Natural Gas", "Propane gas"),
    ],
)
def test_a_fuel_column_may_be_written_in_other_ways(heading, own, other, chunked):
    rows = [f"{n},{fuel},2025-01,7" for n in range(60) for fuel in (own, other)]
    assert sum(gas(read(f"account,{heading},month,therms", *rows, "Total,,,840"))) == 60 * 7


@pytest.mark.parametrize("cells", [("A", "E"), ("Rotary", "Diaphragm"), ("Water heating", "Firm")])
def test_a_type_that_is_no_fuel_leaves_nothing_out(cells):
    usage = read("type,month,therms", f"{cells[0]},2025-01,7", f"{cells[1]},2025-02,8")
    assert (gas(usage), warnings(usage)) == ([7, 8], set())


@pytest.mark.parametrize(
    ("unit", "therms"),
    [
        ("kBtu (thousand Btu)", 10),
        ("MMBtu", 10_000),
        ("kWh", round(3600 / D("105.4804"), 6)),
    ],
)
def test_gas_may_be_in_other_energies(unit, therms):
    usage = read("fuel,month,usage,unit", f"gas,2025-01,1000,{unit}")
    assert (gas(usage), warnings(usage)) == ([therms], set())


def test_kwh_may_be_electricity():
    assert warnings(read("month,kWh", "2025-01,9")) == {"kwh"}
    assert gas(read("month,kWh,ccf,therm factor", "2025-01,900,9,1")) == [9]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (f"{DIALS}\n{JANUARY},4510,12", r"row 2, column 4 .* falls from 4510 to 12"),
        (f"{DIALS}\n{JANUARY},9991,9985", "falls from 9991 to 9985"),
        (f"{DIALS}\n{JANUARY},,12", r"row 2, column 3 .* A reading is needed"),
        (f"{DIALS}\n{JANUARY},5,12x", r'row 2, column 4 .* "12x" is not a number'),
        (f"{DIALS},multiplier\n{JANUARY},5,12,0", r"column 5 .* more than 0"),
        ("month,previous read (ccf),current read (m3)\n2025-01,1,2", "both ccf and m3"),
        ("date,reading (ccf)\n2025-01-01,5", "No meter has two readings"),
        ("month,ccf,therm factor\n2025-01,5,3", r"column 3 .* no heat content"),
        ("index,date,value\n0,2025-01-01,5\n1,2025-01-02,5", "no volume column"),
        ("start,therms\n2025-01-15,5", "no period"),
        ("start,therms\n01/02/2025,5\n01/03/2025,5", "Say which comes first"),
        ("fuel,month,therms\nElectric,2025-01,5", "no rows of gas, only of Electric"),
        ("fuel,month,therms\nWater,2025-01,5\nX,2025-01,5", r'row 3, column 1 .* "X" does not'),
        ("month,usage,unit\n2025-01,5,therms\n2025-01,5,kWh", "row 3: .* may be electricity"),
        ("month,usage,unit\n2025-01,5,MCF (million cubic feet)", "row 2, column 3"),
    ],
)
def test_what_is_in_doubt_is_refused_with_its_place(text, fault):
    with pytest.raises(ReadError, match=fault):
        read(text)
