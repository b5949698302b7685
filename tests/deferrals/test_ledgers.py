"""Northfield's account `costs`: $10,000 from December 2029, at 6% and from July 2030 at 12%."""

import csv
from collections import Counter
from datetime import date

import pytest
from django.db import IntegrityError, transaction

from apps.core.errors import RefusedError
from apps.deferrals.models import Billed, InterestRate, LedgerEntry, Recovery
from apps.deferrals.services import closing, ledger
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.selectors import area_data
from apps.folders.reader import read_folder
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.statement import account_statement
from apps.tables.errors import ReadError
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import D, found, northfield

M = Month.parse


def close(area, through, code="costs"):
    closing.close_months(
        account=area.accounts.get(code=code), through=M(through), data=area_data(area)
    )


def journal(area, through, code="costs"):
    return account_statement(area_data(area), code, M(through)).journal


def balances(lines):
    totals = Counter()
    for line in lines:
        totals[line.number] += (line.debit or 0) - (line.credit or 0)
    return {number: total for number, total in totals.items() if total}


def test_the_journal_balances_and_adds_up_to_the_continuity(area):
    assert balances(journal(area, "2030-12")) == {"179-10": 10_900, "700": -10_900}
    assert balances(journal(area, "2030-12", "refunds")) == {
        "refunds": -3700,
        "refunds offset": 3700,
    }


def test_the_gas_accounts_statements_agree_with_the_filing_and_use_their_numbers(aylmer):
    assert set(balances(journal(aylmer, "2017-10", "pgcva"))) == {"179-27", "623", "179-28", "323"}
    filed = site.standing("EB-2017-0355").run.result
    for code in ("pgcva", "gpra"):
        statement = account_statement(area_data(aylmer), code, M("2017-10"))
        assert statement.result[statement.balance_key] == filed[f"{code}/2017-10/balance"]


def test_every_statement_has_its_page_chart_and_journal_file(aylmer, admin_client):
    for account in aylmer.accounts.all():
        assert "Balances at the end of" in admin_client.get(account.statement_url).text
    url = aylmer.accounts.get(code="pgtva").statement_url
    page = admin_client.get(url, {"through": "2022-12"}).text
    assert all(
        text in page
        for text in ("127,352.03", "data:image/svg+xml", "2022 Q3", "Disposed of by EB-2021-0215")
    )
    assert (
        "÷ 1200"
        in admin_client.get(f"{url}2022-12/figures/account/pgtva/2021/2022-12/carrying_charge").text
    )
    rows = list(
        csv.DictReader(admin_client.get(f"{url}journal.csv?month=2022-12").text.splitlines())
    )
    assert [(r["date"], r["account"], r["debit"], r["credit"]) for r in rows] == [
        ("2022-12-31", "pgtva", "229.62", ""),
        ("2022-12-31", "pgtva offset", "", "229.62"),
    ]


def test_a_closed_month_refuses_the_form_the_folder_and_the_orm(area, admin_client):
    close(area, "2030-06")
    entry = LedgerEntry.objects.get(account__code="costs")
    assert admin_client.post(admin_url(entry), {}).status_code == 403
    fields = {"account": entry.account_id, "amount": "1"}
    add = admin_url(LedgerEntry, "add")
    assert "closed" in site.errors(site.submit(admin_client, add, month="2030-06", **fields))
    assert site.errors(site.submit(admin_client, add, month="2030-07", **fields)) == ""
    assert "closed" in site.errors(
        site.submit(admin_client, admin_url(InterestRate, "add"), start="2030 Q2", percent="1")
    )
    with pytest.raises(ReadError, match=r"ledger.csv, row 2.*closed"):
        load(folder=northfield().change("ledger.csv", "10000.00", "9000.00").read())
    for change in (
        entry.delete,
        lambda: LedgerEntry.objects.filter(month=M("2030-07")).update(month=M("2030-01")),
        lambda: area.interest_rates.update(percent="1"),
        lambda: area.accounts.update(closed_through=None),
    ):
        with pytest.raises(IntegrityError, match=r"[Cc]losed"), transaction.atomic():
            change()


def test_a_month_is_not_closed_on_forecast_interest_or_forecast_gas(area, aylmer):
    with pytest.raises(RefusedError, match="prescribed interest for 2030 Q4"):
        close(area, "2030-10")
    with pytest.raises(RefusedError, match="November 2017 are still a forecast"):
        close(aylmer, "2017-11", "pgcva")


def test_an_order_cannot_move_a_closed_gas_month(aylmer):
    aylmer.purchases.filter(month__lte=M("2018-01")).update(status="actual")
    close(aylmer, "2018-01", "pgcva")
    with pytest.raises(RefusedError, match="closed through January 2018"):
        site.approve("EB-2017-0355", date(2017, 12, 21))


