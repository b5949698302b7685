import pytest
from playwright.sync_api import expect

from tests.browser.steps import follow, press
from tests.support.areas import northfield
from tests.support.usage import town


@pytest.mark.no_documents
@pytest.mark.starts_from("migrated")
def test_an_extract_is_uploaded_saved_as_a_set_and_rebilled(installation, sign_in, tmp_path):
    installation.serve("--no-samples")
    installation.manage("load", northfield().save(tmp_path / "area"))
    (usage := tmp_path / "usage.csv").write_text(town().replace("volume", "usage"))
    page = sign_in()
    page.goto("/admin/cases/N-2/")
    follow(page, "Results")
    follow(page, "Every bill")
    follow(page, "Upload a usage extract")
    page.locator("input[type=file]").set_input_files(usage)
    press(page, "Upload")
    expect(page.get_by_role("alert")).to_contain_text("does not give the unit")
    page.get_by_label("Unit", exact=True).select_option("m3")
    page.get_by_label("Blocks and seasons as on").fill("2030-06-01")
    press(page, "Read it again")
    expect(page.get_by_role("cell", name="30,600")).to_be_visible()
    page.get_by_label("Name of the set").fill("actual")
    press(page, "Save as a set, with its profiles")
    expect(page.get_by_role("link", name="Billing determinants: actual")).to_be_visible()

    page.goto("/admin/cases/N-2/")
    follow(page, "Results")
    press(page, "Recompute")
    expect(page.get_by_role("link", name="Revenue proof")).to_be_visible()
    follow(page, "Every bill")
    press(page, "Re-bill every customer")
    expect(page.get_by_role("rowheader", name="SECRET-MILL").first).to_be_visible()
    press(page, "Add the exhibit to the application")
    expect(page.get_by_text("The exhibit is an appendix")).to_be_visible()
