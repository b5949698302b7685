"""The bill calculator."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from apps.determinants.selectors import with_quantities
from apps.filings.models import Revision
from apps.filings.public import pending_cases, public_areas, public_filings
from apps.portal.estimates import worked
from apps.portal.forms import CalculatorForm
from apps.portal.pricing import pricing
from apps.ratemaking.billing.request import BillError
from apps.ratemaking.cases.case import Case
from apps.ratemaking.records.area import AreaData
from apps.tariffs.selectors import approved_data

_FIELDS = {"class": "rate_class", "volume": "volume", "quantities": "demand"}


def _classes(data: AreaData, pending: Iterable[Case]) -> dict[str, str]:
    """Those with approved rates, and those that a filing before the regulator would create."""
    priced = {c.rate_class for order in data.orders for c in order.charges if c.basis != "event"}
    classes = {each.code: each.title for each in data.classes if each.code in priced}
    for case in pending:
        for charge in (each for each in case.filing.charges if each.basis != "event"):
            classes.setdefault(charge.rate_class, case.data.rate_class(charge.rate_class).title)
    return classes


def _coming(filings: Iterable[Any], today: date) -> str:
    """The docket of the latest that is before the regulator, with rates still to be billed."""
    for each in filings:
        if (
            each.public_status == "filed"
            and (each.public_implemented or each.public_effective) > today
        ):
            return str(each.docket)
    return ""


@require_safe
def calculator(request: HttpRequest, area: str) -> HttpResponse:
    found, today = get_object_or_404(public_areas(), code=area), timezone.localdate()
    data = with_quantities(approved_data(found), found)
    filings: Any = (
        public_filings().prefetch_related(None).filter(area=found).exclude(status="withdrawn")
    )
    titles = {each.docket: f"{each.docket}: {each.public_title}" for each in filings}
    classes, is_asked = _classes(data, pending_cases(found)), "volume" in request.GET
    given = {
        "rate_class": next(iter(classes), ""),
        "period": str(today.month),
        # A bill's address with no filing means the approved rates, whatever is filed later.
        "filing": "" if is_asked else _coming(filings, today),
        **request.GET.dict(),
    }
    code, docket = (str(given[name]) for name in ("rate_class", "filing"))
    revision = Revision.objects.filter(filing__docket=docket).first() if docket in titles else None
    rates = pricing(data, code, revision, today)
    form = CalculatorForm(
        given if is_asked else None,
        initial=given,
        unit=data.area.unit,
        classes=classes,
        filings=titles,
        charges=rates.charges,
        defaults=rates.defaults,
    )
    context = {"area": found, "form": form, "docket": rates.docket}
    if form.is_valid():
        try:
            context |= worked(data, rates, form.cleaned_data)
        except BillError as error:
            name = _FIELDS.get(error.field)
            form.add_error(name if name in form.fields else None, str(error))
        context["lacks_demand"] = "demand" in form.fields and not form.cleaned_data.get("demand")
    return render(request, "portal/calculator.html", context)
