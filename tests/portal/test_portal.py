from xml.etree import ElementTree

from apps.ratemaking.tariff.naming import condition_words
from tests.support import site


def test_a_draft_is_nowhere_public(area, client):
    site.recompute("N-2")
    site.render_books()
    for url in ("/", "/api/v1/filings/", "/api/v1/areas/northfield/orders/"):
        assert "N-2" not in client.get(url).text
    for url in ("/filings/N-2/", "/filings/N-2/r1/rate-schedules.pdf", "/api/v1/filings/N-2/"):
        assert client.get(url).status_code == 404
    assert client.get("/admin/cases/N-2/documents/rate-schedules.pdf").status_code == 302


def test_users_text_stays_text_on_pages(area, client, admin_client):
    area.filings.update(title="<script>alert(1)</script>")
    area.filings.get().riders.update(label="<script>alert(2)</script>")
    site.file("N-2")
    staff = [f"/admin/cases/N-2/{path}" for path in ("", "inputs/", "results/riders/")]
    for page in [client.get("/"), client.get("/filings/N-2/"), *map(admin_client.get, staff)]:
        assert "&lt;script&gt;alert" in page.text
        assert "<script>alert" not in page.text


def test_a_charges_condition_is_in_words(area, client):
    page = client.get("/rates/northfield/?on=2030-06-01").text
    assert "supply=system" not in page
    assert condition_words(area.to_record(), "supply", "system") in page


def test_the_atom_feed_tells_of_filing_and_approval(area, client):
    area.filings.update(title="Rates & <b>riders</b>")
    site.file("N-2")
    site.approve("N-2")
    feed = ElementTree.fromstring(client.get("/filings.atom").content)
    assert [each.text for each in feed.findall("{*}entry/{*}title")] == [
        "N-2 approved: Rates & <b>riders</b>",
        "N-2 filed: Rates & <b>riders</b>",
    ]
