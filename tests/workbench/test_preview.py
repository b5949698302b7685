"""The results of what is being typed are those that saving it would give."""

import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.documents.pages.effects import effects
from apps.filings import models
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import fernhollow
from tests.support.loading import loaded


def typed(client, url, **changes):
    """The form's fields, and the preview of them."""
    page = client.get(url)
    data = site.form_data(page) | changes
    address = html.unescape(re.search(r'data-preview="([^"]+)"', page.text)[1])
    with CaptureQueriesContext(connection) as queries:
        preview = client.post(address, data | {"action": "preview"})
    assert [q["sql"] for q in queries if not q["sql"].startswith("SELECT")] == []
    return data, preview


def assert_as_saved(client, docket, url, **changes):
    before = site.recompute(docket).run.result
    data, preview = typed(client, url, **changes)
    assert client.post(url, data).status_code == 302
    assert preview.context["effects"] == effects(before, site.recompute(docket).run.result)
    assert preview.context["effects"].moved


def rule_of(page, rate_class, code):
    return re.search(rf'name="(rules-\d+-)rule"[^>]*Rule for {code} in class {rate_class}"', page)[
        1
    ]


def test_of_a_price_cap_and_its_rules(area, admin_client):
    url = admin_url(models.PriceCap.objects.get())
    row = rule_of(admin_client.get(url).text, "S", "fixed")
    assert_as_saved(
        admin_client, "N-2", url, inflation="7", **{f"{row}rule": "step", f"{row}amount": "4"}
    )


def test_of_a_rider_that_is_changed_or_new(area, admin_client):
    classes = [area.classes.get(code="R").pk]
    assert_as_saved(
        admin_client, "N-2", admin_url(models.Rider.objects.get()), months="24", classes=classes
    )
    new = {"code": "x", "label": "X", "classes": classes, "source": "amount", "amount": "12,000"}
    url = admin_url(models.Rider, "add", filing=area.filings.get().pk)
    assert_as_saved(admin_client, "N-2", url, **new, allocate_by="customers", recover_by="month")


def test_of_the_filings_own_form(area, admin_client):
    stated = {
        "rate_class": area.classes.get(code="R").pk,
        "code": "fee",
        "label": "Fee",
        "rate": "2",
    }
    stated |= {"unit": "$/month", "group": "delivery", "basis": "month"}
    rows = {f"charges-0-{name}": value for name, value in stated.items()} | {
        "charges-TOTAL_FORMS": 1
    }
    assert_as_saved(admin_client, "N-2", admin_url(area.filings.get()), **rows)


def test_of_a_rate_case_and_its_study(db, admin_client):
    study = loaded(fernhollow).studies.get()
    changes = {"capital-2-cost": "9.5", "tax_federal": "14", "ratios-0-DELETE": "on"}
    assert_as_saved(
        admin_client, "FH-2025-07", admin_url(models.CostOfService.objects.get()), **changes
    )
    url = f"/admin/grids/studies/{study.pk}/factors/?next=/admin/cases/FH-2025-07/"
    [rows] = site.form_data(admin_client.get(url))["rows"]
    assert_as_saved(admin_client, "FH-2025-07", url, rows=rows.replace("170000", "200,000"))


@pytest.mark.parametrize("docket", ["EB-2022-0183", "FH-2025-07"])
def test_an_untouched_form_moves_nothing_and_saves_the_same(aylmer, admin_client, docket):
    loaded(fernhollow)
    filing = models.Filing.objects.get(docket=docket)
    before = filing.to_record()
    for part in (filing, *(p for name in models.filing.PARTS[:-3] for p in filing.parts(name))):
        data, preview = typed(admin_client, admin_url(part))
        assert preview.context["effects"].moved == 0, part
        assert site.errors(admin_client.post(admin_url(part), data)) == ""
    assert models.Filing.objects.get(docket=docket).to_record() == before


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"inflation": "3,3"}, "Inflation (%):"),
        ({"inflation": ""}, "Give inflation"),
        ({"stretch": "900"}, "out of range"),
        ({"rules-0-rule": "step", "rules-0-amount": "<b>"}, "in class R: &quot;&lt;b&gt;&quot;"),
    ],
)
def test_what_cannot_be_calculated_is_said(area, admin_client, changes, message):
    url = admin_url(models.PriceCap.objects.get())
    data, preview = typed(admin_client, url, **changes)
    assert "no results yet" in preview.text
    assert message in preview.text
    assert site.errors(admin_client.post(url, data))


def test_a_form_that_lacks_a_needed_field_is_told_which(area, admin_client):
    preview = admin_client.post(
        f"/admin/cases/{models.PriceCap.objects.get().filing.docket}/preview/"
    )
    assert "This field is required" in preview.text


def test_one_who_can_only_read_a_form_has_no_preview(area, signed_in):
    page = signed_in("reader", "Read-only").get(admin_url(models.PriceCap.objects.get()))
    assert (page.status_code, "data-preview" in page.text) == (200, False)
