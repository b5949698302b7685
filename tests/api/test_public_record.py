"""After each step of a docket's life, everything that is public says the same of it."""

import random
from dataclasses import dataclass, replace
from datetime import date, timedelta
from html import unescape
from xml.etree import ElementTree

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from django.utils.html import strip_tags

from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.services import lifecycle
from apps.folders.files import write_files
from apps.folders.reader import read_folder
from apps.ratemaking.dates import long_date
from tests.support import site
from tests.support.areas import D
from tests.support.polling import BillingSystem, orders, rates
from tests.support.years import BILLS, cap, day

ZONES = "Pacific/Kiritimati", "UTC", "America/Vancouver", None
DAYS = "2022-01-15", "2022-06-15", "2023-06-15"


@dataclass(frozen=True)
class Truth:
    """What the test did to a docket, kept apart from what the product says of it."""

    docket: str
    effective: date
    percent: int
    status: str = "filed"
    revision: int = 1
    implemented: date | None = None
    decided: date | None = None
    interim: bool = False
    made_final_by: str | None = None
    corrected: date | None = None
    rescinded: date | None = None


def words(html):
    return " ".join(unescape(strip_tags(html.replace("<dd>", " "))).split())


def pdf(url):
    return site.pdf_pages(b"".join(Client().get(url).streaming_content))


def feed():
    """Each entry's id, title and summary, the latest first."""
    root = ElementTree.fromstring(Client().get("/filings.atom").content)
    return [
        tuple(entry.findtext(f"{{*}}{name}") for name in ("id", "title", "summary"))
        for entry in root.findall("{*}entry")
    ]


def happenings():
    return [title.partition(":")[0] for _, title, _ in reversed(feed())]


def iso(value):
    return value.isoformat() if isinstance(value, date) else value


def check_api(truth):
    told = Client().get(f"/api/v1/filings/{truth.docket}/").json()
    expected = {name: iso(value) for name, value in vars(truth).items() if name != "percent"}
    assert {name: told[name] for name in expected} == expected
    query = {"status": truth.status, "year": truth.effective.year}
    assert told in Client().get("/api/v1/filings/", query).json()["results"]

    order = orders().get(truth.docket)
    if truth.status != "approved":
        assert (order and order["status"]) == (truth.rescinded and "rescinded")
        return
    assert [order[name] for name in ("status", "effective", "implemented", "decided")] == [
        "interim" if truth.interim else "final",
        *map(iso, (truth.effective, truth.implemented or truth.effective, truth.decided)),
    ]


def check_pages(truth):
    page = Client().get(f"/filings/{truth.docket}/")
    text, badges = words(page.text), truth.status.capitalize() + " Interim" * truth.interim
    assert f"T {badges} Maple Gas Ltd." in text
    row = Client().get("/").text.partition(f">{truth.docket}</a>")[2].partition("</tr>")[0]
    assert words(row).endswith(f"{long_date(truth.effective)} {badges}")
    assert ("on an interim basis" in text) == truth.interim
    assert ("made final by" in text) == bool(truth.made_final_by)
    if truth.status != "withdrawn":
        assert f"Effective {long_date(truth.effective)}" in text
    assert (f"Implemented {long_date(truth.implemented or truth.effective)}" in text) == bool(
        truth.implemented
    )

    opening = words(page.text.partition('<nav class="tabs"')[0])
    listed = words(Client().get("/rates/maple/").text.partition("<details>")[0])
    for verb, on in (("corrected", truth.corrected), ("rescinded", truth.rescinded)):
        said = f"{truth.docket} was {verb} on {long_date(on) if on else ''}"
        assert (said in opening, said in listed) == (bool(on), bool(on))

    link = f"/rates/maple/?on={truth.effective}"
    assert (f'{link}">See the approved rates' in page.text) == (truth.status == "approved")
    if truth.status == "approved":
        assert f"approved it on {long_date(truth.decided)}" in text
    if truth.status == "approved" and not truth.made_final_by:
        assert f"{delivery(truth)} ¢ per m³ {truth.docket}" in words(Client().get(link).text)


