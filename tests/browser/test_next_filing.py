"""From the last filing to the next one filed, in few page loads."""

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import follow, press

pytestmark = [
    pytest.mark.xdist_group("samples"),
    pytest.mark.no_documents,
    pytest.mark.starts_from("with_samples"),
]
APPROVE = """
from datetime import date
from tests.support import site
site.file("EB-2022-0183")
site.approve("EB-2022-0183")
"""
NEXT_TASK = "Save, and go to the next task"


def start(page, last, docket):
    """Returns the pages that are loaded from here on, beginning with the form."""
    loads = []
    page.goto(f"/admin/cases/{last}/")
    page.on("load", lambda loaded: loads.append(loaded.url))
    follow(page, "Start the next filing…")
    page.get_by_label("Docket").fill(docket)
    press(page, "Start the draft")
    return loads


def finish_the_list(page):
    """None of this leaves the page."""
    expect(page.get_by_role("link", name="Review…")).to_be_visible()
    tasks = page.locator("#tasks > ul > li")
    while left := tasks.count():
        for text in tasks.first.get_by_role("textbox").all():
            text.fill("As the utility’s records show.")
        tasks.first.get_by_role("button").first.click()
        expect(tasks).to_have_count(left - 1)


def test_next_years_price_cap_takes_at_most_twelve_page_loads(installation, sign_in):
    installation.python(APPROVE)
    installation.serve()
    page = sign_in()
    loads = start(page, "EB-2022-0183", "EB-2023-1")
    tasks = page.locator("#tasks")
    expect(tasks).to_contain_text("REDA recovery waits for its account’s 2022 balance")
    expect(tasks).to_contain_text("Inflation is still the last filing’s: 3.3%")
    expect(tasks).to_contain_text("The step in Rate 1’s monthly fixed charge is still")

    tasks.get_by_role("link", name="The set of billing determinants").click()
    expect(page.get_by_label("Name", exact=True)).to_have_value("actual-2022")
    page.get_by_label("Customers, row 2").fill("=8983+217")
    press(page, NEXT_TASK)
    page.get_by_label("Inflation (%)").fill("4.8")
    press(page, NEXT_TASK)
    page.locator("#years-group .add-row").click()
    page.locator("[name$=-year]:visible").last.fill("2022")
    page.locator("[name$=-actual_roe]:visible").last.fill("8.1")
    press(page, NEXT_TASK)
    for amount in ("2,400", "90,000"):
        expect(page.get_by_role("heading", name="New ledger entry")).to_be_visible()
        expect(page.get_by_label("Amount")).to_have_value("")
        page.get_by_label("Amount").fill(amount)
        press(page, NEXT_TASK if amount == "2,400" else "Save")

    expect(page.locator(".headlines")).to_contain_text("4.40%")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(tasks).not_to_contain_text("waits")
    finish_the_list(page)
    steps.accept(page)
    steps.file(page, "2023-06-27")
    assert len(loads) <= 12, "\n".join(loads)
    page.goto("/filings/EB-2023-1/r1/figures/rider/pgtva_2024/amount")
    expect(page.get_by_role("heading", level=2).first).to_contain_text("$9")


def test_a_quarterly_filing_takes_at_most_eight(installation, sign_in):
    installation.serve()
    page = sign_in()
    follow(page, "EB-2017-0355")
    steps.approve(page, "2017-12-21")
    loads = start(page, "EB-2017-0355", "Q-2")
    follow(page, "Go to the first task")
    for title, button in (("Gas purchases", NEXT_TASK), ("Throughput", "Save")):
        expect(page.get_by_role("heading", name=f"{title}: Aylmer")).to_be_visible()
        press(page, "Add three months, from last year’s")
        expect(page.locator("[data-grid-status]")).to_contain_text("Filled")
        press(page, button)
    expect(page.locator("#tasks")).to_contain_text("January 2018 are still forecasts")
    finish_the_list(page)
    steps.accept(page)
    steps.file(page, "2018-03-09")
    assert len(loads) <= 8, "\n".join(loads)
