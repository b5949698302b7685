"""What the database itself guarantees."""

import pytest
from django.db import IntegrityError, connection, transaction

from apps.core import freezing
from apps.deferrals.models import InterestRate
from apps.ratemaking.dates import Month
from tests.support import site
from tests.support.areas import D


def test_every_declared_trigger_exists_after_all_migrations(db):
    declared = [trigger.name for trigger in freezing.declared(connection.vendor)]
    assert freezing.installed(connection) == set(declared)
    assert len(declared) == len(set(declared)) > 20


def test_frozen_rows_refuse_plain_sql(area):
    site.file("N-2")
    site.run_jobs(name_starts="model")
    site.approve("N-2")
    for sql in (
        "UPDATE tariffs_order SET sealed = FALSE",
        "DELETE FROM tariffs_order",
        "UPDATE tariffs_charge SET rate = '1'",
        "DELETE FROM tariffs_charge",
        "UPDATE tariffs_term SET text = ''",
        "DELETE FROM tariffs_term_classes",
        'INSERT INTO tariffs_seasonchange (code, start, "end", order_id, rate_class_id)'
        " SELECT '', '', '', order_id, rate_class_id FROM tariffs_charge",
        "UPDATE filings_run SET fingerprint = ''",
        "UPDATE filings_revision SET number = 9",
        "DELETE FROM filings_revision",
        "UPDATE filings_document SET name = ''",
        "UPDATE core_rendering SET sha256 = ''",
        "DELETE FROM filings_decision",
        "DELETE FROM filings_document",
        "DELETE FROM deferrals_disposal",
    ):
        with (
            pytest.raises(IntegrityError, match=r"never|stands"),
            transaction.atomic(),
            connection.cursor() as cursor,
        ):
            cursor.execute(sql)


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
