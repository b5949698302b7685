import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import follow, paste, press

PASSWORD = "a long phrase for the second login"
MONTHS = "Jan-19", "Feb-19", "Mar-19"


def last_row(page):
    return page.locator("[data-grid] tbody tr").last.get_by_role("textbox").first


@pytest.mark.xdist_group("samples")
@pytest.mark.no_documents
@pytest.mark.starts_from("with_samples")
def test_a_quarterly_filing_is_rolled_forward_reviewed_by_another_filed_and_approved(
    installation, sign_in
):
    installation.serve()
    preparer = sign_in()
    preparer.goto("/admin/core/preferences/")
    preparer.locator("[name=self_review]").uncheck()
    press(preparer, "Save")
    preparer.goto("/admin/auth/user/add/")
    preparer.locator("[name=username]").fill("reviewer")
    preparer.locator("[name=password1]").fill(PASSWORD)
    preparer.locator("[name=password2]").fill(PASSWORD)
    preparer.get_by_label("Reviewer", exact=True).check()
    press(preparer, "Save")

    preparer.goto("/admin/")
    follow(preparer, "EB-2017-0355")
    steps.approve(preparer, "2017-12-21")
    follow(preparer, "Start the next filing…")
    preparer.get_by_label("Docket").fill("Q-2018-2")
    press(preparer, "Start the draft")
    expect(preparer.get_by_role("heading", name="April 2018 quarterly gas supply")).to_be_visible()
    for table in ("purchases", "throughput"):
        expect(preparer.locator("#tasks")).to_contain_text(f"{table} for January 2019 and 2 later")

    follow(preparer, "Go to the first task")
    paste(last_row(preparer), *((m, "Union Gas", "Forecast", "3,000,000", "0.2") for m in MONTHS))
    press(preparer, "Save, and go to the next task")
    expect(preparer.get_by_role("heading", name="Throughput: Aylmer")).to_be_visible()
    paste(last_row(preparer), *((month, "7,000,000", "4,000,000") for month in MONTHS))
    press(preparer, "Save")
    press(preparer, "Submit for review")
    expect(preparer.get_by_text("has submitted these results")).to_be_visible()
    expect(preparer.get_by_role("link", name="Review…")).to_have_count(0)
    expect(preparer.get_by_role("link", name="File…")).to_have_count(0)

    reviewer = sign_in("reviewer", PASSWORD)
    follow(reviewer, "Q-2018-2")
    steps.accept(reviewer)
    preparer.reload()
    steps.file(preparer, "2018-03-09")
    reviewer.reload()
    steps.approve(reviewer, "2018-03-22")

    def reference_price(on):
        charges = installation.api(f"areas/aylmer/rates/?on={on}&class=1")["charges"]
        return next((c["order"], c["rate"]) for c in charges if c["code"] == "reference_price")

    (before, old), (after, new) = reference_price("2018-03-31"), reference_price("2018-04-01")
    assert (before, after) == ("EB-2017-0355", "Q-2018-2")
    assert new > old  # a dearer winter has entered the forecast
