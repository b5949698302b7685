import csv
import json

import pytest
from django.db import transaction

from apps.exchange.loading import load
from tests.support import site
from tests.support.areas import northfield, sample

RATES = "/api/v1/areas/northfield/rates/"


def test_the_route_gives_what_the_command_gives(area, client, tmp_path):
    printed = site.command(
        "rates", northfield().save(tmp_path / "f"), "--on", "2030-06-01", "--json"
    )
    assert client.get(RATES, {"on": "2030-06-01"}).json() == json.loads(printed)


def test_rates_are_served_from_approval_and_as_of_hides_the_decision(area, client):
    def first_block(**query):
        charges = client.get(RATES, {"on": "2031-01-01", "class": "R", **query}).json()["charges"]
        assert {charge["class"] for charge in charges} == {"R"}
        return next(charge["rate"] for charge in charges if charge["code"] == "delivery_1")

    site.file("N-2")
    assert first_block() == "20.0000"
    site.approve("N-2")
    assert first_block() == "20.7692"
    assert first_block(on="2030-12-31") == "20.0000"


def test_on_defaults_to_today(aylmer, client):
    assert client.get("/api/v1/areas/aylmer/rates/").json()["charges"][0]["order"] == "EB-2022-0173"


def test_csv_keeps_a_credit_a_number(area, client):
    response = client.get(RATES, {"on": "2030-06-01", "format": "csv"})
    assert response["Content-Type"].startswith("text/csv")
    assert "R,old_refund,,Old refund,rider,volume,,,,-0.5000," in response.text


@pytest.mark.parametrize(
    "query", [{"on": "soon"}, {"as_of": "2030-02-30"}, {"class": "X", "format": "csv"}]
)
def test_a_bad_parameter_is_a_400_that_names_it(area, client, query):
    response = client.get(RATES, query)
    assert response.status_code == 400
    assert next(iter(query)) in response.text


def test_an_unknown_area_is_a_404_and_nothing_can_be_written(area, client):
    assert client.get("/api/v1/areas/nowhere/rates/").status_code == 404
    assert client.post("/api/v1/areas/").status_code in (403, 405)


def test_orders_can_be_polled_by_decision_date(db, clock, client):
    clock.set("2019-01-01T12:00Z")  # or all would have been recorded since
    load(folder=sample().read())
    orders = client.get("/api/v1/areas/aylmer/orders/", {"since": "2019-10-01"}).json()
    assert [order["docket"] for order in orders["results"]] == [
        "EB-2018-0331",
        "EB-2020-0234",
        "EB-2022-0173",
    ]


def test_the_schema_is_valid_and_its_browser_needs_no_other_host(db, client, tmp_path):
    site.command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/areas/{area}/rates/" in (tmp_path / "schema.yml").read_text()
    assert "//" not in client.get("/api/v1/docs/").text


CACHED = "/api/v1/areas/northfield/rates/?on=2031-06-01"


def test_rates_asked_for_before_take_one_query_and_keep_their_headers(
    area, client, django_assert_num_queries
):
    first = client.get(CACHED, headers={"Origin": "https://example.com"})
    with django_assert_num_queries(2):
        again = client.get(CACHED, headers={"Origin": "https://example.org"})
        unchanged = client.get(
            CACHED, headers={"Origin": "https://example.org", "If-None-Match": first["ETag"]}
        )
    assert (again.content, dict(again.headers)) == (first.content, dict(first.headers))
    assert (again["Access-Control-Allow-Origin"], unchanged.status_code) == ("*", 304)
    assert client.get(CACHED, headers={"Accept": "text/csv"}).content.startswith(b"class,code")


def test_an_approval_or_a_reordered_class_shows_at_once(area, client):
    def first():
        charge = client.get(CACHED).json()["charges"][2]
        return charge["class"], charge["order"]

    site.file("N-2")
    assert first() == first() == ("R", "N-1")
    with transaction.atomic():
        site.approve("N-2")
        assert first() == ("R", "N-2")
        transaction.set_rollback(True)
    assert first() == ("R", "N-1")
    contract = area.classes.get(code="C")
    contract.position = 0
    contract.save()
    assert first() == ("C", "N-1")


def test_a_negotiated_charge_has_no_rate_but_its_band_and_average(area, client):
    def numbers(rows):
        own = (each for each in rows if each["code"] == "interruptible")
        return [
            [each[name] or None for name in ("rate", "floor", "ceiling", "average")] for each in own
        ]

    query, expected = {"on": "2030-06-01", "class": "C"}, [[None, "4.0000", "6.0000", "5.0000"]]
    charges = client.get(RATES, query).json()["charges"]
    table = csv.DictReader(client.get(RATES, query | {"format": "csv"}).text.splitlines())
    history = client.get("/api/v1/areas/northfield/history/?class=C&code=interruptible").json()
    assert numbers(charges) == numbers(table) == numbers(history["history"]) == expected
    assert [(c["rate"], c["average"]) for c in charges if c["code"] == "firm"] == [("4.0000", None)]
    assert client.get("/rates/northfield/C/interruptible/").context["chart"] is None
