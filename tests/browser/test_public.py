"""Interveners and customers: no login, a phone's screen."""

import hashlib
import io
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.accessible import PHONE, assert_accessible
from tests.browser.steps import follow, press
from tests.support.servers import wait_for

DOCKET = "EB-2022-0183"
FILE_THE_DRAFT = f"from tests.support import site; site.file('{DOCKET}')"
PAGES = (
    "/",
    "/?year=soon",
    f"/filings/{DOCKET}/",
    f"/filings/{DOCKET}/r1/results/riders/",
    f"/filings/{DOCKET}/r1/figures/rate/1/delivery_1",
    f"/filings/{DOCKET}/r1/figures/input/inflation",
    "/rates/",
    "/rates/aylmer/calculator/",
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
    page.get_by_label("Search for").fill("EPCOR reda")
    press(page, "Search")
    expect(page.locator("tbody tr")).to_have_count(1)
    follow(page, DOCKET)
    expect(page.get_by_text("asks the Ontario Energy Board to approve")).to_be_in_viewport()
    expect(page.get_by_text("A typical bill would go down by")).to_be_visible()
    follow(page, "Results")
    follow(page, "Riders")
    page.locator("a[href$='rider/reda_2023/1/rate']").first.click()
    expect(page.locator(".formula")).to_contain_text("which is then rounded to 2 decimals")
    page.get_by_text("Rests on").click()
    page.locator("a[href*='input/ledger/reda']").first.click()
    expect(page.get_by_text("This is an input")).to_contain_text("ledger data: reda")

    follow(page, "Rates and bills")
    follow(page, "Work out a bill in Aylmer")
    expect(page.get_by_label("Rates", exact=True)).to_have_value("")  # no filed rates are to come
    page.goto(f"/filings/{DOCKET}/")
    follow(page, "Work out your own bill")
    expect(page.get_by_text("Sample data")).to_be_visible()
    expect(page.get_by_label("Contract demand")).to_have_count(0)
    page.get_by_label("Period").select_option("January")
    page.get_by_label("Gas used").fill("1,000")
    press(page, "Calculate")
    answer = page.get_by_text("For 1,000 m³ in January 2023, your bill before tax would be $")
    expect(answer).to_be_in_viewport(ratio=1)
    expect(answer).to_contain_text(DOCKET)
    block = page.get_by_role("row", name="Delivery charge").first
    assert block.get_by_role("cell").all_inner_texts() == ["$137.20", "$138.91", "$1.71"]
    page.get_by_label("Rate class").select_option("3")
    press(page, "Calculate")
    page.get_by_label("Contract demand").fill("700")
    press(page, "Calculate")
    expect(page.get_by_role("row", name="Demand charge")).to_be_visible()

    assert_accessible(new_page, PAGES)

    page.goto(f"/filings/{DOCKET}/")
    package = page.get_by_role("link", name="Whole package")
    wait_for(
        lambda: (page.reload() and page.wait_for_timeout(2000)) or package.count(), "the package"
    )
    digest = page.locator(".hashes dd").last
    expect(digest).to_be_hidden()
    page.get_by_text("SHA-256 hashes").click()
    with page.expect_download() as download:
        package.click()
    content = download.value.path().read_bytes()
    expect(page.get_by_text(hashlib.sha256(content).hexdigest())).to_be_visible()
    names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    assert any(name.endswith("application.pdf") for name in names)
