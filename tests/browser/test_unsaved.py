"""Typed work survives a colleague, the end of a session and a network that drops."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, follow, press

pytestmark = [
    pytest.mark.xdist_group(__name__),
    pytest.mark.no_documents,
    pytest.mark.starts_from("with_samples"),
]
DRAFT = "/admin/cases/EB-2022-0183/"


def open_grid(page):
    page.goto(f"{DRAFT}inputs/")
    follow(page, "Billing determinants")
    return page


def cell(page, row):
    return page.get_by_label(f"Customers, row {row}", exact=True)


def save(page, **cells):
    for row, text in cells.items():
        cell(page, row[-1]).fill(text)
    press(page, "Save")


def test_typed_work_is_never_lost(installation, sign_in):
    installation.python('Filing.objects.get(docket="EB-2022-0183").narrative.all().delete()')
    installation.serve()
    mine, theirs = open_grid(sign_in()), open_grid(sign_in())
    unsaved, saved = mine.locator("#unsaved"), mine.get_by_text("Saved: billing determinants")

    save(theirs, row_2="11", row_3="12")
    expect(theirs.get_by_text("Saved: billing determinants")).to_be_visible()
    save(mine, row_3="22", row_4="23")
    expect(mine.get_by_text("yours is “22”, and theirs is “12”")).to_be_visible()
    expect(unsaved).to_have_count(0)

    mine.context.clear_cookies(name="sessionid")
    press(mine, "Save")
    expect(unsaved).to_contain_text("Log in, then save it again")
    mine.get_by_label("Username").fill("admin")
    mine.locator("[name=password]").fill(installation.password)
    mine.get_by_role("button", name="Log in").click()
    mine.get_by_role("button", name="Save it again").wait_for()
    unsaved.get_by_text("Show what you typed").click()
    assert_accessible(mine)
    press(mine, "Save it again")
    expect(saved).to_be_visible()
    expect(unsaved).to_have_count(0)

    cell(open_grid(mine), 5).fill("34")
    mine.context.set_offline(True)
    press(mine, "Save")
    expect(unsaved).to_contain_text("Not saved")
    mine.context.set_offline(False)
    press(mine, "Save")
    expect(saved).to_be_visible()
    open_grid(mine)
    assert [cell(mine, row).input_value() for row in (2, 3, 4, 5)] == ["11", "22", "23", "34"]

    for page in (mine, theirs):
        page.goto(DRAFT)
    boxes = mine.locator("form.evidence textarea")
    expect(boxes.nth(1)).to_be_visible()
    first, second = (mine.locator(f"[id='{box.get_attribute('id')}']") for box in boxes.all()[:2])
    first.fill("The first.")
    second.fill("The second.")
    first.locator("+ button").click()
    expect(first).to_have_count(0)
    expect(mine.locator("[data-job]")).to_have_count(0)
    expect(second).to_have_value("The second.")

    mine.route("**/write/**", lambda route: route.abort())
    second.locator("+ button").click()
    expect(unsaved).to_contain_text("Not saved")
    expect(second).to_have_value("The second.")
    mine.unroute("**/write/**")
    second.locator("+ button").click()
    expect(second).to_have_count(0)
    expect(unsaved).to_have_count(0)

    theirs.locator("form.evidence textarea").first.fill("Written twice.")
    theirs.locator("form.evidence button").first.click()
    expect(
        theirs.get_by_text("yours is “Written twice.”, and theirs is “The first.”")
    ).to_be_visible()

    for page in (mine, theirs):
        page.goto(f"{DRAFT}inputs/")
        follow(page, "Price cap")
    for page, field in ((theirs, "inflation"), (mine, "stretch")):
        page.locator(f"[name={field}]").fill("0.25")
        press(page, "Save")
        follow(page, "Price cap")
    for field in ("inflation", "stretch"):
        expect(mine.locator(f"[name={field}]")).to_have_value("0.25")

    mine.locator("[name=inflation]").fill("3.75")
    # It can no longer be edited, as when a colleague has filed it.
    installation.python('Filing.objects.filter(docket="EB-2022-0183").update(status="withdrawn")')
    press(mine, "Save")
    unsaved.get_by_text("Show what you typed").click()
    expect(unsaved.get_by_label("Inflation")).to_have_value("3.75")
