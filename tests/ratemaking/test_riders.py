"""Accounts and riders. Northfield defers $10,000 at the end of 2029, and delivers 2,000,000 m³."""

from datetime import date

import pytest

from apps.tables.errors import ReadError
from tests.support.areas import D, found, northfield

TAX = """
[shared_tax]
taxable_income = 100000
share = 50
base = { federal = 15, provincial = [{ up_to = 50000, rate = 2 }, { rate = 8 }] }
current = { federal = 15, provincial = [{ rate = 10 }] }
"""


def with_rider(*lines, classes='["R", "S", "C"]'):
    return northfield().add(
        "filing", "[riders.extra]", 'label = "Extra"', f"classes = {classes}", *lines
    )


def stated(*lines, allocate="volume", recover="volume", **kwargs):
    source = 'source = "amount"', "amount = 20000"
    return with_rider(
        *source, f'allocate_by = "{allocate}"', f'recover_by = "{recover}"', *lines, **kwargs
    )


def test_interest_is_simple_on_opening_principal_at_each_months_rate():
    result = northfield().compute()
    interest = [
        result[f"account/costs/2029/{m}/interest"]
        for m in ("2029-12", "2030-01", "2030-06", "2030-12")
    ]
    assert interest == [0, 50, 300, 900]
    assert result["rider/costs_2031/amount"] == 10_900
    assert result["rider/costs_2031/R/rate"] == D("0.5450")
    assert "after September 2030" in found(result, "forecast-interest")[0].message


def test_an_entry_earns_interest_only_from_the_next_month_and_each_month_is_rounded():
    result = northfield().add("ledger.csv", "costs,2029,2030-11,principal,0.50,").compute()
    assert result["account/costs/2029/2030-11/interest"] == 800
    assert result["account/costs/2029/2030-12/interest"] == D("900.01")  # 100.005


def test_an_entry_with_no_vintage_has_its_months_year():
    result = northfield().add("ledger.csv", "costs,,2030-11,principal,100,").compute()
    assert result["account/costs/2030/2030-12/balance"] == 101
    assert result["rider/costs_2031/amount"] == 10_900


def test_a_credit_account_gives_a_refund_and_a_cost_overrun_reduces_it():
    draft = northfield().change("filing", 'account = "costs"', 'account = "refunds"')
    assert draft.compute()["rider/costs_2031/R/rate"] == D("-0.1850")
    draft.write(
        "variances.csv", "account,month,cost,volume,reference_price\nrefunds,2029-11,1700,10000,0.1"
    )
    assert draft.compute()["rider/costs_2031/amount"] == -3000


def test_a_month_with_no_prescribed_rate_is_refused():
    with pytest.raises(
        ReadError, match=r"interest.csv, row 2.*no prescribed interest rate for January 2030"
    ):
        northfield().change("interest.csv", "2029-01", "2030-02").compute()


def test_a_vintage_with_no_entries_is_refused():
    with pytest.raises(ReadError, match="2028 vintage"):
        northfield().change("filing", "[2029]", "[2028]").compute()


def test_a_disposed_vintage_ends_there_and_cannot_be_taken_again():
    disposed = 'offset = "700", disposed = { 2029 = { order = "N-0", month = "2030-03" } }'
    draft = northfield().change("area.toml", 'offset = "700"', disposed)
    result = draft.add("ledger.csv", "costs,2029,2030-08,principal,5,").compute()
    assert "account/costs/2029/2030-04/balance" not in result.figures
    assert [error.code for error in result.errors] == ["disposed-twice"]
    assert found(result, "after-disposal")


@pytest.mark.parametrize(
    ("allocate", "amount"),
    [
        ("volume", 16_000),
        ("customers", D(20_000_000) / 1012),
        ("demand", 0),
        ("revenue", D(10**10) / 554_100),
    ],
)
def test_an_amount_is_allocated_in_proportion_and_adds_back_up(allocate, amount):
    result = stated(allocate=allocate).compute()
    assert result["rider/extra/R/amount"] == amount
    assert round(sum(result[f"rider/extra/{code}/amount"] for code in "RSC"), 15) == 20_000


