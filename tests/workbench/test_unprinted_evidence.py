"""Evidence that the application leaves out is reported, and staff can remove it."""

from apps.workbench.sources import form_url
from tests.support import site
from tests.support.areas import found


def test_its_finding_leads_to_a_form_that_removes_it(area, admin_client):
    area.filings.get().narrative.create(code="evidence-gone", text="Old words.")
    [finding] = found(site.recompute("N-2").run.result, "ignored")
    url = form_url(area, finding.ref)
    assert "Old words." in admin_client.get(url).text
    admin_client.post(url, {"action": "remove"})
    assert found(site.recompute("N-2").run.result, "ignored") == []
