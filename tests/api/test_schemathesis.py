"""Generated requests, valid and not, against the published schema, with every check on."""

import json
from collections import Counter

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from django.test import RequestFactory
from drf_spectacular.views import SpectacularAPIView
from hypothesis import HealthCheck, Phase, settings
from schemathesis.specs.openapi.checks import positive_data_acceptance

from apps.api.errors import RULE
from apps.core.models import Job
from apps.exchange.loading import load
from tests.api.helpers import bearer
from tests.support import site
from tests.support.areas import northfield

ENTRY = {"account": "costs", "month": "2030-03", "amount": "12.50"}
BODIES = {
    "BillRequest": {"class": "R", "start": "2030-06-01", "end": "2030-06-30", "volume": "150"},
    "DeterminantSet": {"set": "y2030", "rows": [{"class": "R", "quantity": "volume", "value": 9}]},
    "Entries": {"rows": [ENTRY]},
}
JOB = 999_999
PATHS = {"area": ["northfield"], "docket": ["N-2", "N-3"], "job": [JOB]}
NAMES = {
    "class": ["R", "S", "C"],
    "code": ["fixed", "gas"],
    "account": ["costs", "refunds"],
    "set": ["y2029", "y2030"],
    "start": ["2030-06-01"],
    "end": ["2030-06-30", "2031-02-15"],
}


def with_real_names(document):
    """Steer generation toward what exists. Only the paths are narrowed; the rest allow the same."""

    def steered(name, schema):
        if name not in NAMES:
            return schema
        return {"anyOf": [{"type": "string", "enum": NAMES[name]}, schema]}

    for operation in (each for path in document["paths"].values() for each in path.values()):
        for parameter in operation.get("parameters", ()):
            name = parameter["name"]
            if parameter["in"] == "path":
                parameter["schema"]["enum"] = PATHS[name]
            parameter["schema"] = steered(name, parameter["schema"])
    components = document["components"]["schemas"]
    for name in (*BODIES, "Determinant", "Entry"):
        properties = components[name]["properties"]
        properties |= {key: steered(key, schema) for key, schema in properties.items()}
    for name, body in BODIES.items():
        components[name]["example"] = body
    return document


def published():
    response = SpectacularAPIView.as_view()(RequestFactory().get("/?format=json"))
    schema = schemathesis.openapi.from_dict(with_real_names(json.loads(response.render().content)))
    schema.app = WSGIHandler()
    schema.config.update(base_url="http://localhost")
    schema.config.seed = 0
    return schema


@pytest.fixture
def token(db):
    """For Northfield, with N-2 filed and N-3 a draft."""
    draft = northfield()
    load(folder=draft.write("filings/N-3.toml", draft.text("filing")).read())
    site.file("N-2")
    Job.objects.all().delete()
    Job.objects.create(pk=JOB, task="filings.recompute", status="done")

    # As Django's test client does, or each request would close the test's transaction.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield bearer()
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def statuses():
    seen = Counter()
    yield seen
    assert min(seen) < 300, "No request got as far as the route's own work."


def breaks_a_rule(response):
    """No schema can say that a class must exist, or that a period cannot end before it starts.

    So a valid request may have a 400, but only one whose every error is of that kind.
    """
    return response.status_code == 400 and all(
        error["code"] == RULE or (error["field"], error["code"]) == ("area", "invalid_choice")
        for error in response.json()["errors"]
    )


def keeps_to(schema):
    @schema.parametrize()
    @settings(
        max_examples=60,
        phases=[Phase.explicit, Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def test(case, token, statuses):
        with transaction.atomic():
            response = case.call(headers=token)
            excluded = [positive_data_acceptance] if breaks_a_rule(response) else []
            case.validate_response(response, headers=token, excluded_checks=excluded)
            transaction.set_rollback(True)
        if case.method == case.operation.method.upper():
            statuses[response.status_code] += 1

    return test


# A function for each operation: one for all would give every test the same id, and xdist tells
# tests apart by their ids.
SCHEMA = published()
for _path in SCHEMA.raw_schema["paths"].values():
    for _id in (operation["operationId"] for operation in _path.values()):
        globals()[f"test_{_id.replace('.', '_')}"] = keeps_to(SCHEMA.include(operation_id=_id))
