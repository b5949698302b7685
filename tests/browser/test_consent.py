import pytest
from playwright.sync_api import expect

from tests.accounts.steps import PASSWORD
from tests.browser.steps import assert_accessible, follow, paste, press

STAFF = f"""
for role in ("Preparer", "Reviewer"):
    user = User.objects.create_user(role.lower(), password={PASSWORD!r}, is_staff=True)
    user.groups.add(Group.objects.get(name=role))
area = Area.objects.create(code="lakeview", name="Lakeview", utility="Lakeview Gas Ltd.")
area.classes.create(code="1", name="General service")
"""


@pytest.mark.no_documents
@pytest.mark.starts_from("migrated")
def test_a_preparer_enters_the_first_tariff_and_a_reviewer_consents(installation, sign_in):
    installation.python(STAFF)
    installation.web()
    preparer = sign_in("preparer", PASSWORD)
    follow(preparer, "Set-up and tables of Lakeview")
    set_up = preparer.url
    preparer.locator("[name=docket]").fill("L-1")
    preparer.locator("[name=effective]").fill("2024-01-01")
    press(preparer, "Continue")
    paste(
        preparer.get_by_label("classes, row 2"),
        ("Label", "Classes", "Code", "Rate", "Unit", "Group", "Basis"),
        ("Monthly charge", "1", "fixed", "$20.00", "$/month", "Delivery", "month"),
    )
    press(preparer, "Save, and put in force…")
    press(preparer, "Ask for consent")
    expect(preparer.get_by_text("A reviewer has to consent to it.")).to_be_visible()
    preparer.goto(set_up)
    expect(preparer.get_by_text("is waiting for consent")).to_be_visible()

    reviewer = sign_in("reviewer", PASSWORD)
    follow(reviewer, "Putting L-1 in force")
    expect(reviewer.get_by_role("row", name="Monthly charge")).to_contain_text("$20.00 per month")
    assert_accessible(reviewer)
    press(reviewer, "Consent, and put in force")
    expect(reviewer.get_by_text("L-1 is in force.")).to_be_visible()
    [charge] = installation.api("areas/lakeview/rates/?on=2024-01-01")["charges"]
    assert charge["rate"] == "20.00"
