"""Grids, forms and the frame, as an analyst uses them."""

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import follow, paste, press

pytestmark = [
    pytest.mark.xdist_group("samples"),
    pytest.mark.no_documents,
    pytest.mark.starts_from("with_samples"),
]
DRAFT = "/admin/cases/EB-2022-0183/"


@pytest.fixture
def page(installation, sign_in):
    installation.serve()
    return sign_in()


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def test_a_grid_works_as_a_spreadsheet_does(page):
    page.goto(f"{DRAFT}inputs/")
    follow(page, "Billing determinants")
    first, second, third = (
        page.get_by_label(f"Customers, row {row}", exact=True) for row in (2, 3, 4)
    )
    block, total = (
        page.get_by_label("Block 1 volume (m³), row 2", exact=True),
        page.locator("tfoot"),
    )
    expect(first).to_have_value("8,983")
    expect(first).to_have_css("text-align", "right")
    expect(first.locator("+ small")).to_have_text("8,148")
    was = total.inner_text()

    first.click()
    for formula, value in {
        "=2000*1.03": "2,060",
        "=(0.1+0.2)*1,000/3": "100",
        "=1/3": "0.33333333",
    }.items():
        page.keyboard.type(formula)
        keys(page, "Enter")
        expect(first).to_have_value(value)
        expect(second).to_be_focused()
        keys(page, "ArrowUp")
    page.keyboard.type("=1/0")
    keys(page, "Enter")
    expect(page.locator("[data-grid-status]")).to_contain_text("It divides by zero")
    keys(page, *["ControlOrMeta+Z"] * 3)
    expect(first).to_have_value("2,060")
    keys(page, "ControlOrMeta+Z")
    expect(first).to_have_value("8,983")

    first.click()
    keys(page, "Shift+ArrowDown", "Shift+ArrowDown")
    expect(page.locator("[data-grid-sum]")).to_contain_text("9,610")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    keys(page, "ControlOrMeta+C")
    assert page.evaluate("navigator.clipboard.readText()") == "8,983\n552\n75"
    keys(page, "ControlOrMeta+D")
    expect(third).to_have_value("8,983")
    keys(page, "Delete")
    expect(second).to_have_value("")
    keys(page, "ControlOrMeta+Z", "ControlOrMeta+Z")
    expect(third).to_have_value("75")

    first.hover()
    page.mouse.down()
    second.hover()
    page.mouse.up()
    page.get_by_label("Percentage to raise").fill("10")
    press(page, "Raise the selection by")
    expect(first).to_have_value("9,881.3")
    expect(second).to_have_value("607.2")
    expect(page.locator(".saving .moved").first).to_contain_text("Saved: $6,899,116.89")
    paste(block, ("1",))
    assert total.inner_text() != was

    press(page, "Save")
    expect(page.get_by_role("heading", name="This filing's own")).to_be_visible()
    follow(page, "History")
    page.get_by_role("row", name="9881.3").get_by_role("button", name="Undo").click()
    expect(page.get_by_text("The change is undone")).to_be_visible()
    follow(page, "Summary")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(page.locator(".headlines")).to_contain_text("$6,899,116.89")


def test_a_form_asks_only_what_applies_and_returns_to_where_it_was_opened(page):
    page.goto(f"{DRAFT}inputs/")
    follow(page, "Rider: REDA recovery")
    expect(
        page.get_by_role("navigation", name="Parts of the filing").get_by_role("link")
    ).to_have_count(6)
    assert "Source Sans" in page.get_by_label("Code").evaluate(
        "e => getComputedStyle(e).fontFamily"
    )
    vintages, amount = page.get_by_label("Vintages", exact=True), page.get_by_label("Amount ($)")
    expect(vintages).to_be_visible()
    expect(amount).to_be_hidden()
    page.get_by_label("Source").select_option("amount")
    expect(vintages).to_be_hidden()
    expect(page.locator("[data-preview]")).to_contain_text("needs amount")
    amount.fill("120,000")
    expect(page.locator('.moved[data-figure="rate/1/reda_2023"]')).to_be_visible()
    press(page, "Save")
    expect(page).to_have_url(f"{DRAFT}inputs/")
    expect(page.get_by_role("row", name="REDA recovery A stated amount")).to_be_visible()


def test_staff_pages_are_accessible_and_fit_a_phone(page):
    def check():
        page.wait_for_load_state()
        expect(page.locator("[data-preview]:empty")).to_have_count(0)
        steps.assert_accessible(page)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url

    page.set_viewport_size({"width": 390, "height": 800})
    own = "", "inputs/", "results/", "checks/", "documents/", "history/", "review/", "scenarios/"
    for url in (
        *(
            "/admin/",
            "/admin/areas/aylmer/",
            "/admin/filings/filing/",
            "/admin/tariffs/area/add/",
            "/admin/ledgers/1/",
            "/admin/auth/user/1/change/",
        ),
        *(DRAFT + each for each in (*own, "figures/rate/1/fixed", "write/summary/", "rebill/")),
        *(f"/admin/cases/EB-2017-0355/{each}" for each in ("approve/", "next/")),
    ):
        assert page.goto(url).ok
        check()
    page.set_viewport_size({"width": 1366, "height": 800})
    for docket, names in {
        "EB-2022-0183": ("Docket and dates", "Price cap", "Earnings", "Rider: REDA recovery"),
        "FH-2025-07": ("Cost of service", "Costs", "Billing determinants"),
    }.items():
        for name in names:
            page.goto(f"/admin/cases/{docket}/inputs/")
            follow(page, name)
            check()
