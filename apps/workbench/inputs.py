"""A filing's inputs as a list, each with the form that edits it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Model
from django.urls import reverse
from django.utils.http import urlencode

from apps.filings import models
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import dollars, listed


@dataclass(frozen=True, slots=True)
class Item:
    name: str
    summary: str
    url: str
    exists: bool = True


def admin_url(target: Model | type[Model], view: str = "change", **query: Any) -> str:
    args = [target.pk] if isinstance(target, Model) else []
    url = reverse(f"admin:{target._meta.app_label}_{target._meta.model_name}_{view}", args=args)
    return f"{url}?{urlencode(query)}" if query else url


def _count(number: int, noun: str) -> str:
    return f"{number or 'No'} {noun}{'' if number == 1 else 's'}"


def _price_cap(cap: models.PriceCap) -> str:
    inflation = "from two indexes" if cap.inflation is None else f"{cap.inflation}%"
    rules = _count(cap.rules.count(), "rule").lower()
    return (
        f"Inflation {inflation}, productivity {cap.productivity}%, stretch {cap.stretch}%; {rules}"
    )


_SECTIONS: dict[str, Any] = {
    "price_cap": _price_cap,
    "shared_tax": lambda tax: f"{tax.share}% of the change in tax on {dollars(tax.taxable_income)}",
    "earnings": lambda earnings: f"Approved return on equity {earnings.approved_roe}%",
    "incremental_capital": lambda capital: f"A budget of {dollars(capital.budget)}",
    "gas_supply": lambda supply: f"Opening inventory {supply.opening_inventory:,} m³",
}


def own_inputs(filing: models.Filing) -> Iterator[Item]:
    url = admin_url(filing)
    dates = f"Effective {long_date(filing.effective)}"
    if filing.implemented:
        dates += f", implemented {long_date(filing.implemented)}"
    yield Item("Docket and dates", dates, url)
    stated = _count(filing.charges.count(), "charge"), _count(filing.terms.count(), "term").lower()
    yield Item("Stated charges and terms", listed(stated), f"{url}#charges-group")

    for name, summary in _SECTIONS.items():
        model: Any = models.Filing._meta.get_field(name).related_model
        title = model._meta.verbose_name.capitalize()
        if section := getattr(filing, name, None):
            yield Item(title, summary(section), admin_url(section))
        else:
            yield Item(title, "", admin_url(model, "add", filing=filing.pk), exists=False)

    for claim in filing.z_factors.all():
        yield Item(f"Z-factor: {claim.label}", f"On {long_date(claim.occurred)}", admin_url(claim))
    yield Item(
        "Z-factor claim", "", admin_url(models.ZFactor, "add", filing=filing.pk), exists=False
    )
    for rider in filing.riders.all():
        summary = f"{rider.get_source_display()}, over {rider.months} months"
        yield Item(f"Rider: {rider.label}", summary, admin_url(rider))
    yield Item("Rider", "", admin_url(models.Rider, "add", filing=filing.pk), exists=False)
    for bill in filing.bills.select_related("determinants", "profile"):
        summary = f"Typical customers from {bill.determinants or bill.profile}"
        yield Item(f"Bill comparison: {bill.name}", summary, admin_url(bill))
    add = admin_url(models.BillComparison, "add", filing=filing.pk)
    yield Item("Bill comparison", "", add, exists=False)
    for attachment in filing.attachments.all():
        yield Item(f"Attachment: {attachment.title}", attachment.name, admin_url(attachment))
    yield Item(
        "Attachment", "", admin_url(models.Attachment, "add", filing=filing.pk), exists=False
    )
    if printed := filing.printed.count():
        url = admin_url(models.PrintedFigure, "changelist", filing__id__exact=filing.pk)
        yield Item("Printed figures", f"{_count(printed, 'figure')} to tie out against", url)
    add = admin_url(models.PrintedFigure, "add", filing=filing.pk)
    yield Item("Printed figure", "", add, exists=False)


def area_inputs(filing: models.Filing) -> Iterator[Item]:
    area = filing.area
    back = f"?next={filing.staff_url}"
    if filing.determinants:
        yield Item(
            "Billing determinants", filing.determinants.name, filing.determinants.grid_url + back
        )
    for name, rows, noun, grid in (
        ("Orders", area.orders, "order", ""),
        ("Deferral accounts", area.accounts, "account", ""),
        ("Prescribed interest", area.interest_rates, "rate", "interest"),
        ("Gas purchases", area.purchases, "purchase", "purchases"),
        ("Throughput", area.throughput, "month", "throughput"),
    ):
        url = admin_url(rows.model, "changelist", area__id__exact=area.pk)
        if grid:
            url = reverse("workbench:area_grid", args=[area.code, grid]) + back
        yield Item(name, _count(rows.count(), noun), url)
    url = reverse("workbench:extracts", args=[area.code])
    yield Item("Usage extracts", _count(area.extracts.count(), "extract"), url)
