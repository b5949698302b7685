"""What staff do on a filing's page."""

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
    page.keyboard.press("ControlOrMeta+V")
    expect(page.locator("[data-grid-status]")).not_to_be_empty()


def accept(page):
    follow(page, "Review…")
    expect(page.get_by_label("Comment")).to_be_visible()
    for reason in page.locator("[name^=reason_]").all():
        reason.fill("Looked at, and expected.")
    press(page, "Accept")
    expect(page.get_by_text("has accepted these results")).to_be_visible()


def file(page, day):
    follow(page, "File…")
    page.get_by_label("Filing date").fill(day)
    press(page, "File and publish")


def approve(page, day):
    follow(page, "Approved as filed…")
    page.get_by_label("Decision date").fill(day)
    press(page, "Record approval")
    expect(page.get_by_role("heading", level=1).last).to_contain_text("Approved")
