"""A filing's inputs as a list, each with the form that edits it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Model, Q
from django.urls import reverse
from django.utils.http import urlencode

from apps.filings import models
from apps.filings.models.filing import OPEN
from apps.filings.selectors import area_data
from apps.ratemaking.cases.next_filing import not_taken
from apps.ratemaking.dates import Month, long_date
from apps.ratemaking.graph.display import counted, sentence_case
from apps.ratemaking.ledgers.outstanding import OpenResidual
from apps.ratemaking.methods import METHODS
from apps.ratemaking.records.filing import BASE_RATE_KINDS
from apps.workbench.grids.shapes import STUDY_TABLES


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
        counted(filing.terms.count(), "term"),
    )
    charges = f"{url}#charges-group" if filing.locked else filing.grid_url
    yield Item("Stated charges", stated[0], charges)
    yield Item("Stated terms", stated[1], f"{url}#terms-group")

    for name in (*(method.name for method in METHODS), "attachments"):
        model, parts = filing.part(name), filing.parts(name)
        title, is_single = sentence_case(model._meta.verbose_name), model.filing.field.one_to_one
        for part in parts:
            yield Item(title if is_single else f"{title}: {part}", part.summary, admin_url(part))
        is_rival = name in BASE_RATE_KINDS and any(map(filing.parts, BASE_RATE_KINDS))
        if not (is_single and parts) and not is_rival:
            yield Item(title, "", admin_url(model, "add", filing=filing.pk), exists=False)

    if printed := filing.printed.count():
        url = admin_url(models.PrintedFigure, "changelist", filing__id__exact=filing.pk)
        yield Item("Printed figures", f"{counted(printed, 'figure')} to tie out against", url)
    add = admin_url(models.PrintedFigure, "add", filing=filing.pk)
    yield Item("Printed figure", "", add, exists=False)


def area_inputs(filing: models.Filing) -> Iterator[Item]:
    area = filing.area
    if filing.determinants:
        yield Item("Billing determinants", filing.determinants.name, filing.determinants.grid_url)
    for profile in dict.fromkeys(each.profile for each in filing.bills.all() if each.profile):
        yield Item("Typical profile", profile.name, profile.grid_url)
    for study in (each.study for each in filing.parts("cost_of_service")):
        for table, shape in STUDY_TABLES.items():
            count = counted(getattr(study, table).count(), "weight" if shape.across else "row")
            url = reverse("workbench:study_grid", args=[study.pk, table])
            yield Item(shape.title, f"{count} in the study {study}", url)
    for name, rows, noun, grid in (
        ("Orders", area.orders, "order", ""),
        ("Deferral accounts", area.accounts, "account", ""),
        ("Prescribed interest", area.interest_rates, "rate", "interest"),
        ("Gas purchases", area.purchases, "purchase", "purchases"),
        ("Throughput", area.throughput, "month", "throughput"),
    ):
        url = admin_url(rows.model, "changelist", area__id__exact=area.pk)
        if grid:
            url = reverse("workbench:area_grid", args=[area.code, grid])
        yield Item(name, counted(rows.count(), noun), url)
    url = reverse("workbench:extracts", args=[area.code])
    yield Item("Usage extracts", counted(area.extracts.count(), "extract"), url)


def offers(filing: models.Filing) -> Iterator[Item]:
    """Each open balance that the draft could take, with its key and a rider's form for it."""
    area = filing.area
    others = area.filings.filter(
        Q(status="filed") | Q(status__in=OPEN, filed__isnull=False) | Q(pk=filing.pk)
    )
    data = area_data(area, others)
    own = next(each for each in data.filings if each.docket == filing.docket)
    for each in not_taken(data, own, *data.filings):
        fields: dict[str, object]
        if isinstance(each, OpenResidual):
            name, label = f"residual/{each.name}", f"Residual of {each.title}"
            code = f"{each.name.rpartition('/')[2][:50]}_residual"
            fields = {"source": "residual", "residual_of": each.name}
        else:
            name, label = (
                f"vintage/{each.account.code}/{each.year}",
                f"{each.account.name}, {each.year}",
            )
            code = f"{each.account.code[:50]}_{each.year}_{filing.effective.year}"
            fields = {
                "source": "account",
                "account": area.accounts.get(code=each.account.code).pk,
                "vintages": each.year,
            }
            fields["interest_through"] = Month.of(filing.effective) + -1
        yield Item(
            sentence_case(str(each)),
            name,
            admin_url(
                filing.part("riders"), "add", filing=filing.pk, code=code, label=label, **fields
            ),
        )
