"""Approvals that a folder states, with or without their effects on the books."""

import csv

from apps.exchange.loading import load
from apps.filings.verification import Verifier
from apps.tariffs.models import Area
from tests.support.areas import D, maple
from tests.support.years import Years, rider, takes

HEAD = 'title = "T"\ndeterminants = "y"\neffective = {}\n'


def approved_on_forecast_interest():
    """A was filed on $504,537.50, and interest then took the account to $509,575.01."""
    draft = maple().add("ledger.csv", "pgtva,2021-12,principal,500000")
    draft.add("interest.csv", "2022-04,1.02")
    settings = HEAD.format("2023-01-01") + takes(
        "pgtva", [2021], "2022-12", code="r", classes='["R"]'
    )
    draft.write("filings/A.toml", 'status = "filed"\n' + settings)
    draft.files |= {f"filings/A/r1/{name}": content for name, content in draft.files.items()}
    draft.write("filings/A.toml", 'status = "approved"\ndecided = 2022-12-01\n' + settings)
    draft.add("charges.csv", "A,R,r,Rider r,rider,volume,,8.4090,c/m3")
    draft.add("interest.csv", "2022-07,2.20", "2022-10,3.87")
    draft.docket = "B"
    return draft.write("filing", HEAD.format("2024-01-01") + takes("pgtva", [2021], "2023-12"))


def test_an_approved_filing_has_taken_what_its_revision_says(db):
    draft = approved_on_forecast_interest()
    assert draft.compute()["rider/pgtva/amount"] == D("5037.51")
    load(folder=draft.read())
    years = Years(Area.objects.get())
    assert years.result("B")["rider/pgtva/amount"] == D("5037.51")
    assert load(folder=draft.read()) == []
    years.assert_sound()


def test_an_old_gap_between_a_disposal_and_its_rider_is_shown(db, admin_client):
    draft = approved_on_forecast_interest().remove("filing")
    draft.change(
        "area.toml", '"179-90"', '"179-90", disposed = {2021 = {order = "A", month = "2022-12"}}'
    )
    draft.write("recoveries.csv", "order,rider,class,amount\nA,r,R,504537.50\n")
    load(folder=draft.read())
    page = admin_client.get("/admin/areas/maple/reconciliation/").text
    assert "Not every dollar is accounted for" in page
    assert "No rider has the difference of $5,037.51" in page
    rows = csv.DictReader(
        admin_client.get("/admin/areas/maple/reconciliation.csv").text.splitlines()
    )
    gaps = {
        row["month"]: row["difference"] for row in rows if row["name"] == "Transportation Variance"
    }
    assert (gaps["2022-11"], gaps["2022-12"]) == ("0.00", "5037.51")
    assert [each.kind for each in Verifier().differences()] == ["engine"]


def test_a_refund_of_earnings_in_a_folder_is_not_made_again():
    earned = (
        "[earnings]\napproved_roe = 9\nnet_income = {2021 = 150000}\nequity = {2021 = 1000000}\n"
    )
    refund = rider("e", "earnings_sharing", classes='["R"]')
    draft = maple().add("charges.csv", "A,R,e,Refund,rider,volume,,-0.3750,c/m3")
    draft.write(
        "filings/A.toml", 'status = "approved"\n' + HEAD.format("2022-01-01") + earned + refund
    )
    draft.docket = "B"
    draft.write("filing", HEAD.format("2023-01-01") + earned + refund)
    assert draft.compute()["rider/e/amount"] == 0
