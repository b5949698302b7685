"""Roles, review, and what can follow filing."""

from datetime import date

import pytest
from django.contrib.auth.models import User

from apps.core.errors import RefusedError
from apps.core.models import Preferences
from apps.filings.models import Filing, PriceCap
from apps.filings.services import lifecycle
from apps.tariffs.services import save_orders
from tests.support import site
from tests.support.areas import northfield

PAGE = "/admin/cases/N-2/"


def set_inflation(client, percent, docket="N-2"):
    url = f"/admin/filings/pricecap/{PriceCap.objects.get(filing__docket=docket).pk}/change/"
    assert site.errors(site.submit(client, url, inflation=percent)) == ""
    site.run_jobs("filings.recompute")


def submit(client):
    return client.post(f"{PAGE}submit/", {"seen": site.standing("N-2").run.fingerprint})


def accept(client):
    reasons = {f"reason_{n}": "Expected." for n in range(site.standing("N-2").run.warnings)}
    return site.submit(client, f"{PAGE}review/", action="accept", **reasons)


def status():
    return Filing.objects.get(docket="N-2").status


@pytest.fixture
def preparer(area, signed_in):
    client = signed_in("preparer", "Preparer")
    set_inflation(client, "15")  # enough for a warning about bill impacts
    assert site.standing("N-2").run.warnings
    return client


@pytest.fixture
def reviewer(signed_in):
    return signed_in("reviewer", "Reviewer")


def test_filing_waits_for_a_reviewer_who_gives_a_reason_for_each_warning(preparer, reviewer):
    seen = site.standing("N-2").run.fingerprint
    submit(preparer)
    preparer.post(f"{PAGE}file/", {"filed": "2024-01-01", "reviewed": seen})
    assert status() == "review"
    assert "Give a reason" in site.submit(reviewer, f"{PAGE}review/", action="accept").text
    assert not site.standing("N-2").is_reviewed
    accept(reviewer)
    site.skip_documents("N-2")
    asked = site.submit(preparer, f"{PAGE}file/", filed="2024-01-01").text
    assert (status(), "few customers: Rate C (2)" in asked) == ("review", True)
    assert "The billing determinants y2029" in asked
    site.submit(preparer, f"{PAGE}file/", filed="2024-01-01", few_customers="on")
    assert status() == "filed"
    assert "Expected." in reviewer.get(f"{PAGE}history/").text


def test_an_edit_reopens_a_review_and_undoing_it_does_not_bring_that_back(preparer, reviewer):
    submit(preparer)
    accept(reviewer)
    set_inflation(preparer, "16")
    set_inflation(preparer, "15")
    assert status() == "draft"
    submit(preparer)
    assert site.standing("N-2").filing_obstacle == "A reviewer has to accept it first."


def test_a_returned_filing_shows_why_and_can_be_submitted_again(preparer, reviewer):
    submit(preparer)
    site.submit(reviewer, f"{PAGE}review/", action="return", comment="Check the index.")
    assert (status(), "Check the index." in preparer.get(PAGE).text) == ("draft", True)
    submit(preparer)
    accept(reviewer)
    assert site.standing("N-2").is_reviewed


def test_whoever_edited_a_filing_reviews_it_only_in_a_one_person_team(preparer, signed_in):
    both = signed_in("both", "Preparer", "Reviewer")
    set_inflation(both, "3")
    submit(preparer)
    assert "You prepared this filing" in both.get(f"{PAGE}review/", follow=True).text
    Preferences.objects.update(self_review=True)
    accept(both)
    assert site.standing("N-2").is_reviewed