def test_a_reversal_corrects_a_closed_month_once_and_leaves_it_as_it_was(area, admin_client):
    close(area, "2030-06")
    before = journal(area, "2030-06")
    url = f"/admin/entries/{LedgerEntry.objects.get(account__code='costs').pk}/reverse/"
    assert "earliest month" in site.submit(admin_client, url, month="2030-06", reason="Wrong").text
    assert site.submit(admin_client, url, reason="Wrong account").status_code == 302
    assert "already been reversed" in site.submit(admin_client, url, reason="Again").text
    assert journal(area, "2030-06") == before
    assert balances(journal(area, "2030-09")) == {"179-10": 400, "700": -400}  # interest to July


def test_a_late_approval_is_booked_in_the_first_open_month(area):
    area.interest_rates.create(start=M("2031-01"), percent=D(12))
    site.file("N-2")
    close(area, "2031-02")
    before = journal(area, "2031-02")
    site.approve("N-2")
    assert journal(area, "2031-02") == before
    assert balances(journal(area, "2031-06")) == {"costs recovery": 10_900, "700": -10_900}


@pytest.fixture
def billed(area):
    """N-2's rider, approved, and billed for its twelve months on 90% of class R's forecast."""
    site.file("N-2")
    site.approve("N-2")
    monthly = {"R": 120_000, "S": 12_500, "C": 25_000}
    for recovery in Recovery.objects.all():
        for month in M("2031-01").through(M("2031-12")):
            recovery.billed.create(month=month, quantity=D(monthly[recovery.rate_class.code]))
    return area


def carry_forward(area, docket="N-3"):
    draft = northfield()
    draft.files, draft.docket = dict(area_files(area)), docket
    rider = 'label = "True-up"\nsource = "residual"\nresidual_of = "N-2/costs_2031"'
    rider += '\nrecover_by = "volume"'
    settings = 'title = "T"\neffective = 2032-04-01\ndeterminants = "y2029"'
    load(
        folder=draft.write(
            "filing", f'{settings}\n[riders.{docket}]\n{rider}\nclasses = ["R", "S", "C"]'
        ).read()
    )


def test_collected_is_shown_against_approved(billed, admin_client):
    recovery = Recovery.objects.get(rate_class__code="R")
    page = admin_client.get(f"/admin/recoveries/{recovery.pk}/").text
    assert all(amount in page for amount in ("8,720.00", "7,848.00", "872.00", "10,900.00"))
    assert (
        site.errors(
            site.submit(
                admin_client,
                admin_url(recovery),
                {"billed": [{"month": "Jan-32", "quantity": "10,000"}]},
            )
        )
        == ""
    )
    assert "817.50" in admin_client.get(f"/admin/recoveries/{recovery.pk}/").text


def test_a_residual_is_carried_into_a_later_rider_once(billed):
    carry_forward(billed)
    carry_forward(billed, "N-4")
    result = site.recompute("N-3").run.result
    assert [result[f"rider/N-3/{code}/amount"] for code in "RSC"] == [872, D("-0.06"), D("-272.50")]
    assert not found(result, "residual-early")
    site.file("N-3"), site.file("N-4")
    site.approve("N-3")
    with pytest.raises(RefusedError, match="N-3 has already carried"):
        site.approve("N-4", date(2022, 12, 2))
    carry_forward(billed, "N-5")
    assert [error.code for error in site.recompute("N-5").run.result.errors] == ["disposed-twice"]


def test_a_residual_taken_before_its_last_month_is_billed_warns(billed):
    Billed.objects.filter(month=M("2031-12")).delete()
    carry_forward(billed)
    assert "December 2031" in found(site.recompute("N-3").run.result, "residual-early")[0].message


@pytest.mark.starts_from("migrated")
def test_closed_months_reversals_and_residuals_survive_an_export(billed, installation):
    ledger.reverse(
        entry=LedgerEntry.objects.get(account__code="refunds"), month=M("2030-02"), reason="No"
    )
    billed.interest_rates.create(start=M("2031-01"), percent=D(12))
    close(billed, "2031-03")
    close(billed, "2031-03", "refunds")
    carry_forward(billed)
    site.file("N-3")
    site.approve("N-3")
    assert load(folder=read_folder(area_files(billed))) == []
    first, second = installation.home / "first", installation.home / "second"
    site.command("export", "northfield", first)
    for arguments in (["load", first], ["export", "northfield", second]):
        installation.manage(*arguments)
    assert {str(p.relative_to(second)): p.read_bytes() for p in second.rglob("*.*")} == area_files(
        billed
    )


def test_the_entries_of_a_vintage_that_an_order_took_stand(billed, admin_client):
    entry = LedgerEntry.objects.get(account__code="costs", kind="")
    assert admin_client.post(admin_url(entry, "delete"), {"post": "yes"}).status_code == 403
    response = site.submit(
        admin_client,
        admin_url(LedgerEntry, "add"),
        account=entry.account_id,
        month="2030-01",
        vintage=2029,
        amount="1",
    )
    assert "N-2 has disposed" in site.errors(response)
