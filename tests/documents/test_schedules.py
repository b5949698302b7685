"""What the rate schedules and their redline say."""

import io
import re

import docx

from apps.documents.catalogue import catalogue
from apps.documents.package.rate_schedules import book_context
from apps.documents.package.redline import redline_html
from tests.support.areas import northfield, sample
from tests.support.documents import document, said, subject

BOOK = "rate-schedules.pdf"


def sheet(draft, title):
    about = subject(draft)
    pages = book_context(about, about.result.books[0])["pages"]
    return next(page for page in pages if page.title.startswith(title))


def test_a_seasonal_class_has_each_charge_only_in_its_season():
    page = sheet(sample("EB-2018-0264"), "Rate 11")
    lines = (line for section in page.sections.values() for line in section)
    rates = {line.label: [cell and cell.amount for cell in line.cells] for line in lines}
    assert [season.code for season in page.seasons] == ["firm", "overrun"]
    assert rates["Delay in revenue recovery"] == ["0.5524", None]
    assert rates["Authorized overrun charge"] == [None, "16.0000"]
    assert rates["Unauthorized overrun charge"] == [None, "388.9000"]
    assert rates["Upstream recovery charge"] == ["0.0352", "0.0352"]


def test_word_has_a_dash_for_a_season_without_the_charge_and_dates_a_rate_order():
    word = docx.Document(io.BytesIO(document(sample("EB-2018-0264"), "application.docx")))
    rows = [[cell.text.strip() for cell in row.cells] for t in word.tables[-6:] for row in t.rows]
    assert ["Authorized overrun charge", "–", "16.0000 ¢ per m³"] in rows
    cover = [each.text for each in word.paragraphs[:8]]
    assert "On the application of April 11, 2019, decided November 28, 2019" in cover


def test_late_payment_is_on_customers_sheets_and_not_on_transmissions():
    for docket in ("EB-2022-0183", "EB-2017-0355"):
        assert "Late payment" not in dict(sheet(sample(docket), "Transmission").after)
        assert "Late payment" in dict(sheet(sample(docket), "Rate 6").after)
    assert "Late payment" in dict(sheet(sample(), "Miscellaneous").after)


def test_a_sheet_defines_its_abbreviations():
    def defined(title, draft):
        return dict(sheet(draft, title).after).get("Abbreviations", "")

    assert "REDA: Regulatory Expense Deferral Account." in defined("Rate 1", sample())
    assert "FCCVA: Facility Carbon Charge Variance Account." in defined("Rate 1", sample())
    assert "GPRA: Gas Purchase Rebalancing Account." in defined("Schedule A", sample())
    assert "thousands of cubic feet (mcf)" in defined("Transmission", sample())
    draft = northfield().change("filing", "Cost recovery", "LDM recovery")
    assert defined("Rate R", draft) == ""
    draft.add("area.toml", "[labels]", '"explanation/costs_2031" = "The Loss on Disposed Meters."')
    assert defined("Rate R", draft) == "LDM: Loss on Disposed Meters."


def test_schedules_are_marked_interim_when_the_order_is_asked_or_decided_to_be():
    draft = sample("EB-2017-0355")
    assert "approve, on an interim basis, the rates" in said(draft)
    assert "Proposed Interim Rate Schedules" in said(draft, BOOK)
    assert "EB-2017-0355 (interim)" in said(draft, BOOK)
    assert not subject(draft, "approved").is_interim
    assert "interim" not in said(northfield(), BOOK).lower()


def test_first_rates_are_marked_against_those_applied_for():
    about = subject(sample("EB-2018-0264"))
    html = redline_html(about)
    assert "<del>2.1831 ¢ per m³</del> <ins>1.6330 ¢ per m³</ins>" in html
    assert "<ins>26.7948" not in html
    assert "<ins>Other charges under contract" not in html
    assert "only rates are marked" in html
    assert "for this comparison: Rate T1 – Direct Purchase Contract; Miscellaneous" in html
    assert "Redline against the rates applied for" in [each.title for each in catalogue(about)]


def test_first_rates_that_were_not_applied_for_are_all_new():
    draft = sample("EB-2018-0264").change("filing", 'before = "EB-2018-0264-applied"', "")
    assert "<ins>26.7948 ¢ per m³</ins>" in redline_html(subject(draft))


def test_the_redline_defines_both_sides_abbreviations_and_marks_none():
    html = redline_html(subject(sample()))
    assert "Account. LDMDA: Loss on Disposal of Meters Deferral Account. PGTVA:" in html
    for each in (html, redline_html(subject(sample("EB-2018-0235")))):
        assert "<h3>Abbreviations</h3>" in each
        assert re.findall(r"<(?:ins|del)>(?:Abbreviations|[A-Z]+: )", each) == []


def test_a_rider_that_ends_before_its_order_is_billed_says_so():
    assert "ends September 30, 2017; never billed" in said(
        sample("EB-2018-0235"), "rate-schedules.pdf"
    )
    assert "never billed" not in said(sample(), "rate-schedules.pdf")


def test_late_payment_has_its_yearly_rate():
    assert "1.5% each month (19.56% a year when compounded)" in said(sample(), "rate-schedules.pdf")


def test_rates_that_were_only_applied_for_cite_no_order():
    assert "the application" not in said(sample("EB-2018-0264"), "redline.pdf")
