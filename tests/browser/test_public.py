"""Interveners and customers: no login, a phone's screen."""

import io
import zipfile

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.steps import follow, press
from tests.support.servers import wait_for

PHONE = {"width": 375, "height": 700}
DOCKET = "EB-2022-0183"
FILE_THE_DRAFT = f"from tests.support import site; site.file('{DOCKET}')"
PAGES = (
    "/",
    "/?year=soon",
    f"/filings/{DOCKET}/",
    f"/filings/{DOCKET}/r1/results/riders/",
    f"/filings/{DOCKET}/r1/figures/rate/1/delivery_1",
    "/rates/",
    "/rates/aylmer/",
    "/rates/aylmer/1/fixed/",
    f"/rates/aylmer/calculator/?rate_class=1&period=0&volume=2000&filing={DOCKET}",
)


@pytest.mark.xdist_group("samples")
@pytest.mark.starts_from("with_samples")
def test_an_intervener_and_a_customer_find_what_they_need(installation, new_page):
    installation.serve()
    installation.python(FILE_THE_DRAFT)
    page = new_page(viewport=PHONE, java_script_enabled=False)

    page.goto("/")
    page.get_by_label("Docket or title").fill("2022-0183")
    press(page, "Search")
    expect(page.locator("tbody tr")).to_have_count(1)
    follow(page, DOCKET)
    follow(page, "Riders")
    page.locator("a[href$='rider/reda_2023/1/rate']").first.click()
    page.get_by_text("Rests on").click()
    page.locator("a[href*='input/ledger/reda']").first.click()
    expect(page.get_by_text("This is an input")).to_contain_text("ledger data: reda")

    follow(page, "Rates and bills")
    follow(page, "bill calculator for Aylmer")
    expect(page.get_by_text("Sample data")).to_be_visible()
    page.get_by_label("Period").select_option("January")
    page.get_by_label("Gas used").fill("1,000")
    press(page, "Calculate")
    block = page.get_by_role("row", name="Delivery charge").first
    assert block.get_by_role("cell").all_inner_texts() == ["$137.20", "$138.91", "$1.71"]

    checked = new_page(viewport=PHONE, bypass_csp=True)
    for url in PAGES:
        assert checked.goto(url).ok
        violations = Axe().run(checked).response["violations"]
        assert [(url, v["id"]) for v in violations if v["impact"] in ("serious", "critical")] == []
        assert checked.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], url

    page.goto(f"/filings/{DOCKET}/")
    package = page.get_by_role("link", name="Whole package")
    wait_for(
        lambda: (page.reload() and page.wait_for_timeout(2000)) or package.count(), "the package"
    )
    with page.expect_download() as download:
        package.click()
    names = zipfile.ZipFile(io.BytesIO(download.value.path().read_bytes())).namelist()
    assert any(name.endswith("application.pdf") for name in names)
