"""From an input that the engine names to the form where it is entered."""

from typing import Any

from django.db.models import Model, QuerySet

from apps.deferrals import models as deferrals
from apps.filings.models import Filing, PrintedFigure
from apps.ratemaking.problems import Ref
from apps.workbench.inputs import admin_url

_LISTS: dict[str, type[Model]] = {
    "interest": deferrals.InterestRate,
    "ledger": deferrals.LedgerEntry,
    "purchases": deferrals.Purchase,
    "throughput": deferrals.Throughput,
    "printed": PrintedFigure,
}
_TABS = {"charges": "#charges", "terms": "#terms", "variances": "#variances"}


def form_url(filing: Filing, ref: Ref) -> str:
    """Falls back on the table's list, or the filing's form, where the record has since gone."""
    record = record_at(filing, ref)
    if record is None:
        return (
            admin_url(_LISTS[ref.table], "changelist") if ref.table in _LISTS else admin_url(filing)
        )
    return admin_url(record) + _TABS.get(ref.table, f"#id_{ref.field}" if ref.field else "")


def record_at(filing: Filing, ref: Ref) -> Model | None:
    """The record whose form holds the input."""
    area = filing.area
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
        case "filing", (_, "riders", code, *_):
            found = filing.riders.filter(code=code)
        case "filing", (_, "bills", name, *_):
            found = filing.bills.filter(name=name)
        case "filing", (_, section, *_):
            part = getattr(filing, section, None)
            return part if isinstance(part, Model) else filing
        case "charges" | "terms", (docket, *_) if docket != filing.docket:
            found = area.orders.filter(docket=docket)
        case "filing" | "charges" | "terms", _:
            return filing
        case "determinants", (name, *_):
            found = area.determinant_sets.filter(name=name)
        case "profiles", (name, *_):
            found = area.profiles.filter(name=name)
        case "variances", (code, *_):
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
        case "printed", (_, figure, where, _):
            found = filing.printed.filter(figure=figure, where=where)
        case _:
            return None
    record: Model | None = found.first()
    return record
