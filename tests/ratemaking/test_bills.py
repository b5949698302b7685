"""Real bills. Class R pays $21 a month, 20¢ to 100 m³ then 10¢, a 0.5¢ refund, and 15¢ for gas."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.ratemaking.billing.bill import make_bill
from apps.ratemaking.billing.request import BillError, BillRequest
from tests.support.areas import D, northfield, sample

NORTHFIELD = northfield().read().data
AYLMER = sample().read().data
BRUCE = sample("EB-2018-0264").read().data


def bill(rate_class="R", start="2030-06-01", end="2030-06-30", volume=300, data=NORTHFIELD, **more):
    if "rendered" in more:
        more["rendered"] = date.fromisoformat(more["rendered"])
    period = {"start": date.fromisoformat(start), "end": date.fromisoformat(end)}
    return make_bill(data, BillRequest(rate_class=rate_class, volume=D(volume), **period, **more))


def amounts(made):
    return [(line.code, str(line.amount)) for line in made.lines]


def amount(made, code):
    return sum(line.amount for line in made.lines if line.code == code)


def raised(rule, *settings):
    """With R's fixed charge at $26 from June 21."""
    order = ", ".join(['effective = 2030-06-21, status = "final"', *settings])
    draft = northfield().add("area.toml", f"N-9 = {{ {order} }}")
    draft.change("area.toml", "energy_content", f'rate_changes = "{rule}"\nenergy_content')
    return (
        draft.add("charges.csv", "N-9,R,fixed,,Monthly charge,delivery,month,,,,26,,,$/month,,,")
        .read()
        .data
    )


def test_a_months_bill_has_a_line_for_each_charge_and_is_their_sum():
    made = bill()
    assert amounts(made) == [
        ("fixed", "20.00"),
        ("levy", "1.00"),
        ("delivery_1", "20.00"),
        ("delivery_2", "20.00"),
        ("old_refund", "-1.50"),
        ("gas", "45.00"),
    ]
    assert made.total == D("104.50")


@pytest.mark.parametrize(
    ("end", "fixed", "first_block"),
    [
        ("2030-06-24", "15.78", "15.78"),
        ("2030-06-25", "20.00", "20.00"),
        ("2030-07-05", "20.00", "20.00"),
        ("2030-07-06", "23.67", "23.67"),
        ("2030-08-12", "48.00", "48.00"),  # 73 days are 2.4 months
    ],
)
def test_only_25_to_35_days_are_one_month_and_block_limits_scale_too(end, fixed, first_block):
    made = bill(end=end)
    assert (amount(made, "fixed"), amount(made, "delivery_1")) == (D(fixed), D(first_block))


def test_half_a_cent_rounds_away_from_zero():
    assert amount(bill(volume=1), "old_refund") == D("-0.01")
    assert amount(bill(volume="0.025"), "delivery_1") == D("0.01")


def test_by_bill_date_one_tariff_prices_the_whole_period():
    data = raised("by_bill_date")
    assert amount(bill(data=data), "fixed") == 26
    assert amount(bill(start="2030-05-20", end="2030-06-19", data=data), "fixed") == 20
    assert (
        amount(
            bill(start="2030-05-20", end="2030-06-19", rendered="2030-06-21", data=data), "fixed"
        )
        == 26
    )


def test_prorated_each_day_has_its_own_rates_and_unchanged_charges_keep_one_line():
    made = bill(data=raised("prorate"))
    assert [each for each in amounts(made) if each[0] in ("fixed", "delivery_1")] == [
        ("fixed", "13.33"),
        ("delivery_1", "20.00"),
        ("fixed", "8.67"),
    ]


def test_prorated_a_rider_stops_on_its_last_day():
    made = bill(start="2030-12-22", end="2031-01-20", data=raised("prorate"))
    assert amount(made, "old_refund") == D("-0.50")


@pytest.mark.parametrize("rule", ["by_bill_date", "prorate"])
def test_an_order_counts_only_once_it_is_implemented(rule):
    data = raised(rule, "implemented = 2030-09-01")
    july = {"start": "2030-07-01", "end": "2030-07-31", "data": data}
    assert amount(bill(**july), "fixed") == 20
    assert amount(bill(**july, rendered="2030-09-01"), "fixed") == 26


