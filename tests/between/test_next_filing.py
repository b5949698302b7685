"""The next filing follows the tariff, and a rate case starts from the last one's settings."""

from dataclasses import replace

import pytest

from apps.filings.services import copies, lifecycle
from apps.ratemaking.records.tariff import Charge
from tests.support import site
from tests.support.areas import D, fernhollow, found
from tests.support.loading import loaded
from tests.support.years import Years, cap, day, takes

CASE = "FH-2025-07"


def monthly(order, rate_class, code, rate, **more):
    fields = {"label": code.title(), "group": "delivery", "basis": "month", "unit": "$/month"}
    return Charge(order=order, rate_class=rate_class, code=code, rate=D(rate), **fields | more)


def rules(years, docket, rate_class):
    own = years.filing(docket).to_record().charge_rules
    return {each.code: each.rule for each in own if each.rate_class == rate_class}


def rebase(years, docket, new):
    copies.start_next(filing=years.filing(docket), docket=new, title="T", user=None, study="next")
    return years.filing(new).to_record().cost_of_service


@pytest.fixture
def opening(years):
    years.area.classes.create(code="N", name="New")
    return years


@pytest.mark.parametrize("is_approved_first", [True, False])
def test_a_class_that_a_price_cap_opens_is_in_the_next(opening, admin_client, is_approved_first):
    opening.draft("A", "2022-01-01", cap(2), charges=(monthly("A", "N", "fixed", 100),))
    opening.approve("A") if is_approved_first else opening.file("A")
    note = "is a new class: its “Fixed” escalates."
    assert note in admin_client.get("/admin/cases/A/next/").text
    assert note in " ".join(opening.following("A", "B"))
    if not is_approved_first:
        opening.approve("A")
    assert opening.result("B")["rate/N/fixed"] == 100 * D("1.02")


@pytest.mark.parametrize("effective", ["2022-06-01", "2021-10-01"])
def test_what_another_order_has_brought_in_since_gets_a_rule(opening, effective):
    opening.draft("A", "2022-01-01", cap(2, 'escalate = ["delivery"]'))
    opening.approve("A")
    charges = (
        monthly("O", "N", "fixed", 100),
        monthly("O", "R", "meter", 5),
        monthly("O", "R", "fee", 1, basis="percent", unit="%", of=("delivery",)),
        monthly("O", "R", "passing", 1, until=day("2023-06-30")),
    )
    opening.draft("O", effective, charges=charges, implemented=day("2022-06-01"))
    opening.approve("O", "2022-05-01")
    opening.following("A", "B")
    # Staff left the monthly charge outside the cap, and there it stays.
    assert rules(opening, "B", "R") == {"delivery": "escalate", "meter": "escalate", "fee": "hold"}
    result = opening.result("B")
    assert (result["rate/N/fixed"], result["rate/R/meter"]) == (100 * D("1.02"), 5 * D("1.02"))
    rebase(opening, "O", "C")
    assert rules(opening, "C", "R") == rules(opening, "B", "R")


def test_rules_for_what_has_gone_are_dropped(years):
    years.draft("A", "2022-01-01", cap(2), top='notice_customer = "S"')
    years.approve("A")
    ends = monthly("O", "G", "fixed", 51, until=day("2022-08-31"))
    years.draft("O", "2022-06-01", charges=(ends,), closes=("S",))
    years.approve("O")
    notes = " ".join(years.following("A", "B"))
    assert (rules(years, "B", "S"), rules(years, "B", "G")) == ({}, {"delivery": "escalate"})
    assert "is closed, so its rules are dropped" in notes
    assert "“Monthly” has ended, so its rule is dropped" in notes
    assert years.filing("B").notice_customer == ""
    assert years.result("B")["rate/G/delivery"] == 10 * D("1.02") ** 2


def test_a_rider_for_every_class_follows_the_classes(opening):
    for account in ("pgtva", "reda"):
        opening.post(account, "2020-12", 1000)
        opening.post(account, "2021-12", 3200)
    riders = (
        takes("pgtva", [2020], "2021-12", classes='["R", "G"]', by="month", allocate="customers"),
        takes("reda", [2020], "2021-12", classes='["R"]'),
    )
    new = (monthly("A", "N", "fixed", 100),)
    opening.draft("A", "2022-01-01", cap(2), *riders, charges=new, closes=("S",))
    opening.approve("A")
    assert "was for every class, so it now covers" in " ".join(opening.following("A", "B"))
    assert [each.classes for each in opening.filing("B").to_record().riders] == [
        ("R", "G", "N"),
        ("R",),
    ]
    [lacking] = opening.result("B").errors
    assert "Rate N has no such quantity" in lacking.message
    opening.area.determinant_sets.get().rows.create(
        rate_class=opening.area.classes.get(code="N"), quantity="customers", value=D(800)
    )
    result = opening.result("B")
    each_month = result["rider/pgtva_next/amount"] / (3000 + 200 + 800) / 12
    assert result["rate/N/pgtva_next"] == round(each_month, 2) > 0


