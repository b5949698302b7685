from tests.support import site


def test_a_draft_is_nowhere_public(area, client):
    site.recompute("N-2")
    site.run_jobs(name_starts="rate-schedules")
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
