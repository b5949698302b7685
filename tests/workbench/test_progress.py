"""A job that ends while a page is being put together must not leave the page waiting for ever."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from apps.core.models import Job
from apps.determinants.models import Extract
from apps.filings.models import PriceCap
from tests.support import site
from tests.support.usage import town

PAGE = "/admin/cases/N-2/"


def overtaken(client, url, task):
    """The page, when the queued job ends just as the page is about to look it up."""
    subjects = [Job.objects.get(task=task, status="queued").subject]

    def finish_first(execute, sql, parameters, *rest):
        if subjects and "core_job" in sql and subjects[0] in parameters:
            subjects.clear()
            site.run_jobs(task)
            Job.objects.filter(status="queued").delete()
        return execute(sql, parameters, *rest)

    with connection.execute_wrapper(finish_first):
        page = client.get(url).text
    assert subjects == []
    return page


def upload(client):
    file = SimpleUploadedFile("usage.csv", town().encode())
    url = client.post("/admin/areas/northfield/usage/", {"file": file}).url
    Extract.objects.update(tariff_on="2030-06-01")
    return url


def test_a_filing_shows_the_new_results(area, admin_client):
    old = site.recompute("N-2").run.result["rate/R/delivery_1"]
    cap = f"/admin/filings/pricecap/{PriceCap.objects.get().pk}/change/"
    assert site.errors(site.submit(admin_client, cap, inflation="9.5")) == ""
    page = overtaken(admin_client, PAGE, "filings.recompute")
    new = site.standing("N-2").run.result["rate/R/delivery_1"]
    assert new > old
    assert f">{new}<" in page
    assert "These results are stale" not in page


def test_an_extract_shows_its_determinants(area, admin_client):
    assert "30,600" in overtaken(admin_client, upload(admin_client), "usage.read")


def test_a_rebilling_shows_its_accounts(area, admin_client):
    upload(admin_client)
    site.run_jobs("usage.")
    site.recompute("N-2")
    site.submit(admin_client, f"{PAGE}rebill/", action="start")
    site.run_jobs("usage.price")
    assert "SECRET-MILL" in overtaken(admin_client, f"{PAGE}rebill/", "usage.sum")
