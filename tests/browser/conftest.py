import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import executable
from tests.support.servers import PATIENCE

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_NO_GPU = ["--disable-gpu", "--disable-software-rasterizer"]  # or it imitates one on the processor


@pytest.fixture
def new_page(installation):
    """Opens a page with no cookies. A script error, a blocked or a missing file fails the test."""
    expect.set_options(timeout=PATIENCE * 1000)
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable(), args=_QUIET + _NO_GPU)

        def new_page(**options):
            page = browser.new_context(base_url=installation.url, **options).new_page()
            page.set_default_timeout(PATIENCE * 1000)
            page.on("pageerror", lambda error: errors.append(error))
            page.on(
                "response",
                lambda r: r.status >= 400 and "/static/" in r.url and errors.append(r.url),
            )
            page.on(
                "console", lambda m: "Content Security Policy" in m.text and errors.append(m.text)
            )
            return page

        yield new_page
        browser.close()
    assert errors == []


@pytest.fixture
def sign_in(installation, new_page):
    def sign_in(username="admin", password=None):
        page = new_page()
        page.goto("/admin/")
        page.get_by_label("Username").fill(username)
        page.locator("[name=password]").fill(password or installation.password)
        page.get_by_role("button", name="Log in").click()
        return page

    return sign_in
