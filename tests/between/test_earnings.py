"""Shared earnings are refunded once, and customers never owe them."""

from dataclasses import replace

import pytest

from apps.core.errors import RefusedError
from apps.deferrals.models import Recovery
from apps.ratemaking.methods.earnings.inputs import EarningsYear
from tests.support.areas import D
from tests.support.years import rider, takes

EARNED = "[earnings]\napproved_roe = 9\nnet_income = {2021 = 150000}\nequity = {2021 = 1000000}\n"
IN_ACCOUNT = EARNED + 'account = "esm"\n'
REFUND = rider("e", "earnings_sharing")


def earn(years, docket, year, income, **fields):
    earnings = years.filing(docket).to_record().earnings
    latest = EarningsYear(year=year, net_income=D(income), equity=D(1_000_000))
    return years.change(
        docket, earnings=replace(earnings, years=(*earnings.years, latest)), **fields
    )


def refunded():
    return {
        name: sum(r.amount for r in Recovery.objects.filter(order__docket=name))
        for name in Recovery.objects.values_list("order__docket", flat=True)
    }


@pytest.mark.parametrize(("taken_in", "amount"), [("Y2", -22_500), ("Y3", -20_000)])
def test_an_account_gives_one_refund_though_the_cumulative_amount_falls(years, taken_in, amount):
    years.draft("Y1", "2022-01-01", IN_ACCOUNT)
    years.approve("Y1")
    for number, income in enumerate([100_000, 105_000, 105_000, 105_000], 2):
        docket = f"Y{number}"
        years.following(f"Y{number - 1}", docket)
        fields = {}
        if docket == taken_in:
            fields["riders"] = years.record(
                "", "2020-01-01", takes("esm", [2022], f"{2020 + number}-12")
            ).riders
        earn(years, docket, 2020 + number, income, **fields)
        years.approve(docket)
    assert refunded() == {taken_in: amount}
    assert years.position("esm", "2026-12").still_open == 0


def test_with_no_account_the_next_filing_refunds_only_what_is_new(years):
    years.draft("Y1", "2022-01-01", EARNED, REFUND)
    years.approve("Y1")
    years.following("Y1", "Y2")
    riders = years.record("", "2020-01-01", REFUND).riders
    assert years.change("Y2", riders=riders)["rider/e/amount"] == 0
    assert earn(years, "Y2", 2022, 125_000)["rider/e/amount"] == -10_000
    typed = replace(years.filing("Y2").to_record().earnings, refunded=D(22_500))
    assert years.change("Y2", earnings=typed)["rider/e/amount"] == -10_000


def test_two_pending_filings_post_to_one_account_once(years):
    for docket, effective in ("A", "2022-01-01"), ("B", "2022-07-01"):
        years.draft(docket, effective, IN_ACCOUNT)
        years.file(docket)
    years.approve("A"), years.approve("B")
    assert years.position("esm", "2022-12").still_open == -22_500


def test_two_pending_refunds_are_not_both_approved_as_filed(years):
    for docket, effective in ("A", "2022-01-01"), ("B", "2023-01-01"):
        years.draft(docket, effective, EARNED, REFUND)
        years.file(docket)
    years.approve("A")
    with pytest.raises(RefusedError, match="refunds of these earnings have changed"):
        years.approve("B")
    years.correct("A")
    years.approve("B")
