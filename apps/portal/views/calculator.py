"""What a month's or a year's gas costs, today or under a filing."""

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
from apps.portal.forms import CalculatorForm
from apps.ratemaking.billing.estimate import estimate, spread
from apps.ratemaking.billing.feed import typical_year
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.cases.case import Case
from apps.ratemaking.cases.rebilling import rate_change
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.tariff.fold import tariff_on
from apps.tariffs.selectors import approved_data


def _classes(data: AreaData, pending: Iterable[Case]) -> dict[str, str]:
    """Those with approved rates, and those that a filing before the regulator would create."""
    priced = {c.rate_class for order in data.orders for c in order.charges if c.basis != "event"}
    classes = {each.code: each.title for each in data.classes if each.code in priced}
    for case in pending:
        for charge in (each for each in case.filing.charges if each.basis != "event"):
            classes.setdefault(charge.rate_class, case.data.rate_class(charge.rate_class).title)
    return classes


def _worked(data: AreaData, asked: dict[str, Any], today: date) -> dict[str, Any]:
    code, month = asked["rate_class"], asked["period"]
    profile, caution = typical_year(data, code), ""
    if revision := Revision.objects.filter(filing__docket=asked["filing"]).first():
        data, change = revision.run.case.data, rate_change(revision.run.case, revision.run.result)
        tariffs, caution = [change.before, change.after], change.other_orders_note([code])
        columns = [f"Before {long_date(revision.effective)}", "As filed", "Change"]
        if not change.has_rates(code, "before"):  # the filing creates the class
            tariffs, columns = tariffs[1:], ["As filed"]
    else:
        tariffs, columns = [tariff_on(data.classes, data.orders, today)], ["At today’s rates"]
    if not all(tariff.of_class(code) for tariff in tariffs):
        raise BillError("class", "This class has no rates to compare on those dates.")
    # The form offers every class's options, and one that this class lacks means nothing to it.
    known = set.intersection(
        *({k for c in t.of_class(code) for k in c.conditions} for t in tariffs)
    )
    known |= set(data.rate_class(code).defaults)
    options = {key: value for key in known if (value := asked.get(f"option_{key}"))}
    customer = BillRequest(
        rate_class=code,
        start=today,
        end=today,
        volume=asked["volume"],
        options=options | ({"supply": "direct"} if asked["direct"] else {}),
        quantities={"demand": asked["demand"]} if asked["demand"] else {},
    )
    volumes = {month: asked["volume"]} if month else spread(asked["volume"], profile)
    found = estimate(data, customer, volumes, tariffs)
    shape = "like a typical customer’s" if profile else "evenly"
    return {
        "columns": columns,
        "caution": caution,
        "lines": [
            (line.label, [dollars(a) for a in line.amounts]) for line in (*found.lines, found.total)
        ],
        "notes": [
            *([] if month else [f"The year’s gas is spread over the months {shape}."]),
            *found.notes,
        ],
    }


@require_safe
def calculator(request: HttpRequest, area: str) -> HttpResponse:
    found = get_object_or_404(public_areas(), code=area)
    data = with_quantities(approved_data(found), found)
    filings: Any = (
        public_filings().prefetch_related(None).filter(area=found).exclude(status="withdrawn")
    )
    form = CalculatorForm(
        request.GET or None,
        data=data,
        classes=_classes(data, pending_cases(found)),
        filings={each.docket: f"{each.docket}: {each.public_title}" for each in filings},
        initial={"filing": next((f.docket for f in filings if f.public_status == "filed"), "")},
    )
    context = {"area": found, "form": form}
    if form.is_valid():
        try:
            context |= _worked(data, form.cleaned_data, timezone.localdate())
        except BillError as error:
            form.add_error(None, str(error))
    return render(request, "portal/calculator.html", context)