def test_seasons_follow_the_days_of_use_and_may_wrap_the_year():
    made = bill("S", "2030-10-22", "2030-11-20", 900)
    assert [(line.season, line.amount) for line in made.lines if line.code == "delivery"] == [
        ("warm", 24),
        ("cold", 96),
    ]
    assert amount(bill("S", "2030-12-15", "2031-01-14", 900), "delivery") == 144


def test_a_direct_purchase_customer_pays_no_gas_supply():
    assert amount(bill(options={"supply": "direct"}), "gas") == 0


def test_gas_is_firm_unless_it_is_given_as_something_else_and_demand_scales_with_months():
    quantities = {"demand": D(1000), "interruptible_volume": D(4000)}
    made = bill("C", end="2030-08-12", volume=10_000, quantities=quantities)
    assert amounts(made) == [
        ("fixed", "1200.00"),
        ("demand", "600.00"),
        ("firm", "240.00"),
        ("interruptible", "200.00"),
    ]
    assert "class average" in made.notes[0]
    agreed = bill("C", volume=10_000, quantities=quantities, rates={"interruptible": D(6)})
    assert (amount(agreed, "interruptible"), agreed.notes) == (240, ())


def aylmer(rate_class, volume, data=AYLMER, **more):
    return bill(rate_class, "2022-08-01", "2022-08-31", volume, data, **more)


def test_a_class_with_only_an_interruptible_charge_takes_its_gas_there():
    assert amount(aylmer("5", 10_000), "interruptible") == D("806.06")


def test_transition_gas_pays_its_own_rate_and_still_pays_for_carbon():
    made = aylmer("3", 10_000, quantities={"transition_volume": D(4000)})
    assert [amount(made, code) for code in ("firm", "transition", "federal_carbon")] == [
        D("242.67"),
        D("228.65"),
        979,
    ]


def test_a_shortfall_leaves_out_transition_gas():
    made = aylmer(
        "3", 10_000, quantities={"transition_volume": D(4000)}, minimum=D(113_000), taken=D(97_000)
    )
    assert amount(made, "shortfall_firm") == D("315.30")  # on 10,000 m³
    assert amount(aylmer("3", 10_000, minimum=D(5000)), "shortfall_firm") == 0


def test_a_greenhouse_pays_carbon_on_a_share_of_its_volume():
    assert amount(aylmer("1", 10_000, shares={"federal_carbon": D(20)}), "federal_carbon") == D(
        "195.80"
    )


def test_the_transmission_rate_is_per_mcf():
    line = aylmer("transmission", "28316.846592").lines[1]
    assert (line.quantity, line.quantity_unit, line.amount) == (1000, "mcf", 950)


@pytest.fixture(scope="module")
def with_overrun():
    draft = sample().change("charges.csv", "note\n", "note,priced_as\n")
    row = "EB-2022-0173,3,over_{0},,Overrun,delivery,overrun_unauthorized,,,overrun={0},,,,"
    row += "c/m3,,,,,,{1}"
    return (
        draft.add(
            "charges.csv", row.format("firm", "3/firm"), row.format("interruptible", "1/delivery")
        )
        .read()
        .data
    )


def test_an_interruptible_overrun_is_priced_through_another_classs_blocks(with_overrun):
    quantities = {"overrun_unauthorized": D(3000)}
    made = aylmer(
        "3", 10_000, with_overrun, options={"overrun": "interruptible"}, quantities=quantities
    )
    assert [line.amount for line in made.lines if line.code == "over_interruptible"] == [
        D("137.20"),
        D("220.53"),
    ]


def test_a_firm_overrun_resets_demand_for_the_whole_contract_year(with_overrun):
    quantities = {"overrun_unauthorized": D(1000), "demand": D(700)}
    made = aylmer(
        "3",
        10_000,
        with_overrun,
        options={"overrun": "firm"},
        quantities=quantities,
        peak=D(1000),
        months_billed=5,
    )
    assert amount(made, "over_firm") == D("40.45")
    assert [line.quantity for line in made.lines if line.code == "demand"] == [1000, 1500]


