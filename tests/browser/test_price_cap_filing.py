"""The main job, in a real browser against a real server and worker."""

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.support.areas import sample
from tests.support.site import pdf_pages

CODES = "fixed", "delivery_1", "delivery_2"


@pytest.mark.xdist_group("samples")
@pytest.mark.starts_from("with_samples")
def test_a_draft_is_changed_recomputed_filed_downloaded_approved_and_served(
    installation, sign_in, new_page
):
    result = sample().change("filing", "inflation = 3.3", "inflation = 3.7").compute()
    new_rates = [str(result[f"rate/1/{code}"]) for code in CODES]
    old_rates = ["18.50", "13.7196", "11.0264"]
    assert new_rates == ["19.50", "13.9823", "11.2376"]  # the blocks rise by 1.915024%
    installation.serve()

    def served(on):
        charges = installation.api(f"areas/aylmer/rates/?on={on}&class=1")["charges"]
        return [next(c["rate"] for c in charges if c["code"] == code) for code in CODES]

    staff = sign_in()
    staff.get_by_role("link", name="EB-2022-0183").click()
    first, second = (
        staff.get_by_role("row", name=f"Delivery charge, {block} 1,000 m³")
        for block in ("first", "all over")
    )
    expect(first).to_contain_text("13.8914")
    steps.follow(staff, "Change the assumptions")
    staff.get_by_label("Inflation (%)").fill("3.7")
    moved = staff.locator('.moved[data-figure="rate/1/delivery_1"]')
    expect(moved).to_contain_text(f"{new_rates[1]} ¢/m³+0.0909")
    staff.get_by_role("button", name="Save", exact=True).click()
    expect(first).to_contain_text(new_rates[1])
    expect(second).to_contain_text(new_rates[2])

    public = new_page()
    public.goto("/")
    expect(public.get_by_role("link", name="EB-2018-0235")).to_be_visible()
    expect(public.get_by_role("link", name="EB-2022-0183")).to_have_count(0)

    steps.follow(staff, "Review…")
    expect(staff.get_by_role("heading", name="Printed figures that differ")).to_be_visible()
    assert staff.evaluate("document.documentElement.scrollHeight") < 1500
    staff.go_back()
    steps.accept(staff)
    steps.file(staff, "2022-06-27")
    staff.get_by_role("link", name="Documents", exact=True).click()
    expect(staff.get_by_role("link", name="Whole package")).to_be_visible()
    expect(staff.get_by_role("progressbar")).to_have_count(0)

    public.reload()
    public.get_by_role("link", name="EB-2022-0183").click()
    for title in ("Rate schedules", "Customer notice"):
        with public.expect_download() as download:
            public.get_by_role("link", name=title, exact=True).click(modifiers=["Alt"])
        text = " ".join(pdf_pages(download.value.path().read_bytes()))
        assert new_rates[1] in text
        assert "DRAFT" not in text
    assert served("2023-01-01") == old_rates

    steps.approve(staff, "2022-12-01")
    assert served("2023-01-01") == new_rates
    assert served("2022-12-31") == old_rates
