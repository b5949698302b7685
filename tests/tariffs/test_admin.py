import pytest

from apps.tariffs.models import Order, RateClass
from apps.workbench.inputs import admin_url
from tests.support import site


@pytest.fixture
def enter(area, admin_client, signed_in):
    reviewer = signed_in("reviewer", "Reviewer")

    def enter(charge=None, copies=1, **order):
        row = {
            "rate_class": area.classes.get(code="R").pk,
            "code": "fixed",
            "label": "Monthly charge",
            "group": "delivery",
            "basis": "month",
            "rate": "$1,021.50",
            "unit": "$/month",
        }
        order = {"docket": "N-5", "effective": "2030-07-01", "status": "final"} | order
        rows = {"charges": [row | (charge or {})] * copies}
        saved = site.submit(admin_client, admin_url(Order, "add"), rows, **order)
        if "in-force" not in saved.get("Location", ""):
            return saved
        asked = site.submit(admin_client, saved.url)
        return site.consent(reviewer, asked) if asked.status_code == 302 else asked

    return enter


def test_an_order_that_is_in_force_can_no_longer_be_edited(enter, admin_client):
    assert site.errors(enter()) == ""
    order = Order.objects.get(docket="N-5")
    assert (order.sealed, str(order.charges.get().rate)) == (True, "1021.50")
    assert admin_client.post(admin_url(order), {}).status_code == 403
    assert admin_client.post(admin_url(order, "delete"), {"post": "yes"}).status_code == 403


@pytest.mark.parametrize(
    "arguments",
    [
        {"effective": "2030-01-01"},
        {"copies": 0},
        {
            "charge": {
                "code": "delivery_2",
                "basis": "volume",
                "rate": "1,021.50",
                "unit": "c/m3",
                "block": 2,
                "up_to": 500,
            }
        },
    ],
)
def test_an_order_that_ties_is_empty_or_leaves_gas_unpriced_is_kept_as_proposed(enter, arguments):
    enter(**arguments)
    order = Order.objects.get(docket="N-5")
    assert (order.status, order.sealed) == ("proposed", False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"charge": {"rate": "abc"}}, "not a number"),
        ({"charge": {"unit": "c/m3"}}, "is in $/month"),
        ({"charge": {"season": "warm"}}, "has no seasons"),
        ({"charge": {"until": "2030-06-30"}}, "end before it starts"),
        ({"charge": {"ceiling": "5"}}, "above its ceiling"),
        ({"charge": {"code": "a b"}}, "cannot be a code"),
        ({"copies": 2}, "twice"),
        ({"docket": "N-1"}, "already exists"),
        ({"docket": "N-2"}, "A filing has this docket"),
        ({"effective": "01/02/2030"}, "valid date"),
    ],
)
def test_a_wrong_order_is_refused_with_its_reason(enter, arguments, message):
    assert message in site.errors(enter(**arguments))
    assert Order.objects.count() == 1


def test_renaming_an_order_to_anothers_docket_is_a_form_error(enter, admin_client):
    enter(status="proposed")
    response = site.submit(admin_client, admin_url(Order.objects.get(docket="N-5")), docket="N-1")
    assert "already exists" in site.errors(response)


def test_a_charge_cannot_be_for_another_areas_class(aylmer, area, enter):
    response = enter({"rate_class": aylmer.classes.first().pk}, area=area.pk)
    assert "belongs to Aylmer" in site.errors(response)


def test_a_new_classs_seasons_must_cover_the_year(area, admin_client):
    seasons = {"seasons": [{"code": "a", "start": "01-01", "end": "06-30"}]}
    response = site.submit(admin_client, admin_url(RateClass, "add"), seasons, code="X", name="X")
    assert "No season covers July 1" in site.errors(response)


def test_the_seasons_of_a_class_with_approved_rates_are_not_editable(area, admin_client):
    seasonal = area.classes.get(code="S")
    site.submit(admin_client, admin_url(seasonal), **{"seasons-0-end": "09-30", "name": "Renamed"})
    seasonal.refresh_from_db()
    assert (seasonal.name, seasonal.seasons.first().end) == ("Renamed", "10-31")
