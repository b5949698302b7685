"""Green Button downloads, as the standard has them and as utilities send them."""

import io
from calendar import monthrange
from datetime import UTC, datetime
from fractions import Fraction

import pytest

from apps.tables.errors import ReadError
from apps.usage.green_button.reader import read_green_button
from tests.usage.test_downloads import periods, read


def entry(kind, body, own, *related):
    links = [("self", own), *(("related", each) for each in related)]
    named = "".join(f'<link rel="{rel}" href="{href}"/>' for rel, href in links)
    return f'<entry>{named}<content><{kind} xmlns="http://naesb.org/espi">{body}</{kind}></content></entry>'


def service(number, kind, unit, power, start, seconds, values, more=""):
    point, first = (
        f"/UsagePoint/{number}",
        int(datetime.fromisoformat(start).astimezone(UTC).timestamp()),
    )
    readings = "".join(
        f"<IntervalReading><timePeriod><duration>{seconds}</duration><start>{first + n * seconds}"
        f"</start></timePeriod><value>{value}</value></IntervalReading>"
        for n, value in enumerate(values)
    )
    return [
        entry("UsagePoint", f"<ServiceCategory><kind>{kind}</kind></ServiceCategory>", point),
        entry("MeterReading", "", f"{point}/MeterReading/1", f"/ReadingType/{number}"),
        entry(
            "ReadingType",
            f"{more}<powerOfTenMultiplier>{power}</powerOfTenMultiplier><uom>{unit}</uom>",
            f"/ReadingType/{number}",
        ),
        entry("IntervalBlock", readings, f"{point}/MeterReading/1/IntervalBlock/1"),
    ]


def feed(*entries):
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{"".join(entries)}</feed>'


JANUARY, MONTH = "2022-01-01T00:00-05:00", 31 * 86_400


@pytest.mark.parametrize(
    ("unit", "power", "value", "m3"),
    [
        (42, 0, 100, 100),
        (167, -3, 1234, Fraction("1.234")),
        (119, 2, 100, Fraction("283.16846592")),
        (169, -3, 37_000, 37 * Fraction("105.4804") / Fraction("38.95")),
        (31, 9, 4, 4000 / Fraction("38.95")),
    ],
)
def test_green_button_gas_is_told_from_electricity_by_its_links(unit, power, value, m3):
    gas, power_line = (
        service(1, 1, unit, power, JANUARY, MONTH, [value]),
        service(10, 0, 72, 0, JANUARY, MONTH, [9]),
    )
    mixed = [each for pair in zip(gas, power_line, strict=True) for each in pair]
    [(start, end, volume)] = periods(read(feed(*mixed), "download.xml"))
    assert (start, end) == ("2022-01-01", "2022-01-31")
    assert abs(Fraction(volume) - m3) < Fraction(1, 10**6)


def test_green_button_hours_fall_in_the_months_of_their_own_clock():
    rules = "<dstEndRule>B40E2000</dstEndRule><dstStartRule>360E2000</dstStartRule>"
    clock = entry(
        "LocalTimeParameters",
        f"{rules}<dstOffset>3600</dstOffset><tzOffset>-18000</tzOffset>",
        "/t",
    )
    hours = service(1, 1, 42, 0, "2022-03-01T00:00-05:00", 3600, [1] * (743 + 720))
    assert periods(read(feed(clock, *hours), "download.xml")) == [
        ("2022-03-01", "2022-03-31", 743), ("2022-04-01", "2022-04-30", 720),
    ]  # fmt: skip