def delivery(truth):
    return f"{D(15) * (100 + truth.percent) / 100:.4f}"


def check_feed(truth):
    own = [summary for _, title, summary in feed() if title.startswith(f"{truth.docket} ")]
    stands = Client().get(f"/filings/{truth.docket}/").context["where_it_stands"]
    assert own
    for summary in own:
        assert stands in summary
        assert (f"effective {long_date(truth.effective)}" in summary) == (
            truth.status != "withdrawn"
        )
        assert ("billed from" in summary) == bool(truth.implemented)


def check_schedules(truth):
    site.run_jobs(name_starts="approved-rate-schedules")
    url = f"/filings/{truth.docket}/approved/approved-rate-schedules.pdf"
    if truth.status != "approved":
        assert Client().get(url).status_code == 404
        return
    pages = pdf(url)
    assert f"Effective {long_date(truth.effective)}" in pages[0]
    assert delivery(truth) in pages[1]
    mark = f"Corrected on {long_date(truth.corrected) if truth.corrected else ''}"
    assert {mark in page for page in pages} == {bool(truth.corrected)}


def standing_order(truths):
    """The one docket whose rates are approved, or else the rates that the area began with."""
    approved = (each for each in truths if each.status == "approved" and not each.made_final_by)
    return next(approved, Truth("BASE", day("2021-01-01"), 0))


def check_calculator(order):
    for first in map(day, ("2022-01-01", "2022-03-01", "2022-06-01")):
        percent = order.percent if (order.implemented or order.effective) <= first else 0
        total = (20 + 15) * D(100 + percent) / 100 + D("16.14")
        query = {"rate_class": "R", "period": first.month, "volume": 100}
        page = words(Client().get("/rates/maple/calculator/", query).text)
        assert f"in {first:%B %Y}, your bill before tax would be ${total:.2f} " in page


def check_book(order):
    url = "/rates/maple/tariff.pdf?on=2022-06-15"
    Client().get(url)
    site.run_jobs("tariffs.render")
    assert delivery(order) in " ".join(pdf(url))


class Story:
    def __init__(self, years, clock, seed):
        self.years, self.clock, self.random = years, clock, random.Random(seed)
        self.clients = [BillingSystem(zone, DAYS) for zone in ZONES]
        self.truths, self.ids, self.happened = {}, [], []

    def step(self, *happened, **truths):
        """Check everything, and then let some minutes or some days go by."""
        self.truths |= truths
        self.happened += happened
        for truth in self.truths.values():
            for check in (check_schedules, check_api, check_pages, check_feed):
                check(truth)
        for check in (check_calculator, check_book):
            check(standing_order(self.truths.values()))
        ids = [each for each, _, _ in reversed(feed())]
        assert (ids[: len(self.ids)], len(set(ids))) == (self.ids, len(ids))
        assert happenings() == self.happened
        self.ids = ids

        self.clock.advance(minutes=self.random.choice([1, 700, 4_000]))
        now = orders(), rates(DAYS)
        for client in self.clients:
            client.poll()
            assert (client.orders, client.rates) == now, client.zone
        self.clock.advance(minutes=self.random.randrange(1, 600))

    def days_ago(self):
        return timezone.localdate() - timedelta(self.random.randrange(3, 9))


def set_cap(years, docket, percent, **fields):
    settings = replace(years.filing(docket).to_record().price_cap, inflation=D(percent))
    years.change(docket, price_cap=settings, **fields)


def file_rate_order(years, decision, percent):
    lifecycle.start_rate_order(
        filing=years.filing("A"), decision=decision, reason="A lower cap.", user=None
    )
    set_cap(years, "A", percent, reasons={"Inflation": "Paragraph 7."})
    site.file("A", decision)


