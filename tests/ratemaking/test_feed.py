from dataclasses import replace
from datetime import date

import pytest

from apps.ratemaking.billing.bill import make_bill
from apps.ratemaking.billing.feed import DoesNotFitError, feed_row
from apps.ratemaking.billing.request import BillRequest
from tests.support.areas import D, northfield, sample

JUNE = date(2030, 6, 30)
PER_M3 = "DCPA", "SC", "SCPA", "CM", "CMPA", "TC", "TCPA", "FedCC", "FacCC"


def from_feed(fields, volume):
    """A month's bill before tax, as a client of the feed works it."""
    total = fields["MC"] + volume * sum(fields[name] for name in PER_M3)
    for tier in range(1, 6):
        inside = min(volume, fields[f"DT{tier}High"]) - fields[f"DT{tier}Low"]
        total += max(inside, 0) * fields[f"DCT{tier}"]
    return total


def assert_bills_agree(data, on):
    fields = feed_row(data, on).fields
    for volume in map(D, ("0", "1", "99.5", "100", "101", "437", "1000", "1001", "25000")):
        request = BillRequest(
            rate_class=fields["RC"], start=on.replace(day=1), end=on, volume=volume
        )
        bill = make_bill(data, request)
        unrounded = sum(
            line.quantity * line.rate / (100 if line.unit == "c/m3" else 1) for line in bill.lines
        )
        assert from_feed(fields, volume) == unrounded
        assert abs(from_feed(fields, volume) - bill.total) <= D("0.005") * len(bill.lines)
    return fields, bill


def with_blocks(count):
    draft = northfield().change("charges.csv", "volume,2,,", "volume,2,200,")
    for n in range(3, count + 1):
        limit = n * 100 if n < count else ""
        row = f"N-1,R,delivery_{n},,Delivery,delivery,volume,{n},{limit},,{10 - n},,,c/m3,,,"
        draft.add("charges.csv", row)
    return draft


def with_charge(rest):
    return northfield().add("charges.csv", f"N-1,R,extra,,Extra,{rest},,,")


def with_setting(line):
    return northfield().change("area.toml", "format = 1", f"format = 1\n{line}")


@pytest.mark.parametrize(
    ("docket", "on"),
    [
        ("EB-2022-0183", date(2019, 11, 30)),
        ("EB-2022-0183", date(2022, 9, 30)),
        ("EB-2022-0183", date(2023, 1, 31)),
        ("EB-2018-0264", date(2020, 6, 30)),
    ],
)
def test_a_bill_from_the_feed_is_ours_with_riders_in_force(docket, on):
    fields, bill = assert_bills_agree(sample(docket).read().data, on)
    assert "rider" in {line.group for line in bill.lines}
    assert fields["GST"] == D("0.13")


def test_aylmers_charges_go_to_their_fields():
    fields = feed_row(sample().read().data, date(2022, 9, 30)).fields
    assert {
        name: fields[name] for name in ("ED", "MC", "DCPA", "CM", "CMPA", "FedCC", "FacCC")
    } == {
        "ED": date(2022, 7, 1),
        "MC": D("21.24"),  # 18.50 + 1.00, and riders of 0.33 + 1.35 + 0.03 + 0.03
        "DCPA": D("0.005878"),  # 0.3195 + 0.2683 ¢
        "CM": D("0.309698"),  # 30.9263 + 0.0435 ¢
        "CMPA": D("-0.043605"),
        "FedCC": D("0.0979"),
        "FacCC": D("0.000034"),
    }


@pytest.mark.parametrize(
    "draft",
    [
        with_blocks(5),
        with_charge("delivery,volume,,,,1.5,,,c/m3"),
        with_charge("delivery,firm_volume,,,,1.5,,,c/m3"),
        with_charge("rider,volume,,,supply=system,-1.5,,,c/m3"),
        with_charge("delivery,month,,,supply=direct,7,,,$/month"),
        with_charge("service,event,,,,35,,,$"),
    ],
)
def test_other_tariffs_that_fit(draft):
    fields, _ = assert_bills_agree(draft.read().data, JUNE)
    assert fields["MC"] == 21


@pytest.mark.parametrize(
    ("draft", "reason"),
    [
        (with_blocks(6), "5 or fewer"),
        (with_setting('feed_class = "S"'), "differs by season"),
        (with_setting('feed_class = "C"'), "contract demand"),
        (with_setting('feed_class = "Z"'), "does not exist"),
        (with_charge("delivery,volume,,,,,,,c/m3"), "no one rate"),
        (with_charge("delivery,volume,,,,5,4,6,c/m3"), "no one rate"),
        (with_charge("upstream,volume,,,,1.5,,,$/mcf"), "per mcf"),
        (with_charge("rider,volume,1,,,1.5,,,c/m3"), "only delivery"),
        (northfield().change("charges.csv", "volume,1,100,", "volume,1,100000,"), "99999"),
    ],
)
def test_a_tariff_that_does_not_fit_is_refused_with_the_reason(draft, reason):
    with pytest.raises(DoesNotFitError, match=reason):
        feed_row(draft.read().data, JUNE)


def test_orders_that_tie_do_not_fit():
    data = northfield().read().data
    tied = replace(data, orders=(*data.orders, *data.orders))
    with pytest.raises(DoesNotFitError, match="R/fixed twice"):
        feed_row(tied, JUNE)


def test_the_date_moves_when_a_rider_lapses():
    data = northfield().read().data
    rows = (feed_row(data, on).fields for on in (date(2030, 12, 31), date(2031, 3, 1)))
    assert [(row["ED"], row["DCPA"]) for row in rows] == [
        (date(2030, 1, 1), D("-0.005")),
        (date(2031, 1, 1), 0),
    ]


def test_there_is_no_row_until_rates_are_billed():
    late = northfield().change("area.toml", "complete = true", "implemented = 2030-03-01")
    assert feed_row(late.read().data, date(2030, 2, 28)) is None
    assert feed_row(late.read().data, JUNE).fields["ED"] == date(2030, 3, 1)


def test_what_staff_have_yet_to_supply_is_listed():
    bare = northfield().remove("profiles.csv").read().data
    assert feed_row(bare, JUNE).gaps == ("its sales tax", "a typical profile for Rate R")
    assert feed_row(with_setting("sales_tax = 5").read().data, JUNE).gaps == ()