def test_green_button_readings_of_a_dial_are_taken_as_differences():
    dial = "<accumulationBehaviour>1</accumulationBehaviour>"
    usage = read(feed(*service(1, 1, 42, 0, JANUARY, MONTH, [500, 600, 720], dial)), "download.xml")
    assert [volume for *_, volume in periods(usage)] == [100, 120]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (feed(*service(1, 0, 72, 0, JANUARY, MONTH, [9])), "no readings of gas"),
        (feed(*service(1, 1, 128, 0, JANUARY, MONTH, [9])), "the code 128"),
        (feed(*service(1, 1, 42, 0, JANUARY, MONTH, ["many"])), "A number in it"),
        (feed(*service(1, 1, 42, 0, JANUARY, MONTH, [9]))[:-20], "line 1, column"),
        (
            '<!DOCTYPE feed [<!ENTITY a "b">]>' + feed(entry("UsagePoint", "&a;", "/")),
            "document type",
        ),
    ],
)
def test_a_green_button_file_that_cannot_be_used_says_why(text, message):
    with pytest.raises(ReadError, match=message):
        read(text, "download.xml")


POINT = entry("UsagePoint", "<ServiceCategory><kind>1</kind></ServiceCategory>", "/P")
DIAL = "<accumulationBehaviour>1</accumulationBehaviour>"


def period(name, first, days):
    start = int(datetime.fromisoformat(f"{first}T00:00-05:00").timestamp())
    return f"<{name}><duration>{days * 86_400}</duration><start>{start}</start></{name}>"


def reading(first, days, value, quality=None, more=""):
    graded = f"<ReadingQuality><quality>{quality}</quality></ReadingQuality>" * bool(quality)
    timed = period("timePeriod", first, days) if first else ""
    return f"<IntervalReading>{graded}{timed}<value>{value}</value>{more}</IntervalReading>"


def monthly(*values, since=1, quality=None):
    return [
        reading(f"2022-{month:02}-01", monthrange(2022, month)[1], value, quality)
        for month, value in enumerate(values, since)
    ]


def daily(month, days, value):
    return [reading(f"2022-{month:02}-{n + 1:02}", 1, value) for n in range(days)]


def series(number, readings, kind=""):
    return (
        entry("MeterReading", "", f"/P/M/{number}", f"/T/{number}")
        + entry("ReadingType", f"{kind}<uom>42</uom>", f"/T/{number}")
        + entry("IntervalBlock", "".join(readings), f"/P/M/{number}/B")
    )


def summary(month, last, current):
    amounts = (
        f"<{name}><uom>42</uom><value>{value}</value></{name}>"
        for name, value in (
            ("overallConsumptionLastPeriod", last),
            ("currentBillingPeriodOverAllConsumption", current),
        )
    )
    billed = period("billingPeriod", f"2022-{month:02}-01", monthrange(2022, month)[1])
    return entry("UsageSummary", billed + "".join(amounts), f"/P/S/{month}")


def gas(*entries):
    """The bills' volumes, and the codes of the findings."""
    text = feed(POINT, *entries)
    findings = read_green_button("f.xml", io.BytesIO(text.encode()))[1]
    return [each[2] for each in periods(read(text, "f.xml"))], {each.code for each in findings}


def test_a_summarys_gas_is_its_current_periods_only_if_no_last_period_has_any():
    assert gas(summary(1, 0, 315), summary(2, 0, 280)) == ([315, 280], set())
    assert gas(summary(1, 0, 40), summary(2, 280, 9)) == ([0, 280], set())


def test_a_series_for_each_bill_gives_every_bill():
    each = (series(n, monthly(100 * n, since=n)) for n in (2, 1, 3))
    assert gas(*each) == ([100, 200, 300], set())


def test_other_series_give_only_the_days_that_the_longest_lacks():
    bills = summary(1, 100, 0), summary(2, 200, 0)
    assert gas(*bills, series(1, daily(2, 28, 7) + daily(3, 4, 5)))[0] == [100, 200]
    assert gas(*bills, series(1, daily(2, 28, 7) + daily(3, 31, 5)))[0] == [100, 200, 155]
    assert gas(*bills, series(1, monthly(201, 300, since=2))) == ([100, 200, 300], {"volume-taken"})
    peaks = series(1, monthly(9, 9, 9, 9), "<dataQualifier>8</dataQualifier>")
    assert gas(*bills, peaks)[0] == [100, 200]


