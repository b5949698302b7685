import re

import pytest
from django.urls import resolve

from apps.api.queries import parameters_of
from tests.api.helpers import refusal
from tests.api.test_examples import operations

RATES = "/api/v1/areas/northfield/rates/"


def test_every_route_takes_its_schemas_parameters_and_no_other(area, client):
    for url, verb, operation in operations(client.get("/api/v1/schema/?format=json").json()):
        path = re.sub(r"\{\w+\}", "1", url)
        named = {p["name"] for p in operation.get("parameters", ()) if p["in"] == "query"}
        assert set(parameters_of(resolve(path).func.cls)) == named | {"format"}, url
        response = getattr(client, verb)(f"{path}?date=2030-06-01")
        assert refusal(response) == (400, ("unknown_field", "date")), url


def test_each_stray_parameter_is_named_with_the_likeliest_one(area, client):
    response = client.get(
        f"{RATES}?asof=2030-06-01&date=&format=csv", headers={"Origin": "http://a"}
    )
    assert refusal(response) == (400, ("unknown_field", "asof"), ("unknown_field", "date"))
    assert 'Did you mean "as_of"?' in response.json()["errors"][0]["detail"]
    assert response["Access-Control-Allow-Origin"] == "*"


@pytest.mark.parametrize("name", ["on", "class"])
def test_two_values_for_one_parameter_are_refused(area, client, name):
    values = {"on": ["2030-06-01", "2031-06-01"], "class": ["R", "S"]}[name]
    assert refusal(client.get(RATES, {name: values})) == (400, ("invalid", name))
