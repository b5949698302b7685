"""Documents as the workers make and keep them."""

import hashlib
import io
import zipfile
from datetime import date, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from pikepdf import Name

from apps.core import files
from apps.core.jobs import queue
from apps.core.models import Job, Rendering
from apps.documents import catalogue
from apps.documents.parts.pdf import to_pdf
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.models import Attachment, Document
from apps.filings.services import documents, runs
from apps.folders.reader import read_folder
from apps.workbench.inputs import admin_url
from tests.support import pdfs, site
from tests.support.areas import northfield

WRITE = "/admin/cases/N-2/write/summary/"


def rendered_since(count):
    names = Rendering.objects.order_by("pk").values_list("file", flat=True)[count:]
    return {name.split("-", 1)[1].rpartition(".")[0] for name in names}


def test_only_what_changed_is_rendered_again_and_filing_publishes_it_all(
    area, admin_client, client
):
    site.recompute("N-2")
    site.run_jobs()
    count = Rendering.objects.count()
    site.recompute("N-2")
    site.run_jobs()
    assert rendered_since(count) == set()
    site.submit(admin_client, WRITE, text="The cap is [[price_cap/percent]].", action="save")
    site.run_jobs()
    assert rendered_since(count) == {"application.pdf", "application.docx", "package.zip"}
    assert client.get("/filings/N-2/r1/package.zip").status_code == 404

    site.file("N-2")
    assert "still being prepared" in client.get("/filings/N-2/").text
    site.run_jobs()
    published = client.get("/api/v1/filings/N-2/").json()["documents"]
    contents = {each["name"]: client.get(each["url"]).getvalue() for each in published}
    assert [hashlib.sha256(content).hexdigest() for content in contents.values()] == [
        each["sha256"] for each in published
    ]
    with zipfile.ZipFile(io.BytesIO(contents.pop("package.zip"))) as package:
        assert {name: package.read(name) for name in contents} == contents
    text = " ".join(site.pdf_pages(contents["application.pdf"]))
    assert "The cap is 2.00%." in text
    assert "DRAFT" not in text

    drafts = list(Rendering.objects.filter(documents=None))
    files.prune_renderings()
    assert all(each.file.storage.exists(each.file.name) for each in drafts)
    files.prune_renderings(now=timezone.now() + timedelta(days=2))
    assert not any(each.file.storage.exists(each.file.name) for each in drafts)
    assert all(document.rendering.file.read() for document in Document.objects.all())


def test_a_recompute_that_changes_nothing_keeps_its_run_unless_the_product_has_changed(
    area, monkeypatch
):
    first = site.recompute("N-2").run
    site.run_jobs()
    again = site.recompute("N-2")
    assert (again.run.pk, again.active_jobs, again.is_stale) == (first.pk, [], False)
    monkeypatch.setattr(catalogue, "_renderer", lambda: b"a later version")
    upgraded = site.recompute("N-2")
    assert upgraded.run.pk != first.pk
    assert upgraded.active_jobs


def test_a_run_of_edits_waits_for_its_last_before_rendering(
    area, admin_client, monkeypatch, django_capture_on_commit_callbacks
):
    sent = {}
    monkeypatch.setattr(queue, "send", lambda job, delay: sent.update({job.task: delay}))
    for text, wait in (("One.", 0), ("Two.", runs.SETTLE_SECONDS), ("Three.", runs.SETTLE_SECONDS)):
        with django_capture_on_commit_callbacks(execute=True):
            if wait:
                site.submit(admin_client, WRITE, text=text, action="save")
            site.recompute("N-2")
        assert sent == {"filings.recompute": 0, "filings.render": wait}
    site.run_jobs(name_starts="application.docx")
    assert Rendering.objects.count() == 1


def test_only_a_recompute_is_for_the_worker_of_figures():
    route = queue.app.amqp.router.route
    tasks = "filings.recompute", "filings.render", "filings.bind", "tariffs.render", "usage.price"
    assert [task for task in tasks if route({}, task)["queue"].name == "figures"] == [tasks[0]]


def test_staff_label_what_prints_and_a_colleagues_label_is_kept(area, admin_client):
    site.recompute("N-2")
    url, key = "/admin/cases/N-2/labels/", "determinants/y2029"
    form = site.form_data(admin_client.get(url))
    site.submit(admin_client, url, **{"season/warm": "May to October"})
    admin_client.post(url, form | {key: "the audited <2029> year"})
    area.refresh_from_db()
    assert area.labels == {"season/warm": "May to October", key: "the audited <2029> year"}
    notes = [n for table in site.recompute("N-2").run.result.schedules for n in table.notes]
    assert any("the audited <2029> year" in note for note in notes)


def test_a_document_that_cannot_be_stored_fails_visibly_and_can_be_retried(area, settings):
    site.file("N-2")
    blocked = settings.MEDIA_ROOT
    blocked.write_text("a file, where the folder should be")
    site.run_jobs(name_starts="model")
    assert "could not be stored" in site.standing("N-2").failed_jobs[0].error
    assert not Document.objects.exists()
    blocked.unlink()
    documents.retry_documents(filing=area.filings.get(), user=None)
    site.run_jobs(name_starts="model")
    assert (site.standing("N-2").failed_jobs, Document.objects.get().name) == ([], "model.xlsx")
    assert not Job.objects.filter(title__contains="package")