@pytest.mark.parametrize(
    ("role", "allowed"),
    [
        ("Read-only", ""),
        ("Reviewer", "review/ approve/"),
        ("Preparer", "recompute/ submit/ file/ steps/amend/ steps/withdraw/ next/ charges/"),
    ],
)
def test_each_role_can_do_its_own_work_alone(area, signed_in, role, allowed):
    client = signed_in("user", role)
    every = "recompute/ submit/ review/ file/ approve/ steps/amend/ steps/withdraw/ next/ charges/"
    found = [path for path in every.split() if client.post(PAGE + path).status_code != 403]
    assert found == allowed.split()
    assert client.get(PAGE).status_code == client.get("/admin/").status_code == 200
    assert client.get("/admin/auth/user/").status_code == 403


def test_an_amendment_is_private_until_filed_and_the_first_revision_stays(preparer, client):
    site.file("N-2")
    preparer.post(f"{PAGE}steps/amend/", {"reason": "New figures."})
    Filing.objects.update(title="Secret title")
    set_inflation(preparer, "4.5")
    for url in (
        "/",
        "/?q=secret",
        "/filings/N-2/",
        "/filings.atom",
        "/rates/northfield/calculator/",
    ):
        page = client.get(url).text
        assert ("Secret" in page, "Draft" in page) == (False, False)
    assert "4.5" in preparer.get(f"{PAGE}since/1/").text

    site.file("N-2")
    assert "34.35" in client.get("/filings/N-2/r1/figures/rate/S/fixed").text
    assert "31.20" in client.get("/filings/N-2/r2/figures/rate/S/fixed").text
    changes = client.get("/filings/N-2/r2/changes/").context["comparison"]
    assert [each.key for each in changes.inputs if each.key] == ["input/inflation"]
    assert next(each.change for each in changes.figures if each.key == "rate/S/fixed") == "(3.15)"
    site.approve("N-2")
    rates = client.get("/api/v1/areas/northfield/rates/?on=2031-01-01&class=S").json()["charges"]
    assert next(each["rate"] for each in rates if each["code"] == "fixed") == "31.20"


def test_abandoning_an_amendment_restores_the_last_revision(preparer):
    site.file("N-2")
    preparer.post(f"{PAGE}steps/amend/", {"reason": "New figures."})
    set_inflation(preparer, "4.5")
    preparer.post(f"{PAGE}steps/abandon/")
    assert (status(), PriceCap.objects.get().inflation) == ("filed", 15)


def test_a_withdrawn_filing_stays_public_and_cannot_be_approved(preparer, client):
    site.file("N-2")
    preparer.post(f"{PAGE}steps/withdraw/")
    assert "N-2" in client.get("/?status=withdrawn").text
    with pytest.raises(RefusedError, match="withdrawn"):
        site.approve("N-2")


def order_between(area, row):
    draft = northfield().add("area.toml", 'X-1 = { effective = 2030-10-01, status = "final" }\n')
    save_orders(area=area, records=[draft.add("charges.csv", row).read().data.order("X-1")])


def test_approval_names_an_order_that_has_moved_a_rate_that_the_filing_derives_from(area):
    site.file("N-2")
    order_between(area, "X-1,S,fixed,,Monthly charge,delivery,month,,,,35.00,,,$/month,,,\n")
    with pytest.raises(RefusedError, match="X-1"):
        site.approve("N-2")
    lifecycle.amend(filing=area.filings.get(), user=User.objects.first())
    site.file("N-2")
    assert (
        site.approve("N-2").order.charges.get(rate_class__code="S", code="fixed").rate * 10 == 357
    )


def test_a_gas_supply_order_in_between_blocks_nothing_and_is_in_the_final_schedules(area):
    site.file("N-2")
    order_between(
        area, "X-1,R S C,gas,,Gas supply,supply,volume,,,supply=system,0.171717,,,$/m3,,,\n"
    )
    filing = site.approve("N-2", decided=date(2030, 12, 1))
    site.run_jobs(name_starts="approved-rate-schedules")
    document = filing.decisions.get().run.documents.get(name="approved-rate-schedules.pdf")
    assert "0.171717" in " ".join(site.pdf_pages(document.rendering.file.read()))


