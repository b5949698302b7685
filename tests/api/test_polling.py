"""`orders/?since=` goes by when a change was recorded."""

from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.exchange.loading import load
from apps.tariffs.services import save_orders
from tests.support.areas import maple
from tests.support.polling import AREA, BillingSystem, orders
from tests.support.years import cap, day


def add_order(years, docket, effective, **fields):
    base = years.data.order("BASE")
    charges = tuple(replace(each, order=docket) for each in base.charges)
    order = replace(base, docket=docket, effective=day(effective), charges=charges, **fields)
    save_orders(area=years.area, records=[order])


def test_fridays_decision_is_returned_when_it_is_recorded_on_monday(years, clock):
    years.draft("A", "2022-01-01", cap(2))
    clock.set("2021-12-06T09:00-05:00")
    years.approve("A", "2021-12-03")
    [order] = orders("2021-12-06").values()
    assert (order["docket"], order["changed"]) == ("A", "2021-12-03")
    assert order["recorded"].startswith("2021-12-06T09:00:0")
    assert orders("2021-12-08") == {}


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "UTC", "America/Toronto", "Etc/GMT+12"])
@pytest.mark.parametrize("hour", ["00", "05", "20", "23"])
def test_a_client_in_any_time_zone_misses_nothing(years, clock, zone, hour):
    clock.set(f"2021-12-06T{hour}:00:01-05:00")
    client = BillingSystem(zone, [])
    add_order(years, "X", "2021-06-01")
    clock.advance(days=1)
    client.poll()
    assert "X" in client.orders


def test_an_order_that_is_dated_ahead_hides_nothing_from_a_client_that_goes_by_changed(
    years, clock
):
    add_order(years, "AHEAD", "2022-06-01")
    client = BillingSystem(None, [])
    clock.advance(days=5)
    add_order(years, "X", "2021-06-01")
    client.poll()
    assert (client.since, "X" in client.orders) == ("2022-06-01", True)


def test_old_orders_and_corrections_are_returned_when_a_folder_brings_them(db, clock):
    draft = maple().add(
        "area.toml",
        "[[corrections]]",
        'docket = "OLD"\non = 2020-03-01\nreason = "Wrong."\nrescinds = true',
        'effective = 2020-01-01\nstatus = "final"',
    )
    load(folder=draft.read())
    polled = {docket: each["status"] for docket, each in orders("2021-10-01").items()}
    assert polled == {"OLD": "rescinded", "BASE": "final"}
    assert orders("2021-10-03") == {}


def test_an_interim_order_is_returned_whenever_another_changes_its_status(years, clock):
    add_order(years, "I", "2021-06-01", status="interim")
    clock.set("2021-11-01T12:00Z")
    add_order(years, "F", "2021-07-01", finalizes=("I",))
    assert orders("2021-11-01")["I"]["status"] == "final"
    clock.set("2021-12-01T12:00Z")
    years.correct("F")
    assert orders("2021-12-01")["I"]["status"] == "interim"


@pytest.mark.parametrize(("since", "count"), [("0001-01-01", 1), ("9999-12-31", 0)])
def test_any_day_can_be_asked_for(years, since, count):
    assert len(orders(since)) == count


def test_corrections_add_no_queries(years, client):
    def count():
        with CaptureQueriesContext(connection) as queries:
            client.get(f"{AREA}orders/?since=2020-01-01")
        return len(queries)

    few = count()
    for docket, effective in (("X", "2021-06-01"), ("Y", "2021-07-01")):
        add_order(years, docket, effective)
        years.correct(docket)
    assert count() == few
