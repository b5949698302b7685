import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import follow, paste, press


def fill(page, **values):
    for name, value in values.items():
        page.locator(f"[name={name}]").fill(value)


@pytest.mark.no_documents
@pytest.mark.starts_from("migrated")
def test_from_an_empty_database_to_an_approved_rate(installation, sign_in):
    installation.serve("--no-samples")
    page = sign_in()
    follow(page, "Set up a service area")
    fill(page, utility="Lakeview Gas Ltd.", name="Lakeview", code="lakeview", regulator="Board")
    press(page, "Continue")

    follow(page, "Enter the classes")
    page.get_by_label("code, row 2").fill("1")
    page.get_by_label("name, row 2").fill("General service")
    press(page, "Save")

    fill(page, docket="L-1", effective="2024-01-01", decided="2023-12-01")
    press(page, "Continue")
    paste(
        page.get_by_label("classes, row 2"),
        ("Label", "Classes", "Code", "Rate", "Unit", "Group", "Basis"),
        ("Monthly charge", "1", "fixed", "$20.00", "$/month", "Delivery", "month"),
        ('"Delivery ""firm"""', "1", "delivery", "ten", "¢/m³", "Delivery", "volume"),
    )
    press(page, "Save, and put in force…")
    expect(page.get_by_role("alert")).to_contain_text("row 3, column 4 (rate)")
    expect(page.get_by_label("rate, row 3")).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_label("label, row 3")).to_have_value('Delivery "firm"')
    page.get_by_label("rate, row 3").fill("10.0000")
    press(page, "Save, and put in force…")
    expect(page.get_by_role("row", name="Monthly charge")).to_contain_text("$20.00 per month")
    press(page, "Put in force")

    fill(page, name="actual-2023")
    press(page, "Continue")
    cell, status = page.get_by_label("Customers, row 2"), page.locator("[data-grid-status]")
    paste(cell, ("1,000", "2,000,000"))
    paste(cell, ("Class", "Quantity", "Value (GJ)"), ("1", "volume", "5"))
    expect(status).to_contain_text("must be in m3, not GJ. Nothing was pasted")
    title, headings = ("Actuals",), ("Quantity", "Class", "Value (m³)")
    paste(cell, title, headings, ("",), ("Volume", "1", "2400000"), ("Total", "", "2,400,000"))
    expect(status).to_have_text("Updated 1 row and added none.")
    expect(page.get_by_label("Volume (m³), row 2")).to_have_value("2,400,000")
    press(page, "Save")

    follow(page, "Start the first filing")
    fill(page, docket="L-2", title="2025 rates", effective="2025-01-01")
    press(page, "Save")
    page.get_by_role("link", name="Say what the filing asks for").click()
    expect(page.get_by_role("link", name="Bill comparison: annual")).to_be_visible()
    follow(page, "+ Price cap")
    fill(page, inflation="2.5", productivity="0", stretch="0.5")
    press(page, "Escalate all")
    expect(page.locator('[data-figure="rate/1/fixed"]')).to_contain_text("20.40")
    press(page, "Save")
    expect(page.get_by_role("heading", name="This filing's own")).to_be_visible()
    follow(page, "Summary")
    expect(page.locator(".headlines")).to_contain_text("Up $9.60 a year")
    expect(page.get_by_role("row", name="Monthly charge").first).to_contain_text("20.40")

    steps.accept(page)
    steps.file(page, "2024-09-01")
    steps.approve(page, "2024-12-01")
    charges = installation.api("areas/lakeview/rates/?on=2025-01-01")["charges"]
    assert {each["code"]: each["rate"] for each in charges} == {
        "fixed": "20.40",
        "delivery": "10.2000",
    }
