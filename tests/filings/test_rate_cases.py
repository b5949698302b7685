"""A rate case in the database, and the filings on either side of it."""

from dataclasses import replace
from datetime import date

import pytest

from apps.filings.models import CostOfService, Filing
from apps.filings.services import lifecycle
from apps.filings.verification import Verifier
from apps.workbench.inputs import admin_url
from apps.workbench.sources import form_url, record_at
from tests.support import site
from tests.support.areas import D, assert_ties_out, fernhollow, pge_gas, rhode_island
from tests.support.loading import loaded

DOCKET = "FH-2025-07"


@pytest.mark.parametrize(("study", "rows"), [(rhode_island, 378), (pge_gas, 5)])
def test_a_real_study_gives_every_printed_figure_from_the_database(db, study, rows):
    loaded(study)
    run = site.recompute(study().docket).run
    assert_ties_out(run.result, run.case.filing.printed, at_least=rows)


def test_every_input_leads_to_a_form(db, admin_client):
    area = loaded(fernhollow)
    refs = {each.source for each in site.recompute(DOCKET).run.result.figures.values()} - {None}
    assert [ref for ref in refs if record_at(area, ref) is None] == []
    urls = {form_url(area, ref).partition("#")[0] for ref in refs}
    assert {admin_client.get(url, follow=True).status_code for url in urls} == {200}


def test_a_decision_that_differs_sets_what_the_next_price_cap_and_rate_case_start_from(
    db, admin_client
):
    loaded(fernhollow)
    applied = site.file(DOCKET, date(2025, 7, 15)).run.result
    filing = Filing.objects.get()
    lifecycle.start_rate_order(filing=filing, decision=date(2025, 11, 3), reason="Less.", user=None)
    site.submit(admin_client, admin_url(CostOfService.objects.get()), **{"capital-2-cost": "8.5"})
    [change] = site.recompute(DOCKET).changes
    lifecycle.give_reasons(filing=filing, reasons={change.label: "Page 9."}, user=None)
    ordered = site.file(DOCKET, date(2025, 11, 10)).run.result
    site.approve(DOCKET, date(2025, 12, 1))
    assert ordered["rate/1/delivery_1"] < applied["rate/1/delivery_1"]

    site.submit(admin_client, f"/admin/cases/{DOCKET}/next/", docket="CAP")
    cap = Filing.objects.get(docket="CAP")
    assert (cap.earnings.approved_roe, cap.determinants) == (D("8.5"), filing.determinants)
    site.submit(admin_client, admin_url(cap.price_cap), inflation="2")
    assert (
        site.recompute("CAP").run.result["current_rate/1/delivery_1"]
        == ordered["rate/1/delivery_1"]
    )
    site.file("CAP", date(2026, 7, 1))
    site.approve("CAP", date(2026, 12, 1))

    site.submit(admin_client, "/admin/cases/CAP/next/", docket="CASE", kind="rebase")
    case = Filing.objects.get(docket="CASE")
    assert (case.title, case.cost_of_service.study.name) == (
        "2028 cost-of-service rate case",
        "test-2028",
    )
    copied = [
        replace(each.to_record(), study="test-2026")
        for each in case.cost_of_service.study.costs.all()
    ]
    assert copied == [each.to_record() for each in filing.cost_of_service.study.costs.all()]
    assert (
        "Equity is still the last filing’s: 40% of capital, at 8.5%"
        in admin_client.get(case.staff_url).text
    )
    assert list(Verifier().differences()) == []
