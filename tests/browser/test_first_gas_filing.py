import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import follow, paste, press
from tests.support.years import M

DRAFT = """
from datetime import date
from decimal import Decimal
from apps.filings.services import copies
from apps.ratemaking.methods.gas_supply.inputs import GasSupply
from apps.ratemaking.records.filing import Filing
record = Filing(
    docket="G", title="April 2020 gas supply", effective=date(2020, 4, 1),
    gas_supply=GasSupply(opening_inventory=Decimal(0)),
)
copies.add_filing(area=Area.objects.get(code="southern-bruce"), record=record, user=None)
"""
MONTHS = [str(month) for month in M("2020-03").through(M("2021-03"))]

PRICES = {"2020-03": "0.115114"}  # what customers paid, so the PGCVA has nothing to clear


def fill_grid(page, heading, rows):
    expect(page.get_by_role("heading", name=f"{heading}: Southern Bruce")).to_be_visible()
    paste(page.locator("[data-grid] tbody tr").first.get_by_role("textbox").first, *rows)
    press(page, "Save, and go to the next task")


@pytest.mark.xdist_group("samples")
@pytest.mark.no_documents
@pytest.mark.starts_from("with_samples")
def test_southern_bruces_first_adjustment_asks_which_charge_is_the_price_of_gas(
    installation, sign_in
):
    installation.python(DRAFT)
    installation.serve()
    page = sign_in()
    page.goto("/admin/cases/G/")
    expect(page.locator("#tasks")).to_contain_text("Say which charge is the price of gas")
    follow(page, "Go to the first task")
    expect(page.get_by_label("Which charge is the price of gas?")).to_have_value("gas_supply")
    expect(page.get_by_label("Balances brought forward")).to_have_value("2020-02")
    steps.assert_accessible(page)
    press(page, "Save, and go to the next task")
    fill_grid(page, "Prescribed interest", [("2020-01", "0")])
    fill_grid(
        page,
        "Gas purchases",
        [(m, "Hub", "Forecast", "1000", PRICES.get(m, "0.15")) for m in MONTHS],
    )
    fill_grid(page, "Throughput", [(month, "1000") for month in MONTHS])
    follow(page, "Summary")
    steps.accept(page)
    steps.file(page, "2020-03-02")
    steps.approve(page, "2020-03-20")

    charges = installation.api("areas/southern-bruce/rates/?on=2020-04-01&class=1")["charges"]
    supply = {each["code"]: each["rate"] for each in charges if each["group"] == "supply"}
    assert supply == {"gas_supply": "15.0000", "gpra": "0.0000"}
