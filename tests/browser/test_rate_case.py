"""The invented rate case, from a trial balance to the price cap that follows it."""

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import follow, paste, press
from tests.support.areas import D, fernhollow

TRIAL_BALANCE = (
    ("Fernhollow Gas: trial balance",),
    ("Account No.", "Account name", "Debit", "Credit"),
    ("475", "Mains", "31,500,000.00", ""),
    ("560", "Late payment charges", "", "75,000.00"),
    ("675", "Mains upkeep", "$560,000.00", "-"),
    ("730", "Regulatory costs", "40,000.00", ""),
    ("Total", "", "32,100,000.00", "75,000.00"),
)


@pytest.mark.xdist_group("samples")
@pytest.mark.no_documents
@pytest.mark.starts_from("with_samples")
def test_from_a_pasted_trial_balance_to_approved_rates_and_the_next_price_cap(
    installation, sign_in
):
    draft = fernhollow().change("costs.csv", "charges,60000", "charges,75000")
    draft.change("costs.csv", "upkeep,500000", "upkeep,560000")
    draft.add("costs.csv", "test-2026,730,expense,730,Regulatory costs,40000,customers,,")
    result = draft.compute()
    installation.serve()
    page = sign_in()
    follow(page, "FH-2025-07")
    follow(page, "Inputs")
    follow(page, "Costs")
    expect(page.get_by_label("Kind, row 2", exact=True)).to_have_value("Other rate base")
    paste(page.get_by_label("Line, row 2", exact=True), *TRIAL_BALANCE)
    status = page.locator("[data-grid-status]")
    expect(status).to_contain_text("Updated 2 rows and added 1.")
    expect(status).to_contain_text("The assets table already has 475")
    page.get_by_label("Kind, row 14").fill("Operating expenses")
    page.get_by_label("Factor, row 14").fill("custmers")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("row 14, column 6 (factor): Unknown factor")
    page.get_by_label("Factor, row 14").fill("customers")
    requirement = f"${result['cost/base']:,.0f}"
    expect(page.locator(".saving .moved").first).to_contain_text(requirement)
    press(page, "Save")

    follow(page, "Results")
    follow(page, "Revenue requirement")
    expect(page.get_by_role("img", name="The steps from current revenue")).to_be_visible()
    follow(page, "Summary")
    expect(page.locator(".headlines")).to_contain_text(requirement)
    steps.accept(page)
    steps.file(page, "2025-07-15")
    steps.approve(page, "2025-12-01")
    charges = installation.api("areas/fernhollow/rates/?on=2026-01-01&class=1")["charges"]
    rates = {each["code"]: D(each["rate"]) for each in charges}
    assert rates["delivery_1"] == result["rate/1/delivery_1"] > D("17.2296")

    follow(page, "Start the next filing…")
    page.get_by_label("Docket").fill("FH-2026-07")
    press(page, "Start the draft")
    expect(page.get_by_role("heading", name="2027 incentive rate adjustment")).to_be_visible()
    follow(page, "Go to the first task")
    page.get_by_label("Inflation (%)").fill("2")
    press(page, "Save")
    expect(page.get_by_role("row", name="Monthly charge").first).to_contain_text("22.44")
    follow(page, "Inputs")
    expect(page.get_by_role("row", name="Earnings")).to_contain_text("Approved return on equity 9%")
    expect(page.get_by_role("row", name="Billing determinants")).to_contain_text("forecast-2026")
