"""Recording what the regulator decided is no edit, so a reviewer who does it can still review."""

import pytest
from django.contrib.auth.models import User

from apps.core.errors import RefusedError
from apps.filings.services import lifecycle, review
from apps.tariffs.models import Order
from tests.support import site
from tests.support.areas import maple
from tests.support.loading import loaded
from tests.support.years import Years, cap, day, takes


@pytest.fixture
def years(db):
    years = Years(loaded(maple))
    years.post("reda", "2021-12", 100_000)
    years.draft("A", "2022-01-01", cap(2), takes("reda", [2021], "2021-12", code="r"))
    years.file("A")
    yield years
    years.assert_sound()


def refusal_of(username, preparer):
    """Why they cannot review A, once a preparer has submitted it."""
    site.recompute("A")
    url = "/admin/cases/A/decision/"
    if site.standing("A").filing.decision:
        site.submit(preparer, url, others="The decision was late.")
    now = site.recompute("A")
    site.skip_documents("A")
    preparer.post("/admin/cases/A/submit/", {"seen": now.run.fingerprint})
    return review.cannot_review(site.standing("A"), User.objects.get(username=username))


def record_late_decision(client):
    url = "/admin/cases/A/approve/"
    late = site.submit(client, url, decided="2022-03-10", status="final")
    client.post(url, site.form_data(late) | {"implemented": "2022-04-01", "foregone": "on"})


def test_a_reviewer_reviews_the_late_decision_that_they_recorded(years, signed_in):
    record_late_decision(signed_in("reviewer", "Reviewer"))
    assert "foregone_revenue" in [each.source for each in years.filing("A").to_record().riders]
    assert refusal_of("reviewer", signed_in("preparer", "Preparer")) == ""


def test_an_edit_after_recording_it_still_counts(years, signed_in):
    both = signed_in("both", "Preparer", "Reviewer")
    record_late_decision(both)
    url = f"/admin/filings/pricecap/{years.filing('A').price_cap.pk}/change/"
    assert site.errors(site.submit(both, url, inflation="3")) == ""
    assert "You prepared" in refusal_of("both", signed_in("preparer", "Preparer"))


def test_a_reviewer_who_consented_to_rescinding_reviews_the_amendment(years, signed_in):
    preparer, reviewer = signed_in("preparer", "Preparer"), signed_in("reviewer", "Reviewer")
    years.approve("A", "2021-12-01")
    url = f"/admin/orders/{Order.objects.get(docket='A').pk}/correct/"
    site.consent(reviewer, site.submit(preparer, url, action="rescind", reason="Too soon."))
    lifecycle.amend(filing=years.filing("A"), user=None, reason="More evidence.")
    assert refusal_of("reviewer", preparer) == ""


def test_a_rate_orders_decision_is_corrected_to_any_day_since_the_application(years):
    lifecycle.start_rate_order(
        filing=years.filing("A"), decision=day("2021-11-30"), reason="Approved.", user=None
    )
    site.file("A", day("2021-12-10"))
    years.approve("A", "2021-11-30")
    with pytest.raises(RefusedError, match="cannot come before 2020-01-01"):
        years.correct("A", decided=day("2019-12-31"))
    for decided in map(day, ("2021-11-03", "2021-11-13")):
        years.correct("A", decided=decided)
        filing = years.filing("A")
        assert (filing.order.decided, filing.decided, filing.decision) == (decided,) * 3
