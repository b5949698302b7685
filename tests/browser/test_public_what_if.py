"""An intervener contests a rate case, with no login and no JavaScript."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessible import assert_accessible
from tests.browser.steps import follow, press

DOCKET = "FH-2025-07"
AT = f"/filings/{DOCKET}/r1/"


@pytest.mark.xdist_group("samples")
@pytest.mark.starts_from("with_samples")
@pytest.mark.no_documents
def test_an_intervener_tries_a_lower_return_and_shares_the_link(installation, new_page):
    installation.serve()
    installation.python(f"from tests.support import site; site.file('{DOCKET}')")
    page = new_page(java_script_enabled=False)

    page.goto(f"{AT}results/requirement/")
    expect(page.get_by_role("img", name="The steps from current revenue")).to_be_visible()
    follow(page, "Cost of capital")
    page.locator("a[href$='input/cost/capital/equity/cost']").click()
    follow(page, "Try another value")
    expect(page.get_by_text("This is not the filing.")).to_be_visible()
    requirement = page.locator("[data-figure='cost/base'] dd")
    filed = requirement.inner_text()

    page.get_by_label("Equity: cost").fill("8.5")
    page.get_by_label("Equity: share of capital").fill("36")
    page.keyboard.press("Enter")
    share = page.get_by_label("Equity: share of capital")
    expect(share).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("alert")).to_contain_text("sum to 96, not to 100")
    refused = page.url

    share.fill("")
    page.get_by_text("Weights of the allocation factors").click()
    page.get_by_label("Billing effort: Rate 1").fill("7,000")
    press(page.locator("details[open]"), "Recalculate")
    expect(page).to_have_url(
        f"{AT}what-if/?cost/capital/equity/cost=8.5&cost/weight/billing/1=7000"
    )
    expect(requirement).to_contain_text(f"Filed: {filed}")
    expect(page.locator("tr.moved[data-figure='rate/1/delivery_1']")).to_contain_text("−")
    answer = page.locator(".answer").inner_text()
    assert "a typical bill would be up $" in answer

    colleague = new_page(java_script_enabled=False)
    colleague.goto(page.get_by_role("link", name="this link").get_attribute("href"))
    expect(colleague.locator(".answer")).to_have_text(answer)
    follow(colleague, "Start again from the filing")
    expect(colleague.locator(".moved")).to_have_count(0)

    assert_accessible(new_page, (AT, f"{AT}results/requirement/", refused, page.url))