@pytest.mark.parametrize("seed", range(2))
def test_every_surface_agrees_after_each_step(years, clock, seed):
    story = Story(years, clock, seed)
    final, decided, amended, asked = sorted(story.random.sample(range(1, 9), 4))

    years.draft("A", "2022-01-01", cap(asked), BILLS)
    site.file("A", day("2021-06-01"))
    story.step("A filed", A=(a := Truth("A", day("2022-01-01"), asked)))

    lifecycle.amend(filing=years.filing("A"), user=None, reason="A newer index.")
    set_cap(years, "A", amended, effective=day("2021-12-31"))
    story.step()  # a draft amendment is not public
    years.change("A", effective=day("2022-01-01"))
    site.file("A", day("2021-07-01"))
    story.step("A amended (revision 2)", A=(a := replace(a, revision=2, percent=amended)))

    file_rate_order(years, decision := story.days_ago(), decided)
    filed = replace(a, revision=3, percent=decided)
    story.step("A rate order filed (revision 3)", A=filed)

    site.approve("A", decision)
    story.step("A approved", A=(a := replace(filed, status="approved", decided=decision)))

    moves = [{"effective": day("2022-02-01")}, {"implemented": day("2022-04-01")}]
    for move in story.random.sample(moves, 2):
        years.correct("A", **move)
        story.step("A corrected", A=(a := replace(a, corrected=timezone.localdate(), **move)))

    years.correct("A", was_billed=False)
    story.step("A rescinded", A=replace(filed, rescinded=timezone.localdate()))

    site.approve("A", again := story.days_ago(), interim=True)
    interim = replace(filed, status="approved", decided=again, interim=True)
    story.step("A approved again", A=interim)

    years.draft("F", "2022-01-01", cap(final), top='finalizes = ["A"]')
    site.file("F", day("2021-09-01"))
    story.step("F filed", F=(f := Truth("F", day("2022-01-01"), final)))

    site.approve("F", last := max(story.days_ago(), again + timedelta(1)))
    story.step(
        "F approved",
        "A made final",
        A=replace(interim, interim=False, made_final_by="F"),
        F=replace(f, status="approved", decided=last),
    )

    years.correct("F", was_billed=False)
    f = replace(f, rescinded=timezone.localdate())
    story.step("F rescinded", "A interim again", A=interim, F=f)

    lifecycle.withdraw(filing=years.filing("F"))
    story.step("F withdrawn", F=replace(f, status="withdrawn"))
    years.assert_sound()


@pytest.fixture
def decided(years):
    """4% was applied for, then 3% by an amendment. The regulator allowed 2%."""
    years.draft("A", "2022-01-01", cap(4), BILLS)
    site.file("A", day("2021-06-01"))
    lifecycle.amend(filing=years.filing("A"), user=None, reason="A newer index.")
    set_cap(years, "A", 3)
    site.file("A", day("2021-07-01"))
    file_rate_order(years, day("2021-09-20"), 2)
    return years


def test_what_was_asked_is_the_applications_and_not_the_regulators(decided, client):
    text = words(client.get("/filings/A/").text).partition("Where it stands")[0]
    ordered, _, asked = text.partition("What was asked")
    assert "What was decided The rate order" in ordered
    assert ("price cap of 2.00%" in ordered, "asked" in ordered) == (True, False)
    assert ("price cap of 3.00%" in asked, "2.00%" in asked) == (True, False)
    assert ("go up by $10.80" in ordered, "go up by $16.20" in asked) == (True, True)


def test_a_rate_order_dates_the_application_by_its_first_revision(decided):
    site.run_jobs(name_starts="rate-order")
    assert (
        "applied on June 1, 2021 for new rates in Maple, and amended its application on July 1, "
        "2021." in pdf("/filings/A/r3/rate-order.pdf")[0]
    )
    assert decided.filing("A").revisions.first().run.case.filing.applied == day("2021-06-01")


def test_a_correction_says_only_what_is_still_true(decided, client):
    site.approve("A", day("2021-09-20"))
    decided.correct("A", effective=day("2022-02-01"), status="interim")
    decided.correct("A", effective=day("2022-03-01"))
    text = words(client.get("/filings/A/").text)
    assert "The effective date is March 1, 2022, not February 1, 2022." in text
    assert ("It is interim, not final." in text, "is February 1" in text) == (True, False)


