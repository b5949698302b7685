"""From an input that the engine names to the form where it is entered."""

from datetime import datetime
from typing import Any, cast
from urllib.parse import urlsplit

from django.db.models import Model, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.http import urlencode

from apps.core.history.changes import last_set, who_made
from apps.deferrals import models as deferrals
from apps.filings.models import Filing, PrintedFigure
from apps.ratemaking.methods import METHODS
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.study import STUDY_TABLES
from apps.tariffs.models import Area, Order
from apps.workbench.inputs import admin_url

# Each table's list, and the lookup by which that is filtered to an area, if it can be.
_LISTS: dict[str, tuple[type[Model], str]] = {
    "ledger": (deferrals.LedgerEntry, "account__area"),
    "recoveries": (deferrals.Recovery, "order__area"),
    "billed": (deferrals.Recovery, "order__area"),
    "charges": (Order, "area"),
    "printed": (PrintedFigure, ""),
}
_ROWS = {table: f"#{table}-group" for table in ("charges", "terms", "variances")}


def form_url(area: Area, ref: Ref) -> str:
    """Falls back on the table's list where the record has since gone, or never was."""
    if ref.table == "filing" and ref.key[1:2] == ("narrative",) and len(ref.key) == 3:
        return reverse("workbench:passage", args=[ref.key[0], ref.key[2]])
    if ref.table == "filing" and ref.key[1:] == ("labels",):
        return reverse("workbench:labels", args=ref.key[:1])
    if ref == Ref("area", field="gas_price"):
        return reverse("workbench:gas_setup", args=[area.code])
    if ref.table in ("interest", "purchases", "throughput"):
        return reverse("workbench:area_grid", args=[area.code, ref.table])
    if (ref.table, ref.field) == ("filing", "determinants") and not area.determinant_sets.exists():
        return reverse("workbench:new_grid", args=[area.code, "determinants"])
    record: Any = record_at(area, ref)
    if record is None:
        return _new_entry_url(area, ref) or _list_url(area, ref.table)
    if ref.table in STUDY_TABLES:
        return reverse("workbench:study_grid", args=[record.pk, ref.table])
    if ref.table in ("determinants", "profiles"):
        return str(record.grid_url)
    if ref.table == "filing" and ref.key[2:3] == ("classes",):
        return f"{admin_url(record)}#rules-group"
    if ref.table == "claims":
        return str(record.staff_url)
    return admin_url(record) + _ROWS.get(ref.table, f"#id_{ref.field}" if ref.field else "")


def _new_entry_url(area: Area, ref: Ref) -> str:
    """The form for an `entry_to_add`, preset to its account, vintage and month."""
    match ref.table, ref.key:
        case "ledger", (code, vintage, month) if account := area.accounts.filter(code=code).first():
            preset = {"account": account.pk, "vintage": vintage, "month": month}
            return admin_url(deferrals.LedgerEntry, "add", **preset)
    return ""


def _list_url(area: Area, table: str) -> str:
    model, lookup = _LISTS.get(table, (Filing, "area"))
    return admin_url(model, "changelist", **({f"{lookup}__id__exact": area.pk} if lookup else {}))


def with_query(url: str, **more: Any) -> str:
    parts = urlsplit(url)
    query = "&".join(filter(None, [parts.query, urlencode(more, doseq=True)]))
    return parts._replace(query=query).geturl()


def record_at(area: Area, ref: Ref) -> Model | None:
    """The record whose form holds the input."""
    found: QuerySet[Any]
    match ref.table, ref.key:
        case "area", ("classes", code, *_):
            found = area.classes.filter(code=code)
        case "area", ("accounts", code, *_):
            found = area.accounts.filter(code=code)
        case "area", ("orders", docket, *_):
            found = area.orders.filter(docket=docket)
        case "area", _:
            return area
        case "filing", (docket, *path):
            filing = area.filings.filter(docket=docket).first()
            return filing and _part_of(filing, path)
        case "charges" | "terms" | "claims", (docket, *_):
            return (
                area.orders.filter(docket=docket).first()
                or area.filings.filter(docket=docket).first()
            )
        case "recoveries" | "billed" | "recovery_entries", (docket, rider, code, *_):
            recoveries = deferrals.Recovery.objects.filter(order__area=area, order__docket=docket)
            found = recoveries.filter(rider=rider, rate_class__code=code)
        case "determinants", (name, *_):
            found = area.determinant_sets.filter(name=name)
        case "costs" | "assets" | "factors", (name, *_):
            found = area.studies.filter(name=name)
        case "profiles", (name, *_):
            found = area.profiles.filter(name=name)
        case "variances" | "closed", (code, *_):
            found = area.accounts.filter(code=code)
        case "interest", (start,):
            found = area.interest_rates.filter(start=start)
        case "ledger", (code, vintage, month, part, amount):
            entries = deferrals.LedgerEntry.objects.filter(account__area=area, account__code=code)
            found = entries.filter(vintage=vintage or None, month=month, part=part, amount=amount)
        case "purchases", (forecast, month, source):
            found = area.purchases.filter(forecast=forecast, month=month, source=source)
        case "throughput", (forecast, month):
            found = area.throughput.filter(forecast=forecast, month=month)
        case "printed", (docket, figure, where, _):
            found = PrintedFigure.objects.filter(filing__docket=docket, figure=figure, where=where)
        case _:
            return None
    record: Model | None = found.first()
    return record


def _row_at(area: Area, ref: Ref) -> Any:
    """The row that holds the input, where its form has many."""
    owner: Any = record_at(area, ref)
    match ref.table:
        case "charges" if owner:
            _, rate_class, code, season, start = ref.key
            rows = owner.charges.filter(rate_class__code=rate_class, code=code, season=season)
            return next((row for row in rows if str(row.start or "") == start), None)
        case "determinants" | "profiles" if owner:
            rows = owner.rows.select_related("rate_class")
        case "variances" | "billed" | "costs" | "assets" | "factors" if owner:
            rows = getattr(owner, ref.table).all()
        case _:
            return owner
    return next((row for row in rows if row.to_record().ref.key == ref.key), None)


def who_entered(area: Area, ref: Ref, by: datetime) -> str:
    """Who gave an input the value that it had at a time, and when."""
    record = _row_at(area, ref)
    if record is None or (version := last_set(record, ref.field, by)) is None:
        return ""
    # A row inside a filing's settings is known only by the form that it is on.
    how = "entered by" if hasattr(version, ref.field) else "on a form last saved by"
    when = date_format(timezone.localtime(version.history_date), "DATETIME_FORMAT")
    return f"{how} {who_made(version)} on {when}"


def _part_of(filing: Filing, path: list[str]) -> Model:
    """A method's settings: its only ones, or those that the path names."""
    for part in filing.parts(path[0]) if path and path[0] in (m.name for m in METHODS) else ():
        if not hasattr(part, part.key_field) or [getattr(part, part.key_field)] == path[1:2]:
            return cast(Model, part)
    return filing
