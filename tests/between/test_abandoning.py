"""Abandoning a revision puts back the tables that were filed, and spoils no other filing's."""

from dataclasses import replace

import pytest

from apps.core.errors import RefusedError
from apps.filings.selectors import live_case
from apps.filings.services import copies, lifecycle
from tests.support import site
from tests.support.areas import D, fernhollow
from tests.support.loading import loaded
from tests.support.years import BILLS, GAS, Years, cap, day

CASE = "FH-2025-07"
HOME = '[bills.home]\nprofile = "home"\n'


def abandon(years, docket):
    lifecycle.abandon_amendment(filing=years.filing(docket))


def amend(years, docket):
    lifecycle.amend(filing=years.filing(docket), user=None)


def customers(years, name):
    rows = years.area.determinant_sets.get(name=name).rows
    return rows.filter(rate_class__code="R", quantity="customers")


def page(client, docket):
    return client.get(f"/admin/cases/{docket}/steps/abandon/").text


@pytest.fixture
def ordered(db):
    """A rate order that cuts one cost, removes another, and changes an asset and a weight."""
    years = Years(loaded(fernhollow))
    site.file(CASE, day("2025-07-15"))
    years.filed = years.data
    lifecycle.start_rate_order(
        filing=years.filing(CASE), decision=day("2025-11-03"), reason="Less.", user=None
    )
    study = years.area.studies.get()
    study.costs.filter(amount=D(500_000)).update(amount=D(400_000))
    study.costs.filter(kind="other_revenue").first().delete()
    study.assets.filter(asset="mains", year=2026).update(additions=D(1))
    study.factors.filter(pk=study.factors.first().pk).update(weight=D(7))
    yield years
    years.assert_sound()


def test_a_study_that_a_rate_order_cut_is_as_it_was(ordered, admin_client):
    assert "test-2026 goes back to what was filed, which undoes changes to 4 rows" in page(
        admin_client, CASE
    )
    admin_client.post(f"/admin/cases/{CASE}/steps/abandon/")
    assert ordered.data == ordered.filed
    assert ordered.area.studies.get().costs.filter(amount=D(500_000)).exists()


def test_its_own_scenario_goes_back_with_it(ordered):
    scenario = copies.make_scenario(filing=ordered.filing(CASE), title="S", user=None).docket
    ordered.result(scenario)
    abandon(ordered, CASE)
    assert ordered.data.costs == ordered.filed.costs
    site.run_jobs("filings.recompute")
    assert site.standing(scenario).run.case.data.costs == ordered.filed.costs


def test_a_study_that_another_draft_uses_stays_and_the_filing_gets_a_copy(ordered):
    cut = ordered.data.costs
    other = replace(ordered.filed.filings[0], docket="B", status="draft", filed=None)
    copies.add_filing(area=ordered.area, record=other, user=None)
    abandon(ordered, CASE)
    assert live_case(ordered.filing("B")).data.costs == cut
    own = live_case(ordered.filing(CASE)).data
    for table in ("costs", "assets", "factors"):
        rows = getattr(ordered.filed, table)
        assert getattr(own, table) == tuple(replace(r, study=f"test-2026-{CASE}-r1") for r in rows)


@pytest.fixture
def amended(years):
    """A was filed with 3,000 homes, and its amendment has 2,500."""
    years.draft("A", "2022-01-01", cap(2), BILLS, HOME)
    years.file("A")
    years.filed = years.data
    amend(years, "A")
    customers(years, "y").update(value=D(2500))
    return years


def test_determinants_and_profiles_go_back_and_the_ledger_stays(amended):
    amended.area.determinant_sets.get().rows.filter(quantity="volume").first().delete()
    amended.area.profiles.get().rows.filter(month=1).update(volume=D(1))
    amended.post("reda", "2021-12", 700)
    ledger = amended.data.ledger
    abandon(amended, "A")
    assert amended.data == replace(amended.filed, ledger=ledger)
    assert (customers(amended, "y").get().value, len(ledger)) == (3000, 4)


@pytest.mark.parametrize("is_filed", [False, True])
def test_a_set_that_a_later_filing_uses_stays(amended, admin_client, is_filed):
    amended.draft("B", "2023-01-01", cap(2))
    if is_filed:
        amended.file("B")
    assert "B uses it as it is now, so it stays" in page(admin_client, "A")
    abandon(amended, "A")
    own = amended.filing("A").to_record()
    assert (own.determinants, own.bills[0].determinants) == ("y-A-r1", "y-A-r1")
    assert [customers(amended, name).get().value for name in ("y", "y-A-r1")] == [2500, 3000]
    amended.assert_sound()
    amended.approve("A")
    assert amended.rate("2022-01-01", "fixed") == 20 * D("1.02")


def test_abandoning_again_uses_the_same_copy(amended):
    amended.draft("B", "2023-01-01", cap(2))
    abandon(amended, "A")
    amend(amended, "A")
    customers(amended, "y-A-r1").update(value=D(1))
    abandon(amended, "A")
    assert [each.name for each in amended.area.determinant_sets.all()] == ["y", "y-A-r1"]
    assert customers(amended, "y-A-r1").get().value == 3000


def test_a_filing_that_was_filed_with_the_same_rows_is_no_obstacle(years):
    for docket, effective in ("A", "2022-01-01"), ("B", "2023-01-01"):
        years.draft(docket, effective, cap(2))
        years.file(docket)
    amend(years, "A")
    customers(years, "y").update(value=D(2500))
    abandon(years, "A")
    assert (years.filing("A").determinants.name, customers(years, "y").get().value) == ("y", 3000)


def test_gas_supply_keeps_last_years_profile_when_this_years_is_copied(years):
    years.area.profiles.update(name="home-2021")
    earlier = years.area.profiles.create(name="home-2020")
    for row in years.area.profiles.get(name="home-2021").rows.all():
        earlier.rows.create(rate_class=row.rate_class, month=row.month, volume=row.volume * 2)
    years.buy_gas("2021-01", "2022-12")
    bills = HOME.replace('"home"', '"home-2021"')
    years.draft("Q", "2021-04-01", GAS.format(0), bills)
    years.file("Q")
    amend(years, "Q")
    years.draft("B", "2022-01-01", cap(2), bills)
    years.area.profiles.get(name="home-2021").rows.filter(month=1).update(volume=D(1))
    abandon(years, "Q")
    own = years.filing("Q").to_record()
    assert (own.bills[0].profile, own.gas_supply.past_profile) == ("home-2021-Q-r1", "home-2020")


def test_rows_for_a_class_that_has_gone_are_refused_by_name(years):
    extra = years.area.classes.create(code="X", name="Extra")
    years.area.profiles.get().rows.bulk_create(
        years.area.profiles.get().rows.model(
            profile=years.area.profiles.get(), rate_class=extra, month=month, volume=D(0)
        )
        for month in range(1, 13)
    )
    years.draft("A", "2022-01-01", cap(2), HOME)
    years.file("A")
    amend(years, "A")
    years.area.classes.filter(code="X").update(code="Z")
    with pytest.raises(RefusedError, match="profile home has rows for the class X"):
        abandon(years, "A")
    assert years.filing("A").status == "draft"
