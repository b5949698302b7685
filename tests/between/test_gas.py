"""The gas accounts from one quarter to the next, and classes that open and close."""

from dataclasses import replace

import pytest

from apps.filings.services import lifecycle
from apps.ratemaking.records.tariff import Order
from apps.tariffs.services import save_orders
from tests.support.areas import D, found
from tests.support.years import BILLS, GAS, M, cap, day, rider


@pytest.fixture
def gas(years):
    years.buy_gas("2021-01", "2023-12")
    years.interest(q2022_01="0.57", q2022_04="0.57")
    return years


def adjust(years, docket, effective, lost="0.5", **options):
    return years.draft(docket, effective, GAS.format(lost), **options)


def test_a_later_filings_losses_apply_from_its_own_months(gas):
    for docket, effective in ("Q1", "2022-01-01"), ("Q2", "2022-04-01"):
        adjust(gas, docket, effective)
        gas.approve(docket)
    gas.close("gpra", "2022-03")
    closed, still_open = (gas.statement("gpra", month) for month in ("2022-03", "2022-09"))

    result = adjust(gas, "Q3", "2022-07-01", "1.5")
    assert gas.statement("gpra", "2022-09").journal == still_open.journal
    assert result["gpra/2022-06/inventory"] == 1_000_000 + 18 * 5_800
    assert result["gpra/2022-07/inventory"] == 1_000_000 + 18 * 5_800 - 2_600
    gas.approve("Q3")
    now = gas.statement("gpra", "2022-09")
    assert [line for line in now.journal if line.month <= M("2022-03")] == closed.journal
    assert now.result["gpra/2022-08/balance"] == result["gpra/2022-08/balance"]


def test_closed_months_outlast_another_opening_inventory_and_a_rescinded_order(gas):
    for docket, effective in ("Q1", "2022-01-01"), ("Q2", "2022-04-01"):
        adjust(gas, docket, effective)
        gas.approve(docket)
    closed = {}
    for account in ("pgcva", "gpra"):
        gas.close(account, "2022-03")
        closed[account] = gas.statement(account, "2022-03").journal
    gas.correct("Q2"), gas.correct("Q1")
    lifecycle.withdraw(filing=gas.filing("Q1")), lifecycle.withdraw(filing=gas.filing("Q2"))
    result = gas.draft("Q3", "2022-04-01", GAS.format(2).replace("1000000", "5"))
    assert abs(result["gpra/2023-03/balance"]) < 6  # the rate is rounded to a millionth
    gas.approve("Q3")
    assert {account: gas.statement(account, "2022-03").journal for account in closed} == closed


def test_the_accounts_roll_at_the_rates_that_were_billed(gas):
    result = adjust(gas, "Q2", "2022-04-01", top="implemented = 2022-05-01")
    assert result["pgcva/2022-04/variance"] == -17_000
    assert all(abs(result[f"{code}/2023-03/balance"]) < 6 for code in ("pgcva", "gpra"))
    gas.approve("Q2")
    for code in ("pgcva", "gpra"):
        assert (
            gas.statement(code, "2022-06").result[f"{code}/2022-06/balance"]
            == result[f"{code}/2022-06/balance"]
        )


def test_an_adjustment_is_stopped_while_the_one_before_is_undecided(gas):
    adjust(gas, "Q1", "2022-01-01")
    gas.file("Q1")
    gas.following("Q1", "Q2")
    assert [(each.code, each.message[:2]) for each in gas.result("Q2").errors] == [
        ("pending-filing", "Q1")
    ]
    gas.approve("Q1")
    assert gas.result("Q2").errors == []


def classes_in(result):
    return {charge.rate_class for charge in result.charges}, {
        s.rate_class for s in result.books[0].sheets
    }


def test_a_class_whose_charges_have_ended_gets_no_rates_and_no_schedule(gas):
    own = (each for each in gas.data.order("BASE").charges if each.rate_class == "S")
    ending = tuple(replace(each, order="E", until=day("2022-06-30")) for each in own)
    save_orders(
        area=gas.area,
        records=[Order(docket="E", effective=day("2022-02-01"), status="final", charges=ending)],
    )
    assert classes_in(adjust(gas, "Q3", "2022-07-01")) == ({"R", "G"}, {"R", "G"})


def test_an_order_closes_a_class_on_its_date_whatever_was_approved_for_later(gas):
    adjust(gas, "Q4", "2022-10-01")
    gas.approve("Q4")
    gas.draft(
        "A", "2022-01-01", cap(2), rider("r", "amount", "amount = 12000", "months = 24"), BILLS
    )
    gas.approve("A")
    result = gas.draft("C", "2022-07-01", BILLS, top='closes = ["S"]')
    assert "$900.00" in found(result, "rider-cut-short")[0].message
    gas.approve("C")
    assert [gas.rate(on, rate_class="S") for on in ("2022-06-30", "2022-07-01")] == [
        D("6.12"),
        None,
    ]
    assert gas.rate("2022-10-01", "reference_price", "S") is None

    gas.following("A", "B")
    assert classes_in(gas.result("B")) == ({"R", "G"}, {"R", "G"})
    riders = gas.record("", "2020-01-01", rider("x", "amount", "amount = 1")).riders
    assert found(gas.change("B", riders=riders), "class-closed")


@pytest.mark.parametrize("steps", ["new draft gas", "draft new gas", "draft gas new"])
@pytest.mark.parametrize("opens", ["2022-07-01", "2022-06-01", "2022-08-01"])
def test_a_new_class_takes_the_quarters_gas_price(gas, steps, opens):
    gas.area.classes.create(code="N", name="New")
    like = (each for each in gas.data.order("BASE").charges if each.rate_class == "S")
    gas.draft(
        "new", opens, charges=tuple(replace(each, order="new", rate_class="N") for each in like)
    )
    gas.file("new")
    for number, step in enumerate(steps.split(), 1):
        if step == "draft":
            adjust(gas, "gas", "2022-07-01")
            gas.file("gas")
        else:
            gas.approve(step, f"2022-05-{number:02}")
    for code in ("reference_price", "gpra"):
        assert (
            gas.rate("2022-08-01", code, "N")
            == gas.rate("2022-08-01", code)
            != gas.rate("2022-06-01", code)
        )
    assert adjust(gas, "Q4", "2022-10-01").errors == []
