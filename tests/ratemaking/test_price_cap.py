"""Northfield's cap is 2.5 - 0.2 - 0.3 = 2%. Class R earns 240,000 fixed and 260,000 on delivery."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.tables.errors import ReadError
from tests.support.areas import D, found, northfield

R_RULES = 'R = { hold = ["fixed"], balance = ["delivery_1", "delivery_2"] }'


def with_rules(rules):
    return northfield().change("filing", R_RULES, f"R = {{ {rules} }}")


def test_balancing_charges_share_one_factor_that_meets_the_target():
    result = northfield().compute()
    assert (result["revenue/current/R"], result["revenue/target/R"]) == (500_000, 510_000)
    # 270,000 / 260,000 on both blocks
    assert (result["rate/R/delivery_1"], result["rate/R/delivery_2"]) == (
        D("20.7692"),
        D("10.3846"),
    )
    assert round(result["revenue/proposed/R"], 12) == 510_000
    assert result["revenue/published/R"] == D("509999.60")


def test_an_escalated_rule_covers_every_season():
    result = northfield().compute()
    assert (result["rate/S/delivery/warm"], result["rate/S/delivery/cold"]) == (
        D("8.16"),
        D("16.32"),
    )
    assert result["revenue/current/S"] == 30 * 120 + 8_000 + 8_000


def test_a_step_leaves_less_for_the_balancing_charges():
    result = with_rules(
        'step = { fixed = 0.50 }, balance = ["delivery_1"], hold = ["delivery_2"]'
    ).compute()
    assert result["rate/R/fixed"] == D("20.50")
    assert result["rate/R/delivery_1"] == D("20.4")  # 510,000 - 246,000 - 60,000


def test_a_restated_rate_is_not_rounded_between_years():
    result = with_rules("restate = { percents = [0.4, 0.4], from = { fixed = 1.00 } }").compute()
    assert result["rate/R/fixed"] == D("1.03")  # rounding each year would give 1.02
    assert found(result, "off-target")


def test_a_pass_through_is_in_revenue_on_system_gas_and_is_not_escalated():
    result = with_rules('escalate = ["fixed"], pass_through = ["gas"]').compute()
    assert result["revenue/current/R"] == 240_000 + 180_000
    assert result["revenue/target/R"] == 244_800 + 180_000


def test_unchanged_charges_get_no_row_in_the_order():
    rows = {charge.path for charge in northfield().compute().charges if charge.rate_class == "R"}
    assert rows == {"R/delivery_1", "R/delivery_2", "R/costs_2031"}


def test_a_complete_filing_keeps_the_charges_that_it_holds():
    result = northfield().set("complete = true").compute()
    assert result["rate/R/fixed"] == 20
    assert result["rate/R/levy"] == 1


@pytest.mark.parametrize(
    ("bands", "floor", "ceiling"), [("hold", "4", "6"), ("escalate", "4.08", "6.12")]
)
def test_bands_hold_or_rise_by_the_cap(bands, floor, ceiling):
    result = (
        northfield()
        .change("filing", "stretch = 0.3", f'stretch = 0.3\nbands = "{bands}"')
        .compute()
    )
    assert result["rate/C/interruptible/floor"] == D(floor)
    assert result["rate/C/interruptible/ceiling"] == D(ceiling)


def test_a_stated_rate_wins_and_the_revenue_proof_uses_it():
    draft = northfield().add(
        "charges.csv", "N-2,S,fixed,,Monthly charge,delivery,month,,,,35,,,$/month,,,"
    )
    result = draft.compute()
    assert result["rate/S/fixed"] == 35
    assert result["revenue/published/S"] == 35 * 120 + 16_320
    assert [c.origin for c in result.charges if c.path == "S/fixed"] == ["stated"]


def test_inflation_is_derived_from_two_indexes_and_rounded_to_a_tenth():
    indexes = "gdp_ipi_prior = 120\ngdp_ipi_latest = 124.5\nawe_prior = 1000\nawe_latest = 1034"
    result = northfield().change("filing", "inflation = 2.5", indexes).compute()
    assert result["price_cap/inflation"] == D("3.6")  # 0.7 x 3.75 + 0.3 x 3.4 = 3.645
    assert result["price_cap/percent"] == D("3.1")


def test_a_balancing_charge_with_no_quantity_is_an_error_and_not_a_crash():
    draft = with_rules('hold = ["fixed"], balance = ["delivery_2"]')
    draft.change("determinants.csv", "system_volume,1200000", "system_volume,1000000")
    result = draft.change("determinants.csv", "block_2,600000", "block_2,0").compute()
    assert [error.code for error in result.errors] == ["no-quantity"]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ('hold = ["fixd"]', r'row 11, column 15 .*Did you mean "fixed"'),
        ('hold = ["fixed"], escalate = ["fixed"]', "two rules"),
        ('hold = ["fixed/warm"]', "covers every season"),
    ],
)
def test_a_rule_that_cannot_be_applied_is_refused_where_it_stands(rules, message):
    with pytest.raises(ReadError, match=message):
        with_rules(rules).compute()


def test_restating_one_season_and_not_the_other_is_refused():
    draft = northfield().change(
        "filing", 'escalate = ["fixed", "delivery"]', 'restate.from = { "delivery/warm" = 7 }'
    )
    with pytest.raises(ReadError, match="S/delivery/cold has no amount"):
        draft.compute()


@settings(max_examples=25)
@given(
    inflation=st.decimals(-5, 15, places=1),
    step=st.decimals(-2, 2, places=2),
    volume=st.integers(1, 10**9),
)
def test_a_balanced_class_always_meets_its_target(inflation, step, volume):
    draft = with_rules(f'step = {{ fixed = {step} }}, balance = ["delivery_1", "delivery_2"]')
    draft.change("filing", "2.5", str(inflation)).change("determinants.csv", "600000", str(volume))
    result = draft.compute()
    assert abs(result["revenue/proposed/R"] - result["revenue/target/R"]) < D("1e-12")
    half_a_digit = D("0.0000005") * (1_000_000 + volume)
    assert abs(result["revenue/published/R"] - result["revenue/target/R"]) <= half_a_digit