@pytest.mark.parametrize(
    ("recover", "lines", "rate"),
    [
        ("month", [], "833.33"),
        ("month", ["months = 24", "decimals = 4"], "416.6667"),
        ("demand", [], "41.6667"),
        ("volume", ["volumes = { C = 400000 }"], "5.0000"),
        ("volume", ["months = 3", "period_volumes = { C = 100000 }"], "20.0000"),
    ],
)
def test_an_amount_is_recovered_over_the_quantity_of_its_term(recover, lines, rate):
    result = stated(*lines, recover=recover, classes='["C"]').compute()
    assert str(result["rider/extra/C/rate"]) == str(result["rate/C/extra"]) == rate
    assert not found(result, "seasonal-volume")


def test_a_short_volumetric_rider_warns_that_gas_use_is_seasonal():
    assert found(stated("months = 3").compute(), "seasonal-volume")


def test_a_rider_with_nothing_to_recover_from_is_an_error():
    assert [e.code for e in stated(recover="demand", classes='["R"]').compute().errors] == [
        "no-quantity"
    ]


def test_shared_tax_is_half_the_change_in_grossed_up_tax():
    draft = with_rider(
        'source = "shared_tax"', 'allocate_by = "revenue"', 'recover_by = "month"', TAX
    )
    result = draft.compute()
    assert result["tax/base"] == 25_000  # 20,000 / 0.8
    assert round(result["tax/current"], 2) == D("33333.33")  # 25,000 / 0.75
    assert round(result["rider/extra/amount"], 2) == D("4166.67")


def test_foregone_revenue_is_each_classs_own_for_the_months_that_implementation_is_late():
    draft = with_rider('source = "foregone_revenue"', 'recover_by = "volume"')
    result = draft.set("implemented = 2031-04-01").compute()
    assert round(result["rider/extra/R/amount"], 10) == 2_500
    assert result["rider/extra/S/amount"] == 98


def test_a_late_decision_does_not_shorten_a_rider_and_comparisons_still_include_it():
    result = northfield().set("implemented = 2031-04-01").compute()
    rider = next(charge for charge in result.charges if charge.code == "costs_2031")
    assert (rider.start, rider.until) == (date(2031, 4, 1), date(2032, 3, 31))
    assert result["bill/annual/R/costs_2031/after"] == D("8.72")


def test_an_unpublished_rider_is_out_of_the_tariff_and_is_posted_with_its_accounts_sign():
    result = stated("publish = false", 'record_in = "refunds"').compute()
    assert "rate/R/extra" not in result.figures
    assert [(p.account, p.amount) for p in result.postings] == [("refunds", -20_000)]
    assert not found(result, "recovered-twice")


def test_a_rider_that_is_billed_and_recorded_warns():
    assert found(stated('record_in = "costs"').compute(), "recovered-twice")


def test_an_entry_after_the_month_that_a_rider_takes_warns():
    result = northfield().add("ledger.csv", "costs,2029,2031-01,principal,500,").compute()
    assert "January 2031" in found(result, "after-disposal")[0].message


def test_a_stated_rider_that_waits_for_implementation_is_in_the_comparisons():
    row = "N-2,R,costs_2031,,Cost recovery,rider,volume,,,,1.0000,,,c/m3,2031-04-01,2032-03-31,"
    result = northfield().set("implemented = 2031-04-01").add("charges.csv", row).compute()
    assert result["bill/annual/R/costs_2031/after"] == 16


def test_a_rider_cannot_take_the_code_of_another_kind_of_charge():
    with pytest.raises(ReadError, match="levy is already the code of Rate R"):
        northfield().change("filing", "riders.costs_2031", "riders.levy").compute()