@pytest.fixture
def fern(db):
    yield (years := Years(loaded(fernhollow)))
    years.assert_sound()


def test_the_price_cap_after_a_case_holds_what_the_case_gave_no_rule(fern):
    case = fern.filing(CASE).to_record().cost_of_service
    kept = tuple(each for each in case.rules if (each.rate_class, each.code) != ("3", "fixed"))
    meter = monthly(CASE, "3", "meter", 10)
    fern.change(CASE, cost_of_service=replace(case, rules=kept), charges=(meter,))
    fern.approve(CASE)
    fern.following(CASE, "CAP")
    assert rules(fern, "CAP", "3") == {
        "fixed": "hold",
        "meter": "escalate",
        "demand": "balance",
        "delivery": "balance",
    }


@pytest.mark.parametrize("caps", [0, 2])
def test_a_second_rate_case_starts_from_the_firsts_settings(fern, caps):
    first = fern.filing(CASE).to_record().cost_of_service
    approved, last = fern.result(CASE), CASE
    fern.approve(CASE)
    for docket in ("CAP1", "CAP2")[:caps]:
        fern.following(last, docket)
        settings = fern.filing(last := docket).to_record().price_cap
        fern.change(docket, price_cap=replace(settings, inflation=D(2)), riders=())
        fern.approve(docket)
    second = rebase(fern, last, "NEXT")
    assert (second.working_capital, second.tax.federal) == (D("7.5"), 15)
    own = {name: getattr(first, name) for name in ("study", "ratios", "rules", "last_approved")}
    assert replace(second, **own) == first
    assert second.ratios == {}

    costs = [each for each in fern.data.costs if each.study == "test-2026"]
    parts = dict(second.last_approved)
    assert parts["expense"] == sum(each.amount for each in costs if each.kind == "expense")
    other = parts.pop("other_revenue")
    assert abs(sum(parts.values()) - other - approved["cost/base"]) <= D("0.005") * 7

    result = fern.change("NEXT", cost_of_service=replace(second, year=2026), riders=())
    assert result["cost/working_capital"] == parts["expense"] * D("0.075")
    assert result["cost/income_tax"] == approved["cost/income_tax"] > 0
    assert inherited(result) == [
        "The set of billing determinants",
        "Long term debt",
        "Short term debt",
        "Equity",
        "Working capital",
        "Income tax",
        "The rate of costs that follow revenue",
        "The blend mains",
        "The band of ratios",
        "The basis of rate base",
        "Depreciation in an asset’s first year",
        "The requirement as last approved",
        *["The latest year of earnings"] * bool(caps),
    ]
    changed = replace(second, year=2026, tax=replace(second.tax, adjustments=D(-1)))
    lifecycle.confirm_inputs(
        filing=fern.filing("NEXT"), keys=["cost_of_service.working_capital"], user=None
    )
    left = inherited(fern.change("NEXT", cost_of_service=changed))
    assert set(inherited(result)) - set(left) == {"Working capital", "Income tax"}


def inherited(result):
    return [each.message.partition(" is still")[0] for each in found(result, "carried-over")]


def test_an_undecided_case_is_not_taken_for_the_last_approved(fern):
    fern.file(CASE)
    assert rebase(fern, CASE, "NEXT").last_approved["expense"] == 2_200_000


def test_a_withdrawn_case_hands_nothing_on(fern):
    fern.approve(CASE)
    second = rebase(fern, CASE, "NEXT")
    fern.change(
        "NEXT", cost_of_service=replace(second, year=2026, working_capital=D(20)), riders=()
    )
    fern.file("NEXT")
    lifecycle.withdraw(filing=fern.filing("NEXT"))
    fern.following(CASE, "CAP")
    assert rebase(fern, "CAP", "THIRD").working_capital == D("7.5")


def test_a_first_rate_case_asks_about_its_tax_and_working_capital(years, admin_client):
    years.draft("A", "2022-01-01", cap(2))
    years.approve("A")
    rebase(years, "A", "B")
    page = admin_client.get(site.standing("B").filing.staff_url).text
    assert "Working capital is still the last filing’s: 0%" in page
    assert "Income tax is still the last filing’s: none" in page