def test_gas_out_of_season_is_refused_unless_it_is_given_as_overrun():
    with pytest.raises(BillError, match="no delivery charge for gas used in its overrun season"):
        bill("11", "2020-01-01", "2020-01-31", 1000, BRUCE)
    made = bill(
        "11", "2019-12-01", "2019-12-31", 1000, BRUCE, quantities={"overrun_authorized": D(400)}
    )
    assert [amount(made, c) for c in ("delivery_1", "overrun_authorized", "gas_supply")] == [
        D("92.13"),
        64,
        D("115.11"),
    ]
    assert bill("11", "2020-01-01", "2020-01-31", 0, BRUCE).total == 205


def test_a_seasonal_overrun_falls_in_its_season_and_pays_no_charge_of_the_other():
    overrun = {"overrun_authorized": D(400)}
    made = bill("11", "2019-12-01", "2019-12-31", 1000, BRUCE, quantities=overrun)
    gas = {line.code: line.quantity for line in made.lines}
    codes = "delay_rider", "overrun_authorized", "transport_storage"
    assert [gas[code] for code in codes] == [600, 400, 1000]
    with pytest.raises(BillError, match="no charge on overrun authorized in its firm season"):
        bill("11", "2019-07-01", "2019-07-31", 1000, BRUCE, quantities=overrun)


def test_an_option_chooses_among_charges_and_a_service_is_billed_by_its_code():
    quantities = {"demand": D(10_000), "reconnection": D(2)}
    made = bill(
        "16",
        "2019-06-01",
        "2019-06-30",
        0,
        BRUCE,
        options={"receipt": "parkway"},
        quantities=quantities,
    )
    assert [amount(made, c) for c in ("transport_dawn", "transport_parkway", "reconnection")] == [
        0,
        D("1184.80"),
        170,
    ]


@pytest.mark.parametrize(("overdue", "charge"), [("200", "3.00"), ("10", "1.00"), ("0", "0")])
def test_late_payment_is_a_percentage_with_a_minimum(overdue, charge):
    assert amount(bill(overdue=D(overdue)), "late_payment") == D(charge)


def test_a_nomination_adds_unaccounted_for_gas_and_fuel():
    assert bill(volume=30_000, unaccounted=D(1), fuel=D(2)).nomination == D("1030.2")


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"rate_class": "X"}, "Unknown class"),
        ({"end": "2030-05-31"}, "before it starts"),
        ({"start": "2029-01-01", "end": "2029-01-31"}, "no rates in force"),
        ({"options": {"suply": "direct"}}, 'Did you mean "supply"'),
        ({"options": {"supply": "dircet"}}, 'Did you mean "direct"'),
        ({"rates": {"fixed": D(1)}}, "set by order"),
        ({"shares": {"gas": D(120)}}, "from 0 to 100"),
        ({"quantities": {"overrun_authorized": D(5)}}, "no charge on overrun authorized"),
        ({"rate_class": "C", "rates": {"interruptible": D("6.01")}}, "above its ceiling"),
        (
            {"rate_class": "C", "quantities": {"interruptible_volume": D(301)}},
            "more than the volume",
        ),
        ({"rate_class": "16", "data": BRUCE}, "billed on contract demand"),
        (
            {"rate_class": "3", "data": AYLMER, "quantities": {"interruptible_volume": D(1)}},
            "no set rate",
        ),
    ],
)
def test_a_bill_that_cannot_be_right_is_refused_with_the_cause(request_, message):
    with pytest.raises(BillError, match=message):
        bill(**request_)


@given(volume=st.decimals(0, 10**6, places=3), days=st.integers(1, 200))
def test_the_blocks_share_out_the_volume_and_a_negative_volume_reverses_it(volume, days):
    end = str(date.fromordinal(date(2030, 6, 1).toordinal() + days - 1))
    made, reversal, nothing = (bill(end=end, volume=each) for each in (volume, -volume, 0))
    in_blocks = sum(line.quantity for line in made.lines if line.code.startswith("delivery"))
    assert abs(in_blocks - volume) <= D("0.000001")
    assert made.total + reversal.total == 2 * nothing.total


@pytest.mark.parametrize(
    "edit",
    [("charges.csv", "volume,2,,", "volume,2,200,"), ("charges.csv", "volume,2,,", "volume,3,,")],
)
def test_gas_is_not_billed_through_unsound_blocks(edit):
    with pytest.raises(BillError, match="unsound"):
        bill(data=northfield().change(*edit).read().data)
