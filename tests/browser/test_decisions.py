"""A decision that differs, and a wrong approval put right, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.support.areas import maple
from tests.support.site import pdf_pages
from tests.support.years import cap, takes

PEOPLE = """
from django.contrib.auth.models import Group
for name in ("first", "second"):
    User.objects.create_user(name, password="password", is_staff=True).groups.set(
        Group.objects.filter(name="Administrator")
    )
"""


@pytest.mark.starts_from("migrated")
def test_a_late_decision_with_a_disallowance_and_then_its_correction(
    installation, sign_in, new_page, tmp_path
):
    draft = maple().add("ledger.csv", "esm,2021-12,principal,-100000")
    head = 'title = "2022 rates"\nstatus = "filed"\nfiled = 2021-09-01\neffective = 2022-01-01\n'
    rider = takes("esm", [2021], "2021-12", code="r", classes='["R"]')
    settings = f'{head}determinants = "y"\n{cap("3.3")}{rider}[bills.home]\nprofile = "home"\n'
    installation.manage("load", draft.write("filings/A.toml", settings).save(tmp_path / "maple"))
    installation.python(PEOPLE)
    installation.serve("--no-samples")
    preparer, reviewer = (sign_in(name, "password") for name in ("first", "second"))

    def billed(on):
        listed = installation.api(f"areas/maple/rates/?on={on}&class=R&billed=true")["charges"]
        return {each["code"]: each["rate"] for each in listed}

    preparer.goto("/admin/cases/A/")
    steps.more(preparer, "Approved with changes…")
    expect(preparer.get_by_label("Decision date")).to_have_value("")
    preparer.get_by_label("Decision date").fill("2022-03-20")
    preparer.get_by_label("What the regulator decided").fill("A fifth of the cost is disallowed.")
    preparer.get_by_label("Implementation date").fill("2022-04-01")
    preparer.get_by_label("Add a rider for foregone revenue").check()
    steps.press(preparer, "Draft the rate order")

    steps.follow(preparer, "Inputs")
    steps.follow(preparer, "Rider: Rider r")
    preparer.get_by_label("Disallowed ($)").fill("20,000")
    steps.press(preparer, "Save")
    expect(preparer.get_by_text("These results are stale")).to_have_count(0)
    steps.follow(preparer, "Decision")
    # A quarter of 3.3% of $2,148,000, and a fifth more of the $29,700 on R's gas, for its winter.
    expect(preparer.get_by_role("row", name="2022 rate adjustment rider: amount")).to_contain_text(
        "23,661.00"
    )
    preparer.get_by_label("Rider r: principal disallowed").fill("Paragraph 41.")
    preparer.get_by_label("One reason for every change").fill("Paragraph 52.")
    steps.press(preparer, "Save the reasons")
    steps.press(preparer, "Submit for review")
    expect(preparer.get_by_text("has submitted these results")).to_be_visible()

    reviewer.goto("/admin/cases/A/")
    steps.accept(reviewer)
    steps.file(reviewer, "2022-03-25")
    steps.follow(reviewer, "Approved as filed…")
    expect(reviewer.get_by_role("row", name="disallowed by A")).to_contain_text("(20,000.00)")
    reviewer.get_by_label("Decision date").fill("2022-03-31")  # it should be the 30th
    steps.press(reviewer, "Record approval")
    expect(reviewer.locator("[aria-current=step]")).to_have_text("Approved")
    assert (billed("2022-03-31")["delivery"], billed("2022-04-01")["r"]) == ("15.0000", "1.3333")

    steps.more(reviewer, "Correct or rescind…")
    reviewer.get_by_label("Reason").fill("The rate order is dated March 30.")
    reviewer.get_by_label("Decision date").fill("2022-03-30")
    steps.press(reviewer, "Ask to correct it")
    expect(reviewer.get_by_text("someone else has to consent")).to_be_visible()
    preparer.goto("/admin/")
    steps.follow(preparer, "Correction of A")
    steps.press(preparer, "Consent")
    expect(preparer.get_by_role("heading", level=1).last).to_contain_text("Made")
    recorded = installation.api("areas/maple/orders/?since=2023-01-01")["results"]
    [order] = [each for each in recorded if each["docket"] == "A"]
    assert (order["decided"], len(order["corrections"])) == ("2022-03-30", 1)

    preparer.goto("/admin/areas/maple/reconciliation/")
    expect(preparer.get_by_text("Every dollar is in exactly one place")).to_be_visible()
    preparer.goto("/admin/cases/A/documents/")
    expect(preparer.get_by_role("link", name="Draft rate order")).to_be_visible()
    public = new_page()
    public.goto("/filings/A/")
    expect(public.get_by_text("March 30, 2022, not March 31, 2022")).to_be_visible()
    with public.expect_download() as download:
        public.get_by_role("link", name="Draft rate order").click(modifiers=["Alt"])
    assert "Paragraph 41." in " ".join(pdf_pages(download.value.path().read_bytes()))
