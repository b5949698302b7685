"""A filing's inputs as a list, each with the form that edits it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Model
from django.urls import reverse
from django.utils.http import urlencode

from apps.filings import models
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import counted, listed, sentence_case
from apps.ratemaking.methods import METHODS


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


def own_inputs(filing: models.Filing) -> Iterator[Item]:
    url = admin_url(filing)
    dates = f"Effective {long_date(filing.effective)}"
    if filing.implemented:
        dates += f", implemented {long_date(filing.implemented)}"
    yield Item("Docket and dates", dates, url)
    stated = (
        counted(filing.charges.count(), "charge"),
        counted(filing.terms.count(), "term").lower(),
    )
    yield Item("Stated charges and terms", listed(stated), f"{url}#charges-group")

    for name in (*(method.name for method in METHODS), "attachments"):
        model, parts = filing.part(name), filing.parts(name)
        title, is_single = sentence_case(model._meta.verbose_name), model.filing.field.one_to_one
        for part in parts:
            yield Item(title if is_single else f"{title}: {part}", part.summary, admin_url(part))
        if not (is_single and parts):
            yield Item(title, "", admin_url(model, "add", filing=filing.pk), exists=False)

    if printed := filing.printed.count():
        url = admin_url(models.PrintedFigure, "changelist", filing__id__exact=filing.pk)
        yield Item("Printed figures", f"{counted(printed, 'figure')} to tie out against", url)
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
        yield Item(name, counted(rows.count(), noun), url)
    url = reverse("workbench:extracts", args=[area.code])
    yield Item("Usage extracts", counted(area.extracts.count(), "extract"), url)
