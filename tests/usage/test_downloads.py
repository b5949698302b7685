"""Usage as customers and billing systems really export it."""

import gzip
import io
import zipfile
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import pytest

from apps.ratemaking.cases.rebilling import rate_change
from apps.tables import archives
from apps.tables.errors import ReadError
from apps.usage.derivation import derive
from apps.usage.pricing import Pricer
from apps.usage.reader import read_usage
from apps.usage.records import UsageAnswers
from apps.usage.summary import report_of
from apps.usage.units import UNITS
from tests.support.areas import D, sample, therms

FILES = Path(__file__).parent / "files"
CCF = D("283.168466")


@cache
def aylmer():
    return sample().read().data, rate_change(sample().case(), sample().compute())


def read(content, name="usage.csv", data=None, **answers):
    source = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return read_usage(name, source, data or aylmer()[0], UsageAnswers(rate_class="1", **answers))


def report(content, name="usage.csv", **answers):
    usage, change = read(content, name, **answers), aylmer()[1]
    return report_of(
        [Pricer(usage.legend, change).tally(each) for each in usage], usage.legend, change
    )


def periods(usage):
    kinds, rows = usage.legend.kinds, [row for shard in usage for row in shard.rows(named=True)]
    found = ((kinds[row["kind"]], usage.legend.volume(row["quantity"])) for row in rows)
    return sorted((str(kind.start), str(kind.end), volume) for kind, volume in found)


@pytest.mark.parametrize(
    ("name", "bills", "volume", "before"),
    [
        ("cancelled-and-reissued.csv", 1, 120, "82.08"),
        ("shared-read-date.csv", 2, 200, "143.90"),
        ("two-meters.csv", 2, 150, "118.54"),
        ("daily-readings.csv", 1, D("83.951024"), "63.82"),
        ("green-button-summary.xml", 1, 100, "71.95"),
        ("units-consumed.csv", 3, D("475.723023"), "304.95"),
        ("unit-in-title.csv", 1, CCF, "164.82"),
        ("unit-under-heading.csv", 1, CCF, "164.82"),
        ("plural-unit.csv", 1, CCF, "164.82"),
    ],
)
def test_a_download_gives_the_bills_that_were_sent(name, bills, volume, before):
    found = report((FILES / name).read_bytes(), name)
    assert (found.everyone.bills, found.everyone.volume, found.everyone.before) == (
        bills,
        volume,
        D(before),
    )
    assert not {"duplicate", "overlap", "negative"} & {each.code for each in found.findings}


def test_each_meter_is_a_customer_month():
    usage, (data, change) = read((FILES / "two-meters.csv").read_bytes()), aylmer()
    rows = derive(usage.legend, usage, data, change.before).determinants
    assert {row.quantity: row.value for row in rows}["customers"] == round(D(2) / 12, 6)


@pytest.mark.parametrize(
    ("volumes", "bills", "volume"),
    [([100, -100], 0, 0), ([100, -20], 1, 80), ([100, -100, 0], 1, 0), ([-20], 1, -20)],
)
def test_a_reversal_is_set_against_the_bill_for_its_period(volumes, bills, volume):
    found = report("month,volume\n" + "".join(f"2022-01,{each}\n" for each in volumes)).everyone
    assert (found.bills, found.volume) == (bills, volume)


@pytest.mark.parametrize("heading", ["date,volume", "start,end,volume"])
def test_readings_of_part_of_a_month_pay_for_part_of_it(heading):
    days = (date(2022, 1, 20) + timedelta(n) for n in range(50))
    rows = (f"{day},{day + timedelta(1)},2" if "end" in heading else f"{day},2" for day in days)
    last = "2022-03-11" if "end" in heading else "2022-03-10"
    assert periods(read("\n".join([heading, *rows]))) == [
        ("2022-01-20", "2022-01-31", 24),
        ("2022-02-01", "2022-02-28", 56),
        ("2022-03-01", last, 20),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Gas usage in hundred cubic feet\nmonth,volume\n2022-01,100",
        "month,volume\n2022-01,100\n# All volumes are in CCF",
        "month,volume,measure\n2022-01,100,CCF",
        "month,CCF used\n2022-01,100",
        "month,usage,usage\n,therms,(ccf)\n2022-01,7,100",
        "Usage in ccf at 38 MJ/m3 and $5/GJ\nmonth,volume\n2022-01,100",
    ],
)
def test_a_unit_is_used_wherever_the_file_states_it(text):
    assert periods(read(text))[0][2] == CCF


