from dataclasses import replace
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.filings.services.copies import add_filing
from apps.workbench.attention import Attention
from tests.support import site


def test_a_rider_is_flagged_in_its_last_ninety_days(area):
    assert Attention(area, date(2030, 10, 1)).lapsing == []
    assert Attention(area, date(2030, 10, 2)).lapsing == [(date(2030, 12, 31), "Old refund", "R")]
    assert Attention(area, date(2031, 1, 1)).lapsing == []


def test_staff_are_told_of_a_tariff_that_the_feed_cannot_hold(area):
    area.feed_class = "S"
    assert "differs by season" in Attention(area, date(2030, 6, 1)).feed_problem


def test_home_shows_stale_results_balances_and_the_next_quarter(aylmer, admin_client):
    site.recompute("EB-2022-0183")
    assert ">Stale<" not in admin_client.get("/admin/").text
    url = aylmer.filings.get(status="draft").determinants.grid_url
    data = site.form_data(admin_client.get(url))
    admin_client.post(url, data | {"rows": data["rows"][0].rstrip() + "1"})
    page = admin_client.get("/admin/")
    assert ">Stale<" in page.text
    last = aylmer.filings.filter(gas_supply__isnull=False).first()
    assert f"/admin/cases/{last.docket}/next/" in page.text
    assert [each.account for each in page.context["attention"].balances] == list(
        aylmer.accounts.all()
    )


@pytest.mark.parametrize(
    "url",
    [
        *("/", "/filings.atom", "/filings/N-2/", "/rates/northfield/calculator/", "/admin/"),
        *("/admin/filings/filing/", "/admin/cases/N-2/", "/admin/cases/N-2/inputs/"),
        *("/admin/cases/N-2/history/", "/admin/cases/N-2/results/rates/"),
    ],
)
def test_queries_do_not_grow_with_filings_or_revisions(area, admin_client, url):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert admin_client.get(url).status_code == 200
        return len(captured)

    record = area.filings.get().to_record()
    site.file("N-2")
    queries()
    few = queries()
    for docket in ("N-3", "N-4"):
        add_filing(area=area, record=replace(record, docket=docket), user=None)
        site.file(docket)
        admin_client.post("/admin/cases/N-2/steps/amend/", {"reason": "New figures."})
        site.file("N-2")
    assert queries() == few
