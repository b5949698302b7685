"""Two things at once. Each test first makes sure that they really overlap."""

import select

import psycopg
import pytest

from tests.support.servers import wait_for


def wait_until_blocked(stage):
    """SQLite has one writer at a time, and no way to see who waits."""
    if stage.postgres:
        with psycopg.connect(stage.postgres.url, autocommit=True) as server:
            waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
            wait_for(lambda: server.execute(waiting).fetchone(), "the second to wait on a lock")


def race(stage, first, second):
    """`second` starts after `first` has done its work, and before that is committed."""
    stage.other("None")  # it has started up
    stage.hold("commit")
    stage.staff.begin(f"slowly(lambda: {first})")
    stage.reached("commit")
    stage.other.begin(second)
    wait_until_blocked(stage)
    assert select.select([stage.other.process.stdout], [], [], 1)[0] == []
    stage.release("commit")
    assert stage.staff.answer() is None
    return stage.other.answer()


def approval(docket):
    return f"site.approve({docket!r}, date(2030, 12, 1))"


def test_of_two_approvals_of_one_filing_one_wins_and_no_stale_rate_is_served(stage):
    docket, route = (
        stage.filed("riders=(), effective=date(2040, 1, 1)"),
        "areas/northfield/rates/?on=2040-01-01",
    )

    def orders():
        return {each["order"] for _ in range(10) for each in stage.site.api(route)["charges"]}

    assert docket not in orders()
    told = race(stage, approval(docket), approval(docket))
    assert told == {"refused": f"{docket} is approved; only a filed one can be approved."}
    assert stage.staff(f"Order.objects.filter(docket={docket!r}).count()") == 1
    assert docket in orders()


def test_of_two_filings_that_dispose_of_one_vintage_one_wins(stage):
    one, other = (
        stage.filed(f"price_cap=None, effective=date({year}, 1, 1)") for year in (2031, 2032)
    )
    told = race(stage, approval(one), approval(other))
    assert f"{one} has already disposed of the 2029 vintage" in told["refused"]
    takers = stage.staff(
        "list(LedgerEntry.objects.exclude(rider='').values_list('rider', flat=True))"
    )
    assert set(takers) == {f"{one}/costs_2031"}
    left = f"filing({other!r}).status, Order.objects.filter(docket={other!r}).exists()"
    assert stage.staff(left) == ["filed", False]


def test_an_edit_during_a_recompute_is_kept_and_the_slow_old_run_is_dropped(stage):
    stage.hold("compute")
    docket = stage.draft("riders=()")
    stage.reached("compute")
    assert stage.staff(f"edit({docket!r}, '9.5')") is None
    wait_for(lambda: stage.staff(f"filing({docket!r}).runs.count()"), "the newer run")
    stage.release("compute")
    old, *_ = stage.settled(docket)
    assert (old["status"], old["step"]) == (
        "done",
        "A later recompute finished first, and its results stand.",
    )
    assert (stage.cap(docket), stage.staff(f"site.standing({docket!r}).is_stale")) == ("9.0", False)


def test_new_results_replace_those_that_a_document_is_just_being_added_to(stage):
    stage.hold("render")
    docket = stage.draft("riders=()")
    stage.reached("render")
    stage.hold("compute")
    assert stage.staff(f"edit({docket!r}, '7.5')") is None
    stage.reached("compute")
    stage.hold("document")
    stage.release("render")
    stage.reached("document")
    stage.release("compute")
    wait_until_blocked(stage)
    stage.release("document")
    assert [job["error"] for job in stage.settled(docket) if job["status"] != "done"] == []
    assert (stage.cap(docket), stage.staff(f"filing({docket!r}).runs.count()")) == ("7.0", 1)


@pytest.mark.parametrize(
    "asked",
    [
        "runs.request_recompute(filing={}, user=None)",
        "copies.start_next(filing={}, docket='NEXT', title='Next', user=None)",
        "copies.adopt_scenario(scenario={}, user=None)",
    ],
    ids=["recompute", "next", "adopt"],
)
def test_a_request_that_waited_for_a_filing_to_be_deleted_is_told_so(stage, asked):
    stage.settled(base := stage.draft("riders=()"))
    stage.settled(docket := stage.draft(f"riders=(), scenario_of={base!r}"))
    draft = f"filing({docket!r})"
    deleting = f"({draft}.lock(), {draft}.delete())"
    told = race(stage, deleting, asked.format(draft))
    assert told == {"refused": "The filing has been deleted."}


def test_filing_results_that_an_edit_is_overtaking_is_refused(stage):
    stage.settled(docket := stage.draft("riders=()"))
    seen = stage.staff(f"site.accept({docket!r}).run.fingerprint")
    filing = f"filing=filing({docket!r}), filed=date(2030, 6, 1), reviewed={seen!r}, user=None"
    told = race(stage, f"edit({docket!r}, '6.5')", f"lifecycle.file({filing})")
    assert "have changed since" in told["refused"]
    stage.settled(docket)
    assert (stage.cap(docket), stage.staff(f"filing({docket!r}).revisions.count()")) == ("6.0", 0)


def test_of_consenting_to_an_order_and_declining_it_one_wins(stage):
    order = "Order.objects.get(docket='ASKED')"
    stage.staff(
        "Area.objects.get().order_versions.create(docket='ASKED', effective=date(2060, 1, 1))"
        ".charges.create(rate_class=RateClass.objects.get(code='R'), code='fixed', label='Fixed',"
        " group='delivery', basis='month', rate=25, unit='$/month')"
    )
    stage.staff(f"consents.ask(order={order}, status='final', user=User.objects.create())")
    asked = f"asked={order}.last_request, user=User.objects.get(username='answers')"
    stage.staff("User.objects.create(username='answers')")
    told = race(stage, f"consents.decline({asked})", f"consents.consent({asked})")
    assert told == {"refused": "This has already been declined."}
    assert stage.staff(f"{order}.sealed") is False


def test_two_administrators_cannot_remove_each_other_at_once(stage):
    stage.staff("[User.objects.create_superuser(name, password=name) for name in 'ab']")
    told = race(stage, "deactivate('a')", "deactivate('b')")
    assert "no administrator would be left" in told["refused"]