@pytest.mark.parametrize("title", ["Prepared by MJ", "Usage in ccf or therms", "Units: MWh"])
def test_a_unit_that_is_only_mentioned_is_asked_about(title):
    text = f"{title}\nmonth,volume\n2022-01,100"
    with pytest.raises(ReadError, match="Say which unit") as raised:
        read(text)
    assert raised.value.questions == ["unit"]
    assert periods(read(text, unit="ccf"))[0][2] == CCF


@pytest.mark.parametrize("unit", UNITS)
def test_a_title_may_name_any_unit(unit):
    titled, headed = f"UOM: {unit}\nmonth,volume", f"month,volume ({unit})"
    assert periods(read(f"{titled}\n2022-01,100")) == periods(read(f"{headed}\n2022-01,100"))


def test_an_answer_cannot_overrule_the_files_own_unit():
    with pytest.raises(ReadError, match="cannot be in both ccf and m3"):
        read((FILES / "unit-in-title.csv").read_bytes(), unit="m3")


def test_an_area_in_therms_reads_therms_and_prefers_them_to_a_volume():
    data = therms().read().data
    for text in (
        "month,volume\n2027-01,9",
        "month,ccf,therms\n2027-01,8,9",
        "month,Dth\n2027-01,0.9",
    ):
        usage = read(text, data=data)
        assert (periods(usage)[0][2], usage.legend.unit) == (9, "therm")


def test_a_column_can_be_named():
    assert report((FILES / "other-heading.csv").read_bytes(), unit="m3").everyone.before == D(
        "71.95"
    )
    text = "Mois,Volume,Gaz consommé (ccf)\n2022-01,7,100"
    with pytest.raises(ReadError, match="no period") as raised:
        read(text)
    assert raised.value.questions == ["columns"]
    assert periods(read(text, columns={"month": "mois", "volume": "Gaz consommé"}))[0][2] == CCF
    for columns, message in ({"month": "Moiss"}, '"Mois"'), ({"mnth": "Mois"}, '"month"'):
        with pytest.raises(ReadError, match=f"Did you mean {message}"):
            read(text, columns=columns)


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.csv", text)
    return content.getvalue()


def test_an_archive_is_opened_within_the_limit(monkeypatch):
    text = "month,volume\n2022-01,100\n"
    assert periods(read(gzip.compress(text.encode()), "usage.csv.gz"))[0][2] == 100
    assert periods(read(zipped(electric_usage="kWh", gas_usage=text), "all.zip"))[0][2] == 100
    monkeypatch.setattr(archives, "MAX_LARGE_BYTES", 1000)
    for content, name, message in (
        (zipped(one=text, other=text), "all.zip", "several files"),
        (gzip.compress(text.encode())[:-9], "usage.csv.gz", "damaged"),
        (zipped(usage=text * 100), "all.zip", "at most"),
    ):
        with pytest.raises(ReadError, match=message):
            read(content, name)


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2022-01-01T05:00:00Z", "2022-02-01T04:59:59Z"),
        ("2022-01-01 05:00+00:00", "2022-02-01 04:59:59.999 UTC"),
        ("2022-01-01T00:00:00Z", "2022-01-31T00:00:00Z"),
        ("2022-01-01T00:00-05:00", "2022-01-31T23:59-05:00"),
    ],
)
def test_a_time_in_utc_falls_on_the_utilitys_day(start, end, monkeypatch):
    monkeypatch.setenv("TIME_ZONE", "America/Toronto")
    text = f"start,end,volume\n{start},{end},100"
    assert periods(read(text)) == [("2022-01-01", "2022-01-31", 100)]
