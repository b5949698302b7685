"""Green Button downloads, as the standard has them and as utilities send them."""

from datetime import UTC, datetime
from fractions import Fraction

import pytest

from apps.tables.errors import ReadError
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
