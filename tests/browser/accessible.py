"""What every public page must pass."""

from axe_playwright_python.sync_playwright import Axe

PHONE = {"width": 375, "height": 700}


def assert_accessible(new_page, urls):
    """axe-core finds nothing, and a phone need not scroll sideways."""
    page = new_page(viewport=PHONE, bypass_csp=True)
    for url in urls:
        assert page.goto(url).ok
        assert [(url, each["id"]) for each in Axe().run(page).response["violations"]] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], url