def test_final_schedules_are_issued_at_approval_with_the_gas_price_of_that_day(area, client):
    site.file("N-2")
    draft = (
        northfield()
        .remove("filing")
        .add(
            "area.toml", 'N-9 = { effective = 2030-12-01, decided = 2022-11-01, status = "final" }'
        )
    )
    load(
        folder=draft.add(
            "charges.csv",
            "N-9,R S C,gas,,Gas supply,supply,volume,,,supply=system,0.171717,,,$/m3,,,",
        ).read()
    )
    site.approve("N-2", date(2022, 12, 1))
    site.run_jobs(name_starts="approved")
    site.render_books()
    final, filed = (
        " ".join(site.pdf_pages(client.get(f"/filings/N-2/{path}").getvalue()))
        for path in ("approved/approved-rate-schedules.pdf", "r1/rate-schedules.pdf")
    )
    assert all(each in final for each in ("0.171717", "20.7692", "Approved"))
    assert "0.150000" in filed


def test_the_editor_previews_refuses_an_unknown_placeholder_and_runs_no_template(
    area, admin_client
):
    site.recompute("N-2")
    assert "Under a price cap of 2.00%" in admin_client.get(WRITE).text
    text = "{{ 7|add:7 }} {% now 'Y' %} <b> [[rate/R/delivery_1|number]]"
    page = site.submit(admin_client, WRITE, text=text, action="preview").text
    assert '<p class="">{{ 7|add:7 }} {% now &#x27;Y&#x27; %} &lt;b&gt; 20.7692</p>' in page
    assert (
        "Unknown placeholder"
        in site.submit(admin_client, WRITE, text="[[nope]]", action="save").text
    )
    assert not area.filings.get().narrative.exists()

    site.submit(
        admin_client,
        "/admin/cases/N-2/write/",
        heading="Contacts",
        text="Write to us.",
        action="save",
    )
    site.submit(
        admin_client, "/admin/cases/N-2/terms/R/eligibility/", text="Homes only.", action="save"
    )
    assert "Contacts" in admin_client.get("/admin/cases/N-2/documents/").text
    assert site.recompute("N-2").run.result.books[0].sheets[1].terms[0].text == "Homes only."


def test_an_attachment_is_checked_frozen_with_its_filing_and_exported(area, admin_client):
    def attach(name, content):
        url = admin_url(Attachment, "add", filing=area.filings.get().pk)
        return site.errors(
            site.submit(admin_client, url, title="Audit", pdf=SimpleUploadedFile(name, content))
        )

    report = to_pdf('<html lang="en"><p>No exceptions.</p>')
    assert "not a PDF" in attach("audit.pdf", b"hello")
    assert attach('audit "final".pdf', report) == ""
    site.file("N-2")
    assert admin_client.get(admin_url(Attachment.objects.get())).status_code == 200
    exported = area_files(area)
    assert [
        content for name, content in exported.items() if name.endswith("/audit-final-.pdf")
    ] == [report] * 2
    assert load(folder=read_folder(exported)) == []


def test_the_public_tariff_book_is_rendered_by_a_worker_once_for_each_tariff(area, client):
    url = "/rates/northfield/tariff.pdf?on="
    assert [
        client.get(f"{url}{day}").status_code for day in ("2030-03-01", "2030-09-09", "2020-01-01")
    ] == [202, 202, 404]
    assert Job.objects.count() == 1
    site.run_jobs()
    assert "20.0000" in site.pdf_pages(client.get(f"{url}2030-12-31").getvalue())[1]


def test_a_file_that_storage_has_lost_is_explained_to_staff_alone(area, client, admin_client):
    run = site.file("N-2").run
    site.run_jobs(name_starts="model")
    run.documents.get().rendering.file.delete(save=False)
    public, staff = (each.get("/filings/N-2/r1/model.xlsx") for each in (client, admin_client))
    assert (public.status_code, "storage" in public.text, "storage" in staff.text) == (
        503,
        False,
        True,
    )


def test_a_filing_is_not_frozen_until_its_package_has_rendered(area, admin_client):
    def attach(pdf):
        upload = SimpleUploadedFile("form.pdf", pdfs.saved(pdf))
        return site.submit(admin_client, adding, title="Form", pdf=upload)

    def file():
        return admin_client.post("/admin/cases/N-2/file/", sent, follow=True).text

    adding = f"/admin/filings/attachment/add/?filing={site.standing('N-2').filing.pk}"
    assert "marked for redaction" in site.errors(attach(pdfs.annotated(Subtype=Name.Redact)))
    assert not site.errors(attach(pdfs.form("\U00013000")))
    site.recompute("N-2")
    now = site.accept("N-2")
    sent = site.form_data(admin_client.get("/admin/cases/N-2/file/")) | {
        "few_customers": "on",
        "filed": "2024-06-01",
    }
    documents.queue_documents(run=now.run, user=None)
    assert "still being rendered" in file()
    site.run_jobs(name_starts="attachment-1.pdf")
    assert "blocks filing: form.pdf cannot be attached. The form field “amount”" in file()
    assert not now.filing.revisions.exists()