def test_history_and_an_input_say_who_changed_what(preparer):
    assert "<del>2.5</del> → 15" in preparer.get(f"{PAGE}history/").text
    assert "entered by preparer" in preparer.get(f"{PAGE}figures/input/inflation").text
    assert "entered by the command line" in preparer.get(f"{PAGE}figures/input/stretch").text


def test_a_scenario_is_compared_and_adopted_but_never_filed(preparer):
    preparer.post(f"{PAGE}scenarios/", {"title": "Low inflation"})
    set_inflation(preparer, "1.5", docket="N-2-s1")
    comparison = preparer.get("/admin/cases/N-2-s1/scenarios/").context["comparison"]
    assert [each.key for each in comparison.inputs] == ["input/inflation"]
    moved = {each.key: (each.first, each.second) for each in comparison.figures}
    assert moved["rate/S/fixed"] == ("34.35 $/month", "30.30 $/month")
    assert "is a scenario" in site.standing("N-2-s1").obstacle
    preparer.post("/admin/cases/N-2-s1/steps/adopt/")
    site.run_jobs("filings.recompute")
    assert str(site.standing("N-2").run.result["rate/S/fixed"]) == "30.30"
    pk = Filing.objects.get(docket="N-2-s1").pk
    preparer.post(f"/admin/filings/filing/{pk}/delete/", {"post": "yes"})
    assert Filing.objects.get().docket == "N-2"


def test_the_next_annual_filing_starts_from_the_approved_rates(area, admin_client):
    site.file("N-2")
    site.approve("N-2")
    assert "already in use" in site.submit(admin_client, f"{PAGE}next/", docket="n-2").text
    site.submit(admin_client, f"{PAGE}next/", docket="N-3")
    site.run_jobs("filings.recompute")
    now = site.standing("N-3")
    assert (now.filing.title, now.filing.effective) == ("2032 rate adjustment", date(2032, 1, 1))
    assert str(now.run.result["rate/S/fixed"]) == "31.21"  # 30 × 1.02 × 1.02


def test_a_scenarios_editor_cannot_review_what_was_adopted(preparer, signed_in):
    both, cap = signed_in("both", "Preparer", "Reviewer"), PriceCap.objects.get()
    preparer.post(f"{PAGE}scenarios/", {"title": "High"})
    set_inflation(both, "9", docket="N-2-s1")
    preparer.post("/admin/cases/N-2-s1/steps/adopt/")
    site.run_jobs("filings.recompute")
    submit(preparer)
    assert "You prepared this filing" in both.get(f"{PAGE}review/", follow=True).text
    assert PriceCap.objects.get(pk=cap.pk).inflation == 9
    history = preparer.get(f"{PAGE}history/").text
    assert ("<del>15</del> → 9" in history, "Removed" in history) == (True, False)


def test_abandoning_makes_again_the_determinants_that_have_gone(area, preparer):
    filed = site.file("N-2").run.case.data.determinants
    preparer.post(f"{PAGE}steps/amend/", {"reason": "New figures."})
    area.determinant_sets.update(name="renamed")
    assert "y2029 has been renamed or emptied" in preparer.get(f"{PAGE}steps/abandon/").text
    preparer.post(f"{PAGE}steps/abandon/")
    assert status() == "filed"
    assert tuple(row.to_record() for row in area.filings.get().determinants.rows.all()) == filed


def test_approval_is_of_the_revision_that_was_on_the_page(preparer, reviewer):
    site.file("N-2")
    opened = site.form_data(reviewer.get(f"{PAGE}approve/")) | {
        "status": "final",
        "decided": "2024-12-01",
    }
    preparer.post(f"{PAGE}steps/amend/", {"reason": "New figures."})
    site.file("N-2")
    assert "Revision 2 has been filed since" in reviewer.post(f"{PAGE}approve/", opened).text
    assert status() == "filed"


def test_a_user_is_never_deleted(preparer, admin_client):
    pk = User.objects.get(username="preparer").pk
    assert admin_client.post(f"/admin/auth/user/{pk}/delete/", {"post": "yes"}).status_code == 403
