"""What the database itself guarantees."""

import pytest
from django.db import connection

from apps.core.history import freezing
from apps.deferrals.models import InterestRate
from apps.ratemaking.dates import Month
from tests.support.areas import D


def test_every_declared_trigger_exists_after_all_migrations(db):
    declared = [trigger.name for trigger in freezing.declared(connection.vendor)]
    assert freezing.installed(connection) == set(declared)
    assert len(declared) == len(set(declared)) > 20


@pytest.mark.parametrize("text", ["1.8140", "50", "-0.000000010", "123456789012345.123456789"])
def test_a_decimal_is_stored_with_exactly_its_digits(area, text):
    stored = InterestRate.objects.create(area=area, start=Month(2040, 1), percent=D(text))
    stored.refresh_from_db()
    assert f"{stored.percent:f}" == text


def test_a_float_cannot_be_stored(area):
    with pytest.raises(TypeError, match="float"):
        InterestRate.objects.create(area=area, start=Month(2040, 1), percent=1.1)


def test_healthz_answers_when_the_database_does(db, client):
    assert client.get("/healthz").status_code == 200
