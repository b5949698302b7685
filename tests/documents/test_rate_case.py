"""The package of a cost-of-service filing."""

import io
import re
from dataclasses import replace

import pytest
from PIL import Image

from apps.documents.catalogue import catalogue
from apps.documents.package.rate_order import side_by_side
from apps.documents.package.requirement import MAX_LINES
from apps.ratemaking.graph.display import shown
from tests.support.areas import fernhollow, found, northfield, pge_gas, rhode_island
from tests.support.documents import document, said, subject, words_of
from tests.support.generated_studies import Generated
from tests.support.site import pdf_pages

SUMMARY = "revenue-requirement.pdf"


def titled(about):
    return [each.name for each in catalogue(about) if each.title]


@pytest.mark.parametrize(("study", "code"), [(fernhollow, "1"), (rhode_island, "res")])
def test_the_summary_is_one_page_of_the_results_figures(study, code):
    [page], figures = pdf_pages(document(study(), SUMMARY)), study().compute().figures
    keys = "rate_base", "return", "service", "base", "deficiency", f"class/{code}/target"
    for key in (*keys, f"class/{code}/ratio/proposed"):
        assert shown(figures[f"cost/{key}"]) in page
    assert set(re.findall(r"\d{1,3}(?:,\d{3})+", page)) <= {
        shown(each).strip("()") for each in figures.values()
    }


def test_the_summary_follows_an_input():
    draft = fernhollow().change("filing", "cost = 9,", "cost = 3,")
    assert "leaves a revenue sufficiency of" in said(draft, SUMMARY)
    assert "distribution revenue must decrease by" in said(draft, SUMMARY)


def test_only_a_rate_case_has_the_summary_and_its_zip_holds_it():
    assert SUMMARY in catalogue(subject(fernhollow()))[-1].needs
    assert SUMMARY not in titled(subject(northfield()))


def test_with_no_current_revenue_the_summary_ends_at_the_requirement():
    text = said(pge_gas(), SUMMARY)
    assert "Base revenue requirement" in text
    assert "deficiency" not in text
    assert "Revenue targets" not in text


@pytest.mark.parametrize(("lines", "has_classes"), [(MAX_LINES, True), (MAX_LINES + 1, False)])
def test_a_summary_with_too_much_for_the_page_leaves_out_its_classes(lines, has_classes):
    more = "".join(f", fee_{n} = 0.1" for n in range(lines - 24))
    draft, logo = fernhollow().change("filing", "= 0.4", f"= 0.4{more}"), io.BytesIO()
    Image.new("RGB", (200, 200)).save(logo, "PNG")
    draft.files["uploads/logo.png"] = logo.getvalue()
    draft.change("area.toml", "format = 1", 'format = 1\nlogo = { file = "uploads/logo.png" }')
    [page] = pdf_pages(document(draft, SUMMARY))
    assert ("Revenue targets" in page) == has_classes
    assert ("has each class’s target" in page) != has_classes


def test_each_document_of_the_invented_sample_says_that_it_is():
    applied, decided = subject(fernhollow()), subject(fernhollow().set("decision = 2025-11-20"))
    for item in catalogue(replace(decided, applied=applied, previous=applied)):
        if item.title and item.name.endswith(".pdf"):
            assert "every figure are made up" in words_of(item.source()), item.name


def test_a_study_with_no_tariff_has_no_schedules_or_notice_and_asks_for_no_rates():
    about, text = subject(rhode_island()), said(rhode_island())
    documents = ["application.pdf", "application.docx", SUMMARY, "model.xlsx", "package.zip"]
    assert titled(about) == documents
    assert [each.name for each in catalogue(about) if not each.title] == ["appendix-1.pdf"]
    assert "an order that approves its costs of service" in text
    assert "rate schedules" not in text
    assert found(about.result, "notice") == []
    assert titled(replace(about, stage="approved", previous=about)) == [f"approved-{SUMMARY}"]


def test_a_large_studys_workings_are_in_its_appendix():
    text, appendix = said(rhode_island()), said(rhode_island(), "appendix-1.pdf")
    for title in ("Weights of the external factors", "Blends and internal factors"):
        assert (title in text, title in appendix) == (False, True)
        assert title in said(fernhollow())
    assert "Account Amount" not in text


def test_the_evidence_tells_only_of_what_the_study_has():
    ours, theirs = said(fernhollow()), said(rhode_island())
    for phrase in (
        "So does the income tax that is worked on it.",
        "The allowance for working capital follows operating expenses.",
        "bad debts of $27,658, at 0.40%",
    ):
        assert (phrase in ours, phrase in theirs) == (True, False)
    passed = "passed through are in every column"
    assert (passed in said(Generated(0).draft()), passed in ours) == (True, False)


def test_rate_design_says_how_each_charge_moves():
    text = said(fernhollow())
    assert "Rate 1. Set at a chosen rate: monthly charge. Set to meet the target: delivery" in text
    assert "Rate 2. Moved with the class’s revenue: monthly charge; delivery charge." in text


def test_the_exhibits_read_as_an_accountant_expects():
    text = said(fernhollow())
    assert "Gross plant Service lines 473 12,750,000 Mains 475" in text
    assert "1,260,000.00 Total 4,300,000.00" in text
    assert "Change in revenue from rates, as an offset (686,000)" in text
    assert "Account 319, Interest income" in said(fernhollow(), "appendix-5.pdf")


def test_a_rate_order_sets_the_requirement_decided_beside_that_applied_for():
    drafts = fernhollow(), fernhollow().change("filing", "cost = 9,", "cost = 8,")
    tables = side_by_side(*((each.case(), each.compute()) for each in drafts))
    rows = {t.title: [[c.text for c in row.cells[:3]] for row in t.rows] for t in tables}
    assert ["Rate of return", "6.26%", "5.86%"] in rows["Revenue requirement"]
    assert [row[0] for row in rows["Revenue targets"]] == [f"Rate {n}: target" for n in "123"]
