import io
import zipfile
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.core.files import names_under, prune_staged
from apps.deferrals.models import LedgerEntry
from apps.filings.models import PriceCap
from apps.filings.selectors import area_data
from apps.filings.services import copies, lifecycle
from apps.folders.files import files_in_zip
from apps.folders.layout import TABLES
from apps.folders.reader import read_folder
from apps.tariffs.models import Area
from tests.support import site
from tests.support.areas import northfield

FILES = "/admin/areas/northfield/files/"
ENTRIES = 'Account;Month;Part;Amount\ncosts;Mar-30;principal;"1 250,50"\n'


def preview(client, url, content, name="mine.csv"):
    content = content.encode() if isinstance(content, str) else content
    return client.post(url, {"file": SimpleUploadedFile(name, content)})


def fetch(client, url):
    return b"".join(client.get(url).streaming_content)


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(f"my area/{name}", content)
    return buffer.getvalue()


WITH_THE_FOLDER = {"recovery_entries", "claims", "closed"}


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_every_download_uploads_again_as_no_change(aylmer, admin_client, extension):
    files = "/admin/areas/aylmer/files/"
    assert admin_client.get(files).status_code == 200
    for table in sorted(TABLES.keys() - WITH_THE_FOLDER):
        content = fetch(admin_client, f"{files}{table}.{extension}")
        assert "nothing to change" in preview(admin_client, f"{files}{table}/", content).text, table
    content = fetch(admin_client, f"{files}{extension}.zip")
    assert repr(read_folder(files_in_zip("a.zip", content)).data) == repr(area_data(aylmer))
    assert "nothing to change" in preview(admin_client, "/admin/upload/", content).text


def test_an_upload_is_previewed_then_applied_once_and_keeps_other_months(area, admin_client):
    site.recompute("N-2")
    before = LedgerEntry.objects.count()
    shown = preview(admin_client, f"{FILES}ledger/", ENTRIES)
    [change] = shown.context["outcome"].files
    assert (change.removed, [row[4] for row in change.added]) == ([], ["1250.50"])
    assert LedgerEntry.objects.count() == before

    assert admin_client.post(f"{FILES}ledger/", site.form_data(shown)).status_code == 302
    assert LedgerEntry.objects.count() == before + 1
    assert str(LedgerEntry.history.first().history_user) == "admin"
    assert "nothing to change" in preview(admin_client, f"{FILES}ledger/", ENTRIES).text


def test_a_preview_that_has_been_overtaken_is_not_applied(area, admin_client):
    shown, before = preview(admin_client, f"{FILES}ledger/", ENTRIES), LedgerEntry.objects.count()
    PriceCap.objects.update(inflation=3)
    assert (
        "changed since the preview"
        in admin_client.post(f"{FILES}ledger/", site.form_data(shown)).text
    )
    assert LedgerEntry.objects.count() == before


def test_errors_are_listed_by_row_and_column_of_the_users_file(area, admin_client):
    page = preview(
        admin_client, f"{FILES}ledger/", f"{ENTRIES}costs;soon;principal;1\ncosts;Mar-30;fee;1"
    ).text
    assert "mine.csv, row 3, column 2 (month)" in page
    assert "mine.csv, row 4, column 3 (part)" in page
    page = preview(admin_client, f"{FILES}ledger/", ENTRIES.replace("costs", "cots")).text
    assert "mine.csv, row 2, column 1 (account): Unknown account" in page


def test_an_approved_order_cannot_be_changed_by_upload(area, admin_client):
    charges = fetch(admin_client, f"{FILES}charges.csv").replace(b"20.00,", b"21.00,")
    assert "never edited" in preview(admin_client, f"{FILES}charges/", charges).text


def test_a_zip_adds_a_new_area(admin_client):
    shown = preview(admin_client, "/admin/upload/", zipped(northfield().files), "area.zip")
    assert not Area.objects.exists()
    assert admin_client.post("/admin/upload/", site.form_data(shown)).url == FILES
    assert Area.objects.get().filings.get().docket == "N-2"
    assert "cannot be read as a zip" in preview(admin_client, "/admin/upload/", "text").text


def test_amendments_scenarios_and_withdrawals_survive_the_folder(area, admin_client):
    site.file("N-2")
    lifecycle.amend(filing=area.filings.get(), user=None)
    copies.make_scenario(filing=area.filings.get(), title="Other", user=None)
    site.file("N-2")
    lifecycle.withdraw(filing=area.filings.get(docket="N-2"))
    files = files_in_zip("a.zip", fetch(admin_client, f"{FILES}csv.zip"))
    renamed = {
        name.replace("N-2", "M-2"): content.replace(b"N-2", b"M-2").replace(
            b'"northfield"', b'"twin"'
        )
        for name, content in files.items()
    }
    admin_client.post(
        "/admin/upload/", site.form_data(preview(admin_client, "/admin/upload/", zipped(renamed)))
    )
    twin = Area.objects.get(code="twin").filings.get(docket="M-2")
    assert (twin.status, twin.revisions.count(), twin.scenarios.get().title) == (
        "withdrawn",
        2,
        "Other",
    )


def test_reading_uploading_and_loading_a_folder_need_their_roles(area, signed_in, client):
    reader, preparer = signed_in("reader", "Read-only"), signed_in("preparer", "Preparer")
    assert client.get(f"{FILES}csv.zip").status_code == 302
    assert signed_in("nobody").get(f"{FILES}ledger.csv").status_code == 403
    assert reader.get(f"{FILES}xlsx.zip").status_code == 200
    assert preview(reader, f"{FILES}ledger/", ENTRIES).status_code == 403
    assert preview(preparer, f"{FILES}ledger/", ENTRIES).status_code == 200
    assert preparer.get("/admin/upload/").status_code == 403


def test_an_ambiguous_date_is_asked_about_and_the_answer_is_applied(area, admin_client):
    url = f"{FILES}ledger/"
    asked = preview(admin_client, url, "account,month,part,amount\ncosts,03/04/2030,principal,77\n")
    assert "could be 2030-04-03 or 2030-03-04" in asked.text
    shown = admin_client.post(url, site.form_data(asked) | {"day_order": "day"})
    assert admin_client.post(url, site.form_data(shown)).status_code == 302
    assert str(LedgerEntry.objects.get(memo="", amount="77").month) == "2030-04"


def test_a_previewed_file_is_held_for_a_day(area, admin_client):
    shown = preview(admin_client, f"{FILES}ledger/", ENTRIES)
    prune_staged()
    assert len(list(names_under("staged"))) == 1
    prune_staged(timezone.now() + timedelta(hours=25))
    assert "no longer held" in admin_client.post(f"{FILES}ledger/", site.form_data(shown)).text