def test_a_rescinded_approval_stays_on_the_record_after_a_new_one(decided, client):
    site.approve("A", day("2021-09-20"))
    decided.correct("A", effective=day("2022-02-01"))
    decided.correct("A")
    site.approve("A", day("2021-09-21"))
    for url in ("/filings/A/", "/rates/maple/"):
        page = client.get(url).text
        assert "An earlier approval of A was rescinded on October 1, 2021. Wrong." in words(page)
        assert "A was corrected" not in page
    site.run_jobs(name_starts="approved-rate-schedules")
    [cover, *_] = pdf("/filings/A/approved/approved-rate-schedules.pdf")
    assert "replaces the version of an approval that was rescinded on October 1, 2021" in cover


def test_documents_are_marked_as_the_order_stood_when_they_were_issued(decided, clock):
    site.approve("A", day("2021-09-20"))
    clock.advance(days=1)
    decided.correct("A", status="interim")
    site.run_jobs(name_starts="approved-")
    corrected, first = (each.run.documents.all() for each in decided.filing("A").decisions.all())
    assert [each.title for each in first] == ["Approved rate schedules", "Approved customer notice"]
    assert [each.title for each in corrected] == [f"{each.title} (corrected)" for each in first]
    [notice] = pdf("/filings/A/approved/approved-customer-notice.pdf")
    for expected in ("new interim rates", "Approved, interim, corrected", "on October 2, 2021"):
        assert expected in notice


def test_the_command_marks_a_folders_corrected_documents_too(decided, tmp_path):
    site.approve("A", day("2021-09-20"))
    decided.correct("A", effective=day("2022-02-01"))
    write_files(tmp_path / "maple", area_files(decided.area))
    site.command("compute", tmp_path / "maple", "A", "--out", tmp_path / "out")
    [schedules] = (tmp_path / "out").rglob("approved-rate-schedules.pdf")
    assert "Corrected on October 1, 2021. Wrong." in site.pdf_pages(schedules.read_bytes())[0]


def test_a_docket_that_a_folder_brings_stands_and_is_told_as_it_was(years, clock):
    with transaction.atomic():
        years.draft("A", "2022-01-01", cap(2))
        years.approve("A", "2021-09-20")
        years.correct("A", was_billed=False)
        years.approve("A", "2021-09-21")
        years.correct("A", effective=day("2022-02-01"))
        told, folder = happenings(), read_folder(area_files(years.area))
        transaction.set_rollback(True)
    clock.advance(days=30)
    load(folder=folder)
    truth = Truth("A", day("2022-02-01"), 2, "approved", decided=day("2021-09-21"))
    for check in (check_schedules, check_api, check_pages, check_feed):
        check(replace(truth, corrected=day("2021-10-01")))
    assert (happenings(), len({each for each, _, _ in feed()})) == (told, 5)
    assert list(orders("2021-10-31")) == ["A"]


def test_the_feed_tells_of_a_correction_to_an_order_that_had_no_filing(years):
    years.correct("BASE", decided=day("2020-12-01"))
    assert feed() == [
        (
            "http://testserver/rates/maple/#BASE-corrected-1",
            "BASE corrected: Rates in Maple",
            "<p>Wrong.</p>",
        )
    ]


def test_the_lists_and_the_feed_make_no_more_queries_as_the_record_grows(decided, client):
    def counts():
        for url in ("/", "/filings.atom", "/api/v1/filings/", "/filings/A/"):
            client.get(url)  # the area's orders are read once for each edition
            with CaptureQueriesContext(connection) as queries:
                client.get(url)
            yield len(queries)

    site.approve("A", day("2021-09-20"))
    few = list(counts())
    decided.correct("A", status="interim")
    for docket, effective in (("B", "2023-01-01"), ("C", "2024-01-01")):
        decided.draft(docket, effective, cap(2))
        decided.approve(docket)
    decided.correct("C")
    lifecycle.withdraw(filing=decided.filing("C"))
    assert list(counts()) == few
