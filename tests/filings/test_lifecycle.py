from datetime import date

import pytest

from apps.core.errors import RefusedError
from apps.deferrals.models import LedgerEntry
from apps.exchange.loading import load
from apps.filings.models import CapRule, PriceCap, Run
from apps.filings.services import lifecycle, runs
from apps.ratemaking.tariff.listing import rates_on
from apps.tariffs.selectors import tariff_data
from tests.support import site
from tests.support.areas import D, northfield


def rate(area, on, code="delivery_1"):
    listed = rates_on(tariff_data(area), on)
    return next(row["rate"] for row in listed if row["code"] == code)


def test_a_result_is_stale_once_an_input_that_it_used_changes(area):
    assert not site.recompute("N-2").is_stale
    area.profiles.get().rows.update(volume="1")
    assert not site.standing("N-2").is_stale
    area.interest_rates.update(percent="1")
    assert site.standing("N-2").is_stale
    assert not site.recompute("N-2").is_stale


def test_a_failed_job_has_its_reason_and_leaves_the_last_good_result(area):
    good = site.recompute("N-2").run
    CapRule.objects.filter(code="firm").update(code="frim")
    now = site.recompute("N-2")
    assert now.run == good
    assert 'Did you mean "firm"' in now.failed_jobs[0].error
    CapRule.objects.filter(code="frim").update(code="firm")
    assert not site.recompute("N-2").failed_jobs


def test_asking_twice_queues_one_recompute(area):
    filing = area.filings.get()
    first, second = (runs.request_recompute(filing=filing, user=None) for _ in range(2))
    assert first == second


def test_a_recompute_replaces_the_earlier_run(area):
    first = site.recompute("N-2").run
    assert list(Run.objects.all()) == [first]
    second = site.recompute("N-2").run
    assert list(Run.objects.all()) == [second] != [first]


def test_filing_freezes_inputs_and_figures(area):
    revision = site.file("N-2")
    area.interest_rates.update(percent="1")
    now = site.standing("N-2")
    assert (now.filing.status, now.run, now.is_stale) == ("filed", revision.run, False)
    assert now.run.result["rider/costs_2031/amount"] == 10_900
    assert now.run.case.data.interest[0].percent == 6
    with pytest.raises(RefusedError, match="frozen"):
        site.recompute("N-2")


def file_as_reviewed(reviewed):
    filing = site.standing("N-2").filing
    lifecycle.file(filing=filing, filed=date(2022, 1, 1), reviewed=reviewed, user=None)


def test_only_results_that_are_current_and_were_seen_can_be_filed(area):
    with pytest.raises(RefusedError, match="Recompute first"):
        file_as_reviewed("")
    seen = site.recompute("N-2").run.fingerprint
    PriceCap.objects.update(inflation="3")
    with pytest.raises(RefusedError, match="inputs have changed"):
        file_as_reviewed(seen)
    site.recompute("N-2")
    with pytest.raises(RefusedError, match="since you opened them"):
        file_as_reviewed(seen)


def test_an_error_finding_blocks_filing(area):
    PriceCap.objects.update(inflation="30")
    with pytest.raises(RefusedError, match="above its ceiling"):
        site.file("N-2")


def test_approval_creates_the_order_and_disposes_of_the_vintage(area):
    site.file("N-2")
    assert rate(area, date(2031, 1, 1)) == 20
    site.approve("N-2")
    assert (rate(area, date(2030, 12, 31)), rate(area, date(2031, 1, 1))) == (20, D("20.7692"))
    taken = LedgerEntry.objects.filter(kind="approved").order_by("id")
    assert [(e.vintage, e.order, str(e.month), e.amount) for e in taken] == [
        (2029, "N-2", "2030-12", -10_000),
        (2029, "N-2", "2030-12", -900),
    ]
    with pytest.raises(RefusedError, match="only a filed one"):
        site.approve("N-2")


def test_approval_posts_the_amounts_to_be_recorded(aylmer):
    site.approve("EB-2018-0235", date(2018, 12, 6), reissued=True)
    posted = LedgerEntry.objects.filter(order="EB-2018-0235")
    assert {(e.account.code, e.vintage, str(e.month), round(e.amount)) for e in posted} == {
        ("shared_tax", 2016, "2018-12", 17_051),
        ("unrecovered_irm", 2016, "2018-12", 119_619),
    }


def test_a_draft_cannot_be_approved_nor_a_decision_precede_the_filing(area):
    with pytest.raises(RefusedError, match="only a filed one"):
        site.approve("N-2")
    site.file("N-2", date(2022, 6, 27))
    with pytest.raises(RefusedError, match="cannot come before"):
        site.approve("N-2", date(2022, 6, 26))


def test_of_two_filings_that_take_one_vintage_the_second_is_refused_whole(db):
    draft = northfield()
    rider_only = draft.text("filing").split("[price_cap]")[0].replace("01-01", "02-01")
    rider_only += "[riders" + draft.text("filing").split("[riders")[1]
    load(folder=draft.write("filings/N-3.toml", rider_only).read())
    site.file("N-2"), site.file("N-3")
    area = site.approve("N-2").area
    with pytest.raises(RefusedError, match="N-2 has already disposed of the 2029 vintage"):
        site.approve("N-3")
    assert not area.orders.filter(docket="N-3").exists()
    assert site.standing("N-3").filing.status == "filed"
