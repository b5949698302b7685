"""Closed gas months, when the order that priced them is rescinded, corrected or approved again."""

from dataclasses import replace

import pytest

from apps.core.errors import RefusedError
from apps.filings.services import lifecycle
from apps.ratemaking.compute import compute
from apps.ratemaking.records.tariff import Order
from apps.tariffs.services import save_orders
from tests.support.areas import D, closed_gas, found
from tests.support.loading import loaded
from tests.support.years import GAS, M, Years, day

PRICE = D("5.2566")  # Q's, at which April and May were closed
ACCOUNTS = "pgcva", "gpra"


@pytest.fixture
def tamarack(db):
    yield (years := Years(loaded(closed_gas)))
    years.assert_sound()


@pytest.fixture
def gas(years):
    """Maple, with Q1 and Q2 approved and both accounts closed through May."""
    years.buy_gas("2021-01", "2023-12")
    years.interest(q2022_01="0.57", q2022_04="0.57")
    for docket, effective in ("Q1", "2022-01-01"), ("Q2", "2022-04-01"):
        years.draft(docket, effective, GAS.format(0))
        years.approve(docket)
    for account in ACCOUNTS:
        years.close(account, "2022-05")
    return years


def prices(years, account, through):
    return [each.price for each in years.statement(account, through).closings[1:]]


def journals(years):
    return {account: years.statement(account, "2022-05").journal for account in ACCOUNTS}


def test_the_folder_computes_to_the_price_that_was_closed():
    for result in (closed_gas().compute(), compute(closed_gas().case())):
        assert (result["supply/reference_price"], result.errors) == (PRICE, [])


def test_a_month_that_one_account_has_closed_has_that_price_in_both(tamarack):
    for account in ACCOUNTS:
        assert prices(tamarack, account, "2021-06") == [4, 4, 4, PRICE, PRICE, 4]
    moved = tamarack.data.purchases[0].volume - tamarack.data.throughput[0].throughput
    gpra = tamarack.statement("gpra", "2021-06").result
    assert gpra["gpra/2021-03/revaluation"] == (PRICE - 4) * (1_000_000 + 3 * moved)
    assert gpra["gpra/2021-05/revaluation"] == (4 - PRICE) * (1_000_000 + 5 * moved)


def test_a_later_filing_rolls_both_accounts_at_the_closed_price(tamarack):
    lifecycle.withdraw(filing=tamarack.filing("Q"))
    result = tamarack.draft("R", "2021-07-01", GAS.format(0))
    assert result["pgcva/2021-05/variance"] == (PRICE - 5) * 850_000
    tamarack.approve("R")
    for account in ACCOUNTS:
        key = f"{account}/2021-05/balance"
        assert result[key] == tamarack.statement(account, "2021-05").result[key]


def test_the_rescinded_filing_is_approved_again(tamarack):
    closed = tamarack.statement("pgcva", "2021-05").journal
    tamarack.approve("Q")
    assert tamarack.rate("2021-04-01", "reference_price", "RES") == PRICE
    assert tamarack.statement("pgcva", "2021-05").journal == closed
    assert prices(tamarack, "gpra", "2021-06") == [4, 4, 4, PRICE, PRICE, PRICE]


def test_an_amendment_to_another_price_must_start_after_the_closed_months(tamarack):
    lifecycle.amend(filing=tamarack.filing("Q"), user=None, reason="Dearer gas.")
    tamarack.area.purchases.filter(month=M("2021-09")).update(price=D(9))
    result = tamarack.result("Q")
    [error] = result.errors
    assert (error.code, error.ref.field) == ("closed-month", "implemented")
    assert "April 2021 was closed with reference_price at 5.2566 $/GJ" in error.message
    assert result["pgcva/2021-04/reference_price"] == PRICE

    result = tamarack.change("Q", implemented=day("2021-06-01"))
    assert found(result, "closed-month") == []
    assert abs(result["pgcva/2022-03/balance"]) < D("0.00005") * 10 * 850_000 * D("1.03")
    tamarack.approve("Q")
    assert prices(tamarack, "pgcva", "2021-06")[3:] == [
        PRICE,
        PRICE,
        result["supply/reference_price"],
    ]


def test_an_order_at_another_price_is_still_refused(tamarack):
    own = (c for c in tamarack.data.order("BASE").charges if c.code == "reference_price")
    charges = tuple(replace(each, order="X", rate=D(6)) for each in own)
    order = Order(docket="X", effective=day("2021-05-01"), status="final", charges=charges)
    with pytest.raises(RefusedError, match=r"May 2021 was closed with reference_price at 5\.2566"):
        save_orders(area=tamarack.area, records=[order])


def test_an_order_cannot_come_back_over_a_month_that_was_closed_without_it(tamarack):
    tamarack.interest(q2021_07="3")
    tamarack.close("pgcva", "2021-06")
    with pytest.raises(RefusedError, match=r"June 2021 was closed with reference_price at 4\.0000"):
        tamarack.approve("Q")


def test_two_rescinded_quarters_are_approved_again_in_turn(gas):
    closed, price = journals(gas), gas.rate("2022-04-01", "reference_price")
    gas.correct("Q2"), gas.correct("Q1")
    assert journals(gas) == closed
    gas.approve("Q1"), gas.approve("Q2")
    assert (journals(gas), gas.rate("2022-04-01", "reference_price")) == (closed, price)


@pytest.mark.parametrize("classes", ["RGS", "R"])
def test_closed_months_outlast_a_correction_even_one_that_parts_the_classes(gas, classes):
    closed, charges = journals(gas), gas.data.order("Q1").charges
    wrong = (replace(c, rate=c.rate + 1) if c.rate_class in classes else c for c in charges)
    gas.correct("Q1", charges=tuple(wrong))
    assert journals(gas) == closed
    result = gas.draft("Q3", "2022-07-01", GAS.format(0))
    for account in ACCOUNTS:
        key = f"{account}/2022-05/balance"
        assert result[key] == gas.statement(account, "2022-05").result[key]
