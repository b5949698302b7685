"""What is approved, filed, closed or on record cannot be changed by any route."""

from functools import partial

import pytest
from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.db.models import ProtectedError

from apps.core.history import freezing
from apps.deferrals.services.closing import close_months
from apps.exchange.loading import load
from apps.filings.selectors import area_data
from apps.ratemaking.dates import Month
from apps.tariffs.models import RateClass
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import northfield

# A model, its frozen rows, and a change to try.
FROZEN = [
    ("tariffs.Area", {}, {"code": "other"}),
    ("tariffs.RateClass", {}, {"id": 999}),
    ("tariffs.Season", {}, {"start": "01-01"}),
    ("tariffs.Order", {}, {"sealed": False}),
    ("tariffs.Charge", {}, {"label": "Other"}),
    ("tariffs.Term", {}, {"text": ""}),
    ("tariffs.Term_classes", {}, {"id": 999}),
    ("filings.Filing", {}, {"title": "Other"}),
    ("filings.Run", {}, {"errors": 9}),
    ("filings.Revision", {}, {"number": 9}),
    ("filings.Review", {}, {"comment": "Other"}),
    ("filings.Decision", {}, {"id": 999}),
    ("filings.Document", {}, {"name": "other"}),
    ("core.Rendering", {}, {"sha256": ""}),
    ("deferrals.Account", {"code": "costs"}, {"closed_through": None}),
    ("deferrals.LedgerEntry", {"account__code": "costs"}, {"memo": "Other"}),
    ("deferrals.ClosedMonth", {}, {"engine_version": "0"}),
    ("deferrals.Recovery", {}, {"rider": "other"}),
    ("deferrals.Disposal", {}, {"vintage": 1999}),
    ("tariffs.HistoricalCharge", {}, {"label": "Other"}),
    ("tariffs.HistoricalTerm_classes", {}, {"id": 999}),
    ("filings.HistoricalFiling", {}, {"history_type": "~"}),
]


@pytest.fixture
def settled(area):
    site.file("N-2")
    site.run_jobs(name_starts="model")
    site.approve("N-2")
    area.accounts.get(code="refunds").disposals.create(
        vintage=2029, order="N-1", month=Month(2029, 12)
    )
    close_months(
        account=area.accounts.get(code="costs"), through=Month(2030, 3), data=area_data(area)
    )
    return area


def refused(work):
    """By a trigger, and not by a foreign key, which SQLite's own shell would not enforce."""
    with pytest.raises(IntegrityError, match=r"never|stand|is closed"), transaction.atomic():
        work()


def sql(statement):
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")  # or TRUNCATE is refused for that
        cursor.execute(statement)


def test_the_orm_and_plain_sql_are_refused(settled):
    for label, which, change in FROZEN:
        model = apps.get_model(label)
        row, table, key = (
            model.objects.filter(**which).first(),
            model._meta.db_table,
            model._meta.pk.column,
        )
        rows, where = model.objects.filter(pk=row.pk), f"WHERE {key} = {row.pk}"
        refused(partial(rows.update, **change))
        with pytest.raises((ProtectedError, IntegrityError)), transaction.atomic():
            row.delete()
        wholesale = {
            "postgresql": f"TRUNCATE {table} CASCADE",
            "sqlite": f"INSERT OR REPLACE INTO {table} SELECT * FROM {table} {where}",
        }
        for statement in (f"DELETE FROM {table} {where}", wholesale[connection.vendor]):
            refused(partial(sql, statement))


def test_nothing_can_be_added_to_an_approved_order_a_closed_month_or_a_revision(settled):
    for label in ("tariffs.Charge", "deferrals.LedgerEntry", "filings.Document"):
        row = apps.get_model(label).objects.order_by("pk").first()
        row.pk, row.name = None, "extra.pdf"
        refused(row.save)


def test_every_table_of_history_is_guarded(db):
    guarded = {trigger.table for trigger in freezing.declared(connection.vendor)}
    histories = {
        m.history.model._meta.db_table
        for m in apps.get_models()
        if hasattr(m, "history") and hasattr(m.history, "model")
    }
    assert len(histories) > 30
    assert histories <= guarded


def test_the_admin_refuses_even_a_superuser(settled, admin_client):
    before = repr(area_data(settled))
    entry = settled.accounts.get(code="costs").entries.first()
    for record in (settled.orders.get(docket="N-2"), settled.filings.get(), entry):
        assert admin_client.post(admin_url(record), {"title": "Other"}).status_code == 403
        assert admin_client.post(admin_url(record, "delete"), {"post": "yes"}).status_code == 403
        selected = {"action": "delete_selected", "_selected_action": record.pk, "post": "yes"}
        assert admin_client.post(admin_url(type(record), "changelist"), selected).status_code != 302
        revert = f"{admin_url(record, 'history')}{record.history.last().pk}/"
        assert admin_client.post(revert).status_code == 405
    assert repr(area_data(settled)) == before


def test_a_class_that_only_an_approved_term_names_is_kept_too(db, admin_client):
    draft = northfield().change("area.toml", "[classes]", '[classes]\nT = { name = "Terms only" }')
    load(folder=draft.add("terms.csv", "N-1,T,own,Own,after,Text.").read())
    named = RateClass.objects.filter(code="T")
    assert admin_client.post(admin_url(named.get(), "delete"), {"post": "yes"}).status_code == 403
    refused(partial(named.update, code="U"))
