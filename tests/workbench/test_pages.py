import html
import re

import pytest
from django.contrib.auth.models import Permission

from apps.filings.models import CapRule, PriceCap
from apps.workbench.sources import record_at
from tests.support import site

PAGE = "/admin/cases/N-2/"


def test_the_page_shows_rates_revenue_riders_and_bills(aylmer, admin_client):
    site.recompute("EB-2022-0183")
    for section, figures in {
        "rates": ["13.7196", "13.8914"],
        "revenue": ["6,713,473.76", "6,899,108.42"],
        "riders": ["127,352.03", "0.4355"],
        "accounts": ["customers owe the utility $127,352.03"],
        "bills": ["(7.56)"],
    }.items():
        page = admin_client.get(f"/admin/cases/EB-2022-0183/results/{section}/").text
        assert [figure for figure in figures if figure not in page] == []


def test_a_rate_can_be_followed_down_to_the_form_of_its_input(area, admin_client):
    site.recompute("N-2")
    page = admin_client.get(f"{PAGE}figures/charge/S/fixed/unrounded").text
    assert "= A × B<br>= 30 × 1.02" in page
    page = admin_client.get(f"{PAGE}figures/input/inflation").text
    link = html.unescape(re.search(r'href="([^"]*/source/[^"]*)"', page)[1])
    cap = PriceCap.objects.get()
    assert admin_client.get(link).url == f"/admin/filings/pricecap/{cap.pk}/change/#id_inflation"


def test_every_input_and_finding_of_the_samples_leads_to_a_record(aylmer):
    site.recompute("EB-2022-0183")
    for filing in aylmer.filings.all():
        result = site.standing(filing.docket).run.result
        refs = {f.source for f in result.figures.values()} | {f.ref for f in result.findings}
        assert [ref for ref in refs - {None} if record_at(aylmer, ref) is None] == []


def test_the_page_shows_progress_then_a_failure_beside_the_last_good_result(area, admin_client):
    site.recompute("N-2")
    CapRule.objects.filter(code="firm").update(code="frim")
    assert "These results are stale" in admin_client.get(PAGE).text
    assert "<progress" in admin_client.post(f"{PAGE}recompute/", follow=True).text
    site.run_jobs("filings.recompute")
    page = admin_client.get(PAGE).text
    assert "Recompute N-2 failed" in page
    assert "Unknown charge &quot;frim&quot;" in page
    assert "20.7692" in page


@pytest.mark.parametrize(
    "path",
    [
        "inputs/",
        "checks/",
        "results/rates/",
        "file/",
        "approve/",
        "history/",
        "scenarios/",
        "next/",
        "charges/",
        ".",
    ],
)
def test_a_filing_that_was_never_computed_has_every_page(area, admin_client, path):
    assert admin_client.get(PAGE + path.strip(".")).status_code == 200


def test_filing_and_approving_need_their_own_permissions(area, client, django_user_model):
    assert client.get(PAGE).url.startswith("/admin/login/")
    user = django_user_model.objects.create_user("reader", is_staff=True)
    client.force_login(user)
    assert client.get(PAGE).status_code == 403
    user.user_permissions.add(Permission.objects.get(codename="view_filing"))
    assert client.get(PAGE).status_code == 200
    assert {
        client.post(f"{PAGE}{each}/").status_code for each in ("recompute", "file", "approve")
    } == {403}


def test_a_future_filing_date_is_refused(area, admin_client):
    site.recompute("N-2")
    site.accept("N-2")
    assert "in the future" in site.submit(admin_client, f"{PAGE}file/", filed="2199-01-01").text
    assert area.filings.get().status == "review"
