"""What staff do on a filing's page."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).last.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def paste(cell, *rows):
    """Through the clipboard, with the tabs and line ends that Excel puts there."""
    page, text = cell.page, "".join("\t".join(row) + "\r\n" for row in rows)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    cell.focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.evaluate("document.querySelector('[data-grid-status]').textContent = ''")
    page.keyboard.press("ControlOrMeta+V")
    expect(page.locator("[data-grid-status]")).not_to_be_empty()


def more(page, name):
    """An action that is not the primary one."""
    page.get_by_text("More", exact=True).click()
    page.locator("#more").get_by_text(name, exact=True).click()


def accept(page):
    follow(page, "Review…")
    expect(page.get_by_label("Comment")).to_be_visible()
    for reason in page.locator("[name^=all_], [name^=reason_]").filter(visible=True).all():
        reason.fill("Looked at, and expected.")
    press(page, "Accept")
    expect(page.get_by_text("is accepted, and can be filed")).to_be_visible()


def file(page, day):
    if not page.url.endswith("/file/"):
        follow(page, "File…")
    page.get_by_label("Filing date").fill(day)
    for consent in page.get_by_label("Publish the quantities").all():
        consent.check()
    press(page, "File and publish")
    expect(page.get_by_text("is filed, and now has a public page")).to_be_visible()


def assert_accessible(page):
    found = Axe().run(page, options={"preload": False}).response["violations"]
    grave = [each for each in found if each["impact"] in ("serious", "critical")]
    assert not grave, (page.url, [(each["id"], each["nodes"][0]["html"]) for each in grave])


def approve(page, day):
    follow(page, "Approved as filed…")
    page.get_by_label("Decision date").fill(day)
    press(page, "Record approval")
    expect(page.locator("[aria-current=step]")).to_have_text("Approved")
