"""Rescinding and correcting what was recorded wrongly."""

import pytest
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from apps.core.history import freezing
from apps.core.models import Preferences
from apps.deferrals.models import ClosedMonth, LedgerEntry
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.verification import Verifier
from apps.folders.reader import read_folder
from apps.tables.errors import ReadError
from apps.tariffs.models import Correction, Order
from tests.support import site
from tests.support.areas import D
from tests.support.years import cap, day, rider, takes


@pytest.fixture
def approved(years):
    years.interest(q2022_01="6", q2022_04="6")
    years.post("reda", "2021-12", 100_000)
    recorded = rider("k", "amount", "amount = 1200", "publish = false", 'record_in = "pgtva"')
    years.draft("A", "2022-01-01", cap(2), takes("reda", [2021], "2021-12", code="r"), recorded)
    years.approve("A", "2021-12-01")
    return years


def ask(client, action, **fields):
    url = f"/admin/orders/{Order.objects.current().get(docket='A').pk}/correct/"
    return site.submit(client, url, action=action, reason="Wrong <i>record</i>.", **fields)


def polled(client):
    """Every order here was recorded today, so the poll has BASE as well."""
    since = {"since": timezone.localdate()}
    results = client.get("/api/v1/areas/maple/orders/", since).json()["results"]
    return [each for each in results if each["docket"] == "A"]


def test_a_second_person_consents_unless_the_team_is_one(approved, signed_in):
    first, second = signed_in("one", "Reviewer"), signed_in("two", "Reviewer")
    url = ask(first, "rescind").url
    assert "someone else has to consent" in first.post(url, {"action": "consent"}, follow=True).text
    assert signed_in("three", "Preparer").post(url, {"action": "consent"}).status_code == 403
    second.post(url, {"action": "decline"})
    assert approved.rate("2022-01-01") == D("15.3")

    Preferences.objects.update(self_review=True)
    first.post(ask(first, "rescind").url, {"action": "consent"})
    assert approved.rate("2022-01-01") == 15


def test_rescinding_reverses_the_books_in_an_open_month_and_erases_nothing(approved, client):
    years = approved
    years.bill("A/r", "2022-01", "2022-02", R=1_000_000)
    for account in ("reda", "pgtva"):
        years.close(account, "2022-03")
    closed, entries = years.statement("reda", "2022-03").journal, list(LedgerEntry.objects.values())
    assert [(each["status"], each["corrections"]) for each in polled(client)] == [("final", [])]
    years.correct("A")

    assert years.statement("reda", "2022-03").journal == closed
    assert all(each in LedgerEntry.objects.values() for each in entries)
    position = years.position("reda", "2022-04")
    assert (position.still_open, position.uncollected, position.collected) == (
        102_000,
        -20_000,
        20_000,
    )
    assert years.position("pgtva", "2022-04").still_open == 0
    assert (years.filing("A").status, Order.objects.filter(docket="A").count()) == ("filed", 1)
    [told] = polled(client)
    assert (told["status"], told["corrections"][0]["reason"]) == ("rescinded", "Wrong.")
    for page in ("/filings/A/", "/rates/maple/", "/filings.atom"):
        assert "rescinded" in client.get(page).text
    years.assert_sound()

    years.approve("A", "2021-12-02")
    position = years.position("reda", "2022-04")
    assert (position.still_open, position.uncollected) == (0, 80_000)
    assert years.position("pgtva", "2022-04").still_open == 1_200
    assert [(each["status"], each["decided"]) for each in polled(client)] == [
        ("final", "2021-12-02")
    ]


def test_a_date_and_a_rate_are_corrected_under_the_same_docket(approved, admin_client, client):
    approved.bill("A/r", "2022-01", "2022-01", R=1_000_000)
    charges = approved.data.order("A").charges
    at = [each.identity for each in charges].index(("R", "r", ""))
    assert "Nothing differs" in ask(admin_client, "correct").text
    Preferences.objects.update_or_create(pk=1, defaults={"self_review": True})
    url = ask(admin_client, "correct", decided="2021-12-15", **{f"rate_{at}": "1.1000"}).url
    site.submit(admin_client, url, action="consent")

    assert (approved.rate("2022-06-01", "r"), approved.filing("A").decided) == (
        D("1.1"),
        day("2021-12-15"),
    )
    approved.bill("A/r", "2022-02", "2022-02", R=1_000_000)
    assert approved.position("reda", "2022-02").collected == 10_000 + 11_000
    page = client.get("/filings/A/").text
    for expected in (
        "Wrong &lt;i&gt;",
        "December 15, 2021, not December 1, 2021",
        "1.1000 ¢ per m³, not 1.0000",
    ):
        assert expected in page
    assert [each["status"] for each in polled(client)] == ["final"]
    site.run_jobs(name_starts="approved-rate-schedules")
    schedules = client.get("/filings/A/approved/approved-rate-schedules.pdf")
    assert "1.1000" in " ".join(site.pdf_pages(b"".join(schedules.streaming_content)))


def test_what_was_built_on_an_order_is_named_first(approved, admin_client):
    approved.draft("B", "2023-01-01", cap(2))
    approved.approve("B")
    approved.draft("C", "2023-02-01", rider("c", "residual", 'residual_of = "A/r"'))
    approved.approve("C")
    page = admin_client.get(ask(admin_client, "rescind").url).text
    assert all(f">{docket}</a>: It is approved, and may need correcting" in page for docket in "BC")


def test_the_database_keeps_corrections_and_closed_figures(approved):
    approved.close("reda", "2022-01")
    approved.correct("A")
    for change in (
        Correction.objects.all().delete,
        lambda: Correction.objects.update(reason=""),
        lambda: Order.objects.filter(docket="A").update(decided=None),
        lambda: ClosedMonth.objects.update(principal=D(1)),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            change()


def test_a_folder_from_before_a_rescinding_does_not_undo_it(approved):
    before = read_folder(area_files(approved.area))
    approved.correct("A")
    with pytest.raises(ReadError, match="other corrections here"):
        load(folder=before)


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        (
            "UPDATE deferrals_recovery SET amount = '1' WHERE amount = '60000.00'",
            "$59,999.00 is not accounted for",
        ),
        (
            "UPDATE deferrals_interestrate SET percent = '7' WHERE start = '2022-01'",
            "closed February 2022 with interest of $6.00",
        ),
    ],
)
def test_verify_finds_books_that_have_been_altered(approved, sql, message):
    approved.close("pgtva", "2022-03")
    with transaction.atomic(), connection.cursor() as cursor:
        connection.check_constraints()
        freezing.remove(connection)
        cursor.execute(sql)
        freezing.install(connection)
        [difference] = Verifier().differences()
        assert (difference.kind, message in difference.message) == ("altered", True)
        transaction.set_rollback(True)