@pytest.mark.parametrize(
    ("dial", "used", "found"),
    [
        ([9650, 9860], [210], set()),
        ([9650, 9860, 35, 150], [210, 175, 115], {"dial-rolled"}),
        ([9400, 9410, 310, 320], [10, 900, 10], {"dial-rolled"}),
        ([5000, 5210, 35, 150], [210, 35, 115], {"dial-replaced"}),
        ([*range(5000, 5700, 100), 5580, 5750], [*[100] * 6, 0, 150], {"dial-over-read"}),
        ([*range(5000, 5700, 100), 2000, 2050], [*[100] * 6, 50], {"dial-unknown"}),
        ([60, 120], [60, 120], {"not-a-dial"}),
        ([60, 120, 240, 300, 200], [60, 120, 240, 300, 200], {"not-a-dial"}),
        ([400, 350, 300, 40, 60], [400, 350, 300, 40, 60], {"not-a-dial"}),
    ],
)
def test_a_dial_that_falls(dial, used, found):
    told = found if "not-a-dial" in found else found | {"dial"}
    assert gas(series(1, monthly(*dial), DIAL)) == (used, told)


def test_a_second_meters_dial_is_not_measured_from_the_firsts():
    old, new = monthly(500, 600), monthly(70_000, 70_050, since=3)
    assert gas(series(1, old, DIAL), series(2, new, DIAL))[0] == [100, 50]


def test_a_dial_that_is_read_at_an_instant_gives_the_days_between():
    dial = [reading("2022-01-01", 0, 500), reading("2022-02-01", 0, 620)]
    usage = read(feed(POINT, series(1, dial, DIAL)), "f.xml")
    assert periods(usage) == [("2022-01-01", "2022-01-31", 120)]


def test_forecasts_are_not_gas_that_was_used():
    forecast = monthly(300, since=3, quality=12)
    assert gas(series(1, monthly(100, 200, quality=19) + forecast)) == ([100, 200], {"forecast"})
    with pytest.raises(ReadError, match="no readings of gas but forecast"):
        gas(series(1, monthly(100), "<defaultQuality>12</defaultQuality>"))


@pytest.mark.parametrize("final", [19, None])
@pytest.mark.parametrize("days", [31, 29])
def test_the_best_reading_of_a_period_is_used(final, days):
    actual, estimates = monthly(100, quality=final), [reading("2022-01-01", days, 130, 8)]
    estimates += monthly(90, since=2, quality=9)
    for readings in (actual + estimates, estimates + actual):
        assert gas(series(1, readings)) == ([100, 90], {"bettered", "estimated"})


def test_a_final_reading_in_another_series_replaces_an_estimate():
    estimated = series(1, monthly(130, 90, quality=8))
    assert gas(estimated, series(2, monthly(100, quality=19)))[0] == [100, 90]


def test_two_readings_of_a_period_are_added_only_if_they_are_its_parts_or_reverse_it():
    assert gas(series(1, monthly(100) + monthly(110))) == ([110], {"read-twice"})
    assert gas(series(1, monthly(100) + monthly(-100) + monthly(120))) == ([120], set())
    tiers = [reading("2022-01-01", 31, 50, more=f"<tou>{n}</tou>") for n in (1, 2)]
    assert gas(series(1, tiers)) == ([100], set())


@pytest.mark.parametrize(
    ("length", "values"),
    [(86_400, [2] * 90), (None, [2] * 90), (30 * 86_400, [62, 56, 62]), (None, [62, 56, 62])],
)
def test_readings_with_no_period_follow_on_from_the_start_of_their_block(length, values):
    block = [period("interval", "2022-01-01", 90), *(reading(None, 0, each) for each in values)]
    kind = f"<intervalLength>{length}</intervalLength>" * bool(length)
    assert periods(read(feed(POINT, series(1, block, kind)), "f.xml")) == [
        ("2022-01-01", "2022-01-31", 62),
        ("2022-02-01", "2022-02-28", 56),
        ("2022-03-01", "2022-03-31", 62),
    ]
    with pytest.raises(ReadError, match="lacks its period"):
        gas(series(1, block[1:], kind))
