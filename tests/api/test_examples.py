"""The browsable docs' examples are requests that work on the sample, and their real answers."""

import pytest

from apps.core.models import Job
from tests.api.helpers import bearer


@pytest.fixture
def schema(db, client):
    return client.get("/api/v1/schema/?format=json").json()


def operations(schema):
    return [(url, verb, op) for url, path in schema["paths"].items() for verb, op in path.items()]


def example_of(schema, body):
    """Of a request or a response. For a page of a list, it is that of an item."""
    name = body["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]
    name = name.removeprefix("Paginated").removesuffix("List")
    return schema["components"]["schemas"][name]["example"]


def is_excerpt(example, real):
    if isinstance(example, list):
        return all(any(is_excerpt(each, item) for item in real) for each in example)
    if isinstance(example, dict):
        return example.keys() == real.keys() and all(is_excerpt(example[k], real[k]) for k in real)
    return example == real


def test_every_object_has_an_example_with_its_fields(schema):
    for name, each in schema["components"]["schemas"].items():
        if "properties" in each and not name.startswith("Paginated"):
            assert {*each.get("required", ())} <= {*each["example"]} <= {*each["properties"]}, name


def test_each_routes_examples_make_a_request_that_gives_its_example_answer(aylmer, client, schema):
    token = bearer()
    Job.objects.create(pk=42, task="filings.recompute")
    for url, verb, operation in operations(schema):
        given = {"path": {}, "query": {}, "header": {}}
        for each in operation.get("parameters", ()):
            value = each["example"]
            given[each["in"]][each["name"]] = str(value).lower() if value is False else value
        body = operation.get("requestBody")
        response = getattr(client, verb)(
            url.format(**given["path"]),
            example_of(schema, body) if body else None,
            query_params=given["query"],
            headers=token | given["header"],
            **({"content_type": "application/json"} if verb == "post" else {}),
        )
        assert response.status_code < 300, (url, response.text)
        if url.endswith(".xml"):
            continue
        shown = example_of(schema, operation["responses"][str(response.status_code)])
        answers = response.json().get("results", [response.json()])
        # These depend on when the request is made, and on what has been rendered or posted.
        varying = {"id", "changed", "recorded", "documents", "saved"}
        assert any(
            is_excerpt(shown | {key: real[key] for key in varying & real.keys()}, real)
            for real in answers
        ), url
