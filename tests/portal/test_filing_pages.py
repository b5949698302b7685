import re
from dataclasses import replace

import pytest
from django.utils.html import strip_tags

from apps.documents.pages import sections
from apps.documents.pages.explanation import explain
from apps.documents.pages.overview import application_text, overview
from apps.filings.services import lifecycle
from tests.support import site
from tests.support.areas import fernhollow, northfield, rhode_island, sample
from tests.support.loading import loaded


def words(page):
    return " ".join(strip_tags(page.text).split())


def told(draft):
    return overview(draft.case(), draft.compute(), is_pending=True)


def test_a_filing_opens_with_the_answers_and_then_the_documents(area, client):
    area.contact = "555-0100 <b>"
    area.save()
    revision = site.file("N-2")
    site.run_jobs(name_starts="model")
    page, result = client.get("/filings/N-2/"), revision.run.result
    in_order = [
        "What is asked",
        "to approve new natural gas rates in Northfield from January 1, 2031.",
        "What it means for a typical bill",
        f"A typical bill would go up by ${result[result.impact.change]:.2f} a year",
        "Where it stands",
        "Its rates apply only if it is approved.",
        "Whom to contact",
        "555-0100 &lt;b&gt;",
        "Excel model",
        "<details><summary>SHA-256",
        revision.run.documents.get().rendering.sha256,
    ]
    assert sorted(in_order, key=page.text.index) == in_order
    assert list(page.context["tabs"]) == ["Summary", "Results", "Try other assumptions"]


def test_it_says_where_the_filing_stands(area, client):
    site.file("N-2")
    site.approve("N-2", interim=True)
    text = words(client.get("/filings/N-2/"))
    assert "approved it on December 1, 2022 on an interim basis." in text
    assert (" asked the " in text, " asks the " in text) == (True, False)


def test_a_withdrawn_filing_says_so_and_is_not_offered_to_the_calculator(area, client):
    site.file("N-2")
    lifecycle.withdraw(filing=area.filings.get())
    page = client.get("/filings/N-2/")
    assert "It was withdrawn" in page.text
    assert page.context["calculator_query"] == "rate_class=R"


def test_each_kind_of_filing_is_told_truly():
    past, first, costs = map(told, (sample("EB-2018-0235"), sample("EB-2018-0264"), rhode_island()))
    assert past.lead.endswith("to September 30, 2017, which had already been billed.")
    assert "it would have been $" in past.household.answer
    assert "new natural gas rates in Southern Bruce" in first.lead
    assert first.household.answer.startswith("A typical bill would be $")
    assert (costs.lead.endswith("It sets no rate."), costs.household) == (True, None)
    assert told(sample("EB-2017-0355")).summary[0].startswith("The gas supply charge is to")


@pytest.mark.parametrize("draft", [sample(), fernhollow()], ids=lambda each: each.docket)
def test_a_result_that_lacks_what_todays_wording_quotes_is_still_told(draft):
    case, result = draft.case(), draft.compute()
    kept = {
        k: f for k, f in result.figures.items() if k.startswith(("bill/", "typical/", "notice/"))
    }
    older = replace(result, figures=kept)
    short = overview(case, older, is_pending=True)
    assert (short.lead, short.household) == (told(draft).lead, told(draft).household)
    assert "not available" not in " ".join([*short.summary, *short.requests])
    assert case.filing.narrative[0].text[-20:] in " ".join(application_text(case, older))


def test_a_schedules_chart_is_shown_and_drawn_once(db, client, monkeypatch):
    loaded(fernhollow)
    site.file("FH-2025-07")
    url = "/filings/FH-2025-07/r1/results/"
    pages = [client.get(f"{url}{name}/").text for name in ("requirement", "allocation", "rates")]
    assert [page.count('<img class="plot"') for page in pages] == [1, 1, 0]
    monkeypatch.delattr(sections, "chart_of")
    assert client.get(f"{url}requirement/").text == pages[0]


def test_an_explanation_opens_on_the_formula_under_the_rounding(area, client):
    site.file("N-2")
    page = client.get("/filings/N-2/r1/figures/rate/R/delivery_1")
    explanation = page.context["explanation"]
    assert (explanation.formula, explanation.then) == ("A × B", "rounded to 4 decimals")
    assert f"= {explanation.comes_to}, which is then rounded to 4 decimals" in page.text
    assert explanation.through[-1].figure.key.endswith("/unrounded")


def test_a_figure_that_only_repeats_an_input_says_so(area, client):
    site.file("N-2")
    page = client.get("/filings/N-2/r1/figures/current_rate/R/fixed")
    assert "This is the input Rate R: " in words(page)
    assert not page.context["explanation"].then


def test_no_explanation_is_of_a_step_that_means_nothing():
    result = northfield().compute()
    for key in result.computed:
        found = explain(result, key)
        assert found.same_as or found.formula not in ("A", "A × 100", "A ÷ 100"), key
        assert not re.fullmatch(r"round\([^,]*, \d+\)", found.formula), key
        assert not found.same_as or found.same_as.figure.source, key
