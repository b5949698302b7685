import pytest

from apps.ratemaking.compute import compute
from apps.ratemaking.problems import CaseError
from apps.tables.errors import ReadError
from tests.support.areas import D, sample

JANUARY = "EB-2017-0355"


def test_the_january_2018_adjustment_solves_both_rates():
    result = sample(JANUARY).compute()
    assert [str(result[f"supply/{key}"]) for key in ("reference_price", "gpra")] == [
        "0.165860",
        "0.001932",
    ]
    assert result["supply/total"] == D("0.168155")
    assert round(result["pgcva/historical/per_customer"], 2) == D("-4.59")
    assert round(result["purchase/2017-02/1/per_gj"], 3) == D("3.891")  # Dawn, at 39.00 MJ/m³


@pytest.mark.parametrize(
    "edit",
    [
        ("purchases.csv", "3879235,0.159153", "3879235,0.410000"),
        ("filing", "unaccounted_for_gas = 0.0", "unaccounted_for_gas = 1.5"),
        ("interest.csv", "2021-01", "2018-04,19.00\n2021-01"),
        (
            "ledger.csv",
            "pgtva",
            "pgcva,,2018-03,principal,90000,\ngpra,,2018-05,interest,-7000,\npgtva",
        ),
        ("area.toml", 'Rebalancing Account"', 'Rebalancing Account", interest = false'),
    ],
)
def test_each_solved_rate_leaves_less_than_half_a_digit_of_its_volume(edit):
    result = sample(JANUARY).change(*edit).compute()
    for account in ("pgcva", "gpra"):
        half_a_digit = D("0.0000005") * result[f"{account}/closing_per_unit"]
        assert abs(result[f"{account}/2018-12/balance"]) <= half_a_digit + D("0.25")  # 24 roundings
    assert result["supply/total"] != D("0.168155")


def test_a_named_forecast_replaces_whole_months_and_only_when_chosen():
    draft = sample(JANUARY).change("purchases.csv", "cost\n", "cost,set\n")
    draft.add("purchases.csv", "2018-06,Spot,forecast,1000,0.5,,cold")
    assert draft.compute()["pgcva/2018-06/volume"] == 434_247
    chosen = draft.change("filing", "[gas_supply]", '[gas_supply]\nforecast = "cold"').compute()
    assert (chosen["pgcva/2018-06/cost"], chosen["pgcva/2018-07/volume"]) == (500, 355_777)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (("filing", "2018-01-01", "2018-04-01"), "purchases for January 2019 and 2 later months"),
        (("filing", "2018-01-01", "2018-01-15"), "first of a month"),
        (
            (
                "ledger.csv",
                "gpra,,2016-12,principal,47081.26,Balance brought forward\ngpra",
                "reda",
            ),
            "gpra needs a balance",
        ),
    ],
)
def test_what_is_missing_is_named(edit, message):
    with pytest.raises(ReadError, match=message):
        sample(JANUARY).change(*edit).compute()


def test_southern_bruce_is_compared_with_what_it_applied_for_and_has_no_earlier_rates():
    result = sample("EB-2018-0264").compute()
    assert round(result["bill/full/1.existing_residential/total/after"], 2) == D("1337.92")
    assert result["applied_change/EB-2018-0264-applied/1/delay_rider"] == D("-0.5501")
    assert result.impact.direction == "new"


def test_a_stated_reference_price_wins_and_the_accounts_roll_at_it():
    row = "EB-2017-0355,1 2 3 4 5 6,reference_price,,Price,supply,volume,,,supply=system,15,,,c/m3"
    result = sample(JANUARY).add("charges.csv", row).compute()
    assert result["supply/total"] * 100 == sum(
        result[f"rate/1/{code}"] for code in ("reference_price", "gpra", "system_gas")
    )
    assert result["pgcva/2018-12/balance"] < -400_000


def test_all_that_is_missing_is_asked_for_at_once():
    draft = sample(JANUARY).change("filing", "effective = 2018-01-01", "effective = 2018-04-01")
    draft.write("interest.csv", "from,percent\n2017-06,1.1\n")
    with pytest.raises(CaseError) as refused:
        compute(draft.case())
    assert [each.ref.table for each in refused.value.problems] == [
        "interest",
        "purchases",
        "throughput",
    ]
    assert "January 2019 and 2 later months" in refused.value.problems[2].message
