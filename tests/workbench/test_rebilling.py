import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.core import files
from apps.core.errors import RefusedError
from apps.core.models import Job
from apps.determinants.models import Extract
from apps.exchange.exporting import area_files
from apps.filings.models import PriceCap, Rebill
from apps.filings.services import rebilling
from apps.folders.reader import read_folder
from apps.usage import reader
from tests.support import site
from tests.support.areas import D, found
from tests.support.usage import rebill, town

TAB = "/admin/cases/N-2/rebill/"


@pytest.fixture
def preparer(area, signed_in):
    return signed_in("preparer", "Preparer")


def upload(client, text):
    file = SimpleUploadedFile("usage.csv", text.encode())
    url = client.post("/admin/areas/northfield/usage/", {"file": file}).url
    site.run_jobs("usage.")
    return url


def rebilled(client, text=None):
    upload(client, text or town())
    site.recompute("N-2")
    assert site.submit(client, TAB, action="start").status_code == 302
    site.run_jobs("usage.")
    return Rebill.objects.get()


def test_an_uploads_repeated_rows_count_once(area, preparer, monkeypatch):
    monkeypatch.setattr(reader, "SHARD_ROWS", 100)
    report = rebilled(preparer, town() + "HOME-001,R,2029-01,10,\nHOME-030,R,2029-12,300,\n").report
    assert (report.everyone.bills, report.everyone.volume) == (31 * 12, (4650 + 7777) * 12)
    assert "left out: 2 rows with 310 m³" in preparer.get(TAB).text
    url = reverse("workbench:extract", args=[Extract.objects.get().pk])
    site.submit(preparer, url, action="read", on="2030-06-01")
    site.run_jobs("usage.")
    rows = Extract.objects.get().derived.determinants
    assert sum(row.value for row in rows if row.quantity.startswith("block")) == 4650 * 12


def test_a_column_is_chosen_beside_the_files_first_rows(area, preparer):
    url = upload(preparer, town().replace("volume", "<b>Gaz</b> (m3)"))
    page = preparer.get(url).text
    assert "no volume column" in page
    assert '<th scope="col">&lt;b&gt;Gaz&lt;/b&gt; (m3)</th>' in page
    site.submit(preparer, url, action="read", column_volume="<b>Gaz</b> (m3)", on="2030-06-01")
    site.run_jobs("usage.")
    assert "30,600" in preparer.get(url).text


def test_an_extract_asks_what_it_leaves_in_doubt_and_becomes_a_set(area, preparer):
    url = upload(preparer, town().replace("volume", "usage"))
    assert "does not give the unit" in preparer.get(url).text
    site.submit(preparer, url, action="read", unit="m3", on="2030-06-01")
    assert "Waiting" in preparer.get(url).text
    site.run_jobs("usage.")
    assert "30,600" in preparer.get(url).text

    assert "already a set" in site.submit(preparer, url, action="save", name="y2029").text
    assert site.submit(preparer, url, action="save", name="actual").status_code == 302
    saved = area.determinant_sets.get(name="actual").rows.get(quantity="block_1")
    assert (saved.value, saved.history.get().history_user.username) == (30_600, "preparer")
    assert area.profiles.get(name="actual").rows.count() == 12  # and none for the one mill


def test_shards_on_workers_give_what_the_command_does(preparer, monkeypatch):
    monkeypatch.setattr(reader, "SHARD_ROWS", 100)
    made = rebilled(preparer)
    assert Job.objects.filter(task="usage.price", status="done").count() == len(made.shards) > 2
    assert Job.objects.filter(task="usage.sum").count() == 1
    assert made.report == rebill(town(), shards=1)[0]
    assert "SECRET-MILL" in preparer.get(TAB).text
    assert b"SECRET-MILL,C,93324," in b"".join(preparer.get(f"{TAB}accounts.csv"))


def test_a_shard_that_fails_says_why_and_nothing_is_shown(preparer):
    assert rebilled(preparer, town() + "x,R,2029-01,999999999999,\n").report is None
    assert "row 374: This bill would be over" in preparer.get(TAB).text


def test_the_exhibit_joins_the_application_and_no_account_goes_with_it(area, preparer):
    rebilled(preparer)
    preparer.post(TAB, {"action": "attach"})
    preparer.post(TAB, {"action": "attach"})
    revision = site.file("N-2")
    site.run_jobs()
    package = zipfile.ZipFile(
        io.BytesIO(revision.run.documents.get(name="package.zip").rendering.file.read())
    )
    exported = area_files(area)
    [attachment] = read_folder(exported).data.filings[0].attachments
    assert attachment.rates
    [exhibit] = {content for name, content in exported.items() if name.endswith(".pdf")}
    text = " ".join(site.pdf_pages(exhibit))
    assert ("Rate R 30 360" in text, "Rate C" in text, "HOME" in text) == (True, False, False)
    application = " ".join(site.pdf_pages(package.read("application.pdf")))
    assert "Bill impacts across all customers" in application
    everything = [application.encode(), *exported.values(), *map(package.read, package.namelist())]
    assert not any(b"SECRET" in each or b"HOME-0" in each for each in everything)


def test_an_exhibit_of_other_rates_blocks_filing(preparer):
    rebilled(preparer)
    preparer.post(TAB, {"action": "attach"})
    assert not found(site.recompute("N-2").run.result, "stale-exhibit")
    PriceCap.objects.update(inflation=D(9))
    now = site.recompute("N-2")
    assert "made under other rates" in now.obstacle
    assert "These bills are stale" in preparer.get(TAB).text
    with pytest.raises(RefusedError, match="Run it again"):
        rebilling.attach_exhibit(filing=now.filing, user=None)


def test_deleting_an_extract_leaves_no_account_in_storage(
    preparer, django_capture_on_commit_callbacks
):
    url = rebilled(preparer).extract.staff_url
    assert len(list(files.names_under("usage"))) > 4
    with django_capture_on_commit_callbacks(execute=True):
        preparer.post(url, {"action": "remove"})
    assert (list(files.names_under("usage")), Extract.objects.count(), Rebill.objects.count()) == (
        [],
        0,
        0,
    )
