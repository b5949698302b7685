"""Earnings, Z-factors and incremental capital, and the riders that they feed."""

import pytest

from apps.tables.errors import ReadError
from tests.support.areas import D, found, northfield
from tests.support.formulas import evaluate

SHARING = """[earnings]
approved_roe = 9
net_income = { 2028 = 150000, 2029 = 100000 }
equity = { 2028 = 1000000, 2029 = 1000000 }"""

FLOOD = """[z_factors.flood]
label = "Flood"
amount = 50000
occurred = 2030-03-15
notified = 2030-09-15
causation = true
prudence = true
outside_control = true"""

CAPITAL = """[incremental_capital]
budget = 900000
threshold = 600000
recovery_percent = 10
projects = { "New main" = 250000, "Gate station" = 150000 }"""


def with_rider(section, source, *lines):
    rider = (
        '[riders.x]\nlabel = "X"\nclasses = ["R"]\nallocate_by = "volume"\nrecover_by = "volume"'
    )
    return northfield().add("filing", section, rider, f'source = "{source}"', *lines)


def test_sharing_is_cumulative_so_a_lean_year_takes_some_back():
    result = with_rider(SHARING, "earnings_sharing").compute()
    # The threshold is 10.5%: 45,000 over it in 2028, and 40,000 over it across both years.
    assert [result[f"earnings/{year}/entry"] for year in (2028, 2029)] == [22_500, -2_500]
    assert result["rider/x/amount"] == -20_000
    assert not found(result, "off-ramp")  # 2028 was outside the band, but it is not the latest year


@pytest.mark.parametrize(
    "edit", [("100000 }", "0 }"), ("approved_roe = 9", "approved_roe = 9\nrefunded = 22500")]
)
def test_sharing_is_never_a_charge(edit):
    assert with_rider(SHARING.replace(*edit), "earnings_sharing").compute()["rider/x/amount"] == 0


@pytest.mark.parametrize(
    ("account", "entry"), [("refunds", 20_000 - 3_700), ("costs", -20_000 - 10_000)]
)
def test_the_sharing_account_moves_to_the_cumulative_amount(account, entry):
    result = northfield().add("filing", SHARING, f'account = "{account}"').compute()
    assert [(posting.account, posting.amount) for posting in result.postings] == [(account, entry)]


@pytest.mark.parametrize(("roe", "trips"), [("6", False), ("5.99", True), ("12", False)])
def test_with_only_percentages_the_off_ramp_is_judged_and_sharing_is_not(roe, trips):
    section = f"[earnings]\napproved_roe = 9\nactual_roe = {{ 2029 = {roe} }}"
    result = northfield().add("filing", section).compute()
    assert bool(found(result, "off-ramp")) == trips
    assert "earnings/shared" not in result.figures
    with pytest.raises(ReadError, match="net income and equity"):
        with_rider(section, "earnings_sharing").compute()


def test_a_claim_at_the_threshold_and_on_the_last_day_qualifies():
    result = with_rider(FLOOD, "z_factor", 'claim = "flood"').compute()
    assert (result["rider/x/amount"], result.errors) == (50_000, [])
    assert (
        evaluate(result.figures, {"input/z_factor/flood/amount": D(49_999)})["rider/x/amount"] == 0
    )


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (("50000", "49999.99"), "at least the threshold"),
        (("09-15", "09-16"), "notified by September 15, 2030"),
        (("prudence = true", "prudence = false"), "prudently incurred"),
    ],
)
def test_a_claim_that_fails_a_test_cannot_be_recovered(edit, reason):
    result = with_rider(FLOOD.replace(*edit), "z_factor", 'claim = "flood"').compute()
    assert reason in found(result, "z-factor")[0].message
    assert (result["rider/x/amount"], [e.code for e in result.errors]) == (0, ["not-eligible"])


def test_a_claim_accrues_in_its_account_and_guards_the_rider_that_takes_it():
    draft = northfield().add("filing", FLOOD.replace("amount = 50000", 'account = "costs"'))
    assert [error.code for error in draft.compute().errors] == ["not-eligible"]
    result = draft.add("ledger.csv", "costs,2029,2030-04,principal,40000,").compute()
    assert (result["z_factor/flood/eligible"], result.errors) == (50_000, [])


@pytest.mark.parametrize(
    ("budget", "roe", "eligible"),
    [(900_000, "12", 300_000), (1_500_000, "9", 400_000), (500_000, "9", 0), (900_000, "12.01", 0)],
)
def test_eligible_capital_is_the_budget_over_the_threshold_up_to_the_projects(
    budget, roe, eligible
):
    section = (
        CAPITAL.replace("900000", str(budget))
        + f"\n[earnings]\napproved_roe = 9\nactual_roe.2029 = {roe}"
    )
    result = with_rider(section, "incremental_capital").compute()
    assert (result["capital/eligible"], result["rider/x/amount"]) == (eligible, eligible // 10)
    assert bool(result.errors) == (not eligible)


def test_capital_with_no_earnings_says_that_the_return_was_not_tested():
    assert found(northfield().add("filing", CAPITAL).compute(), "return-untested")
