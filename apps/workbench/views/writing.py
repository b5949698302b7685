"""Editing the application's sections, the schedules' terms, and the labels of what prints."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import wraps
from typing import Any

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from apps.core.admin.pages import refusals, staff
from apps.core.errors import RefusedError
from apps.documents.parts.blocks import prose
from apps.filings.selectors import Standing, passages_of
from apps.filings.services import review, writing
from apps.ratemaking.cases.labels import label_keys
from apps.ratemaking.methods.wording import Topic
from apps.ratemaking.records.tariff import Term
from apps.ratemaking.tariff.fold import as_latest, tariff_on
from apps.ratemaking.tariff.going_on import proposed_order
from apps.ratemaking.tariff.placeholders import area_names, filing_names
from apps.tariffs.services import save_labels
from apps.workbench.forms import LabelsForm, WritingForm
from apps.workbench.pages import filing_page, standing_of, way_back


def _terms(standing: Standing) -> list[Term]:
    """The terms as they will stand, each with the classes that it still covers."""
    data, filing = standing.case.data, standing.case.filing
    charges = standing.run.result.charges if standing.run else filing.charges
    own = as_latest(proposed_order(data, filing, charges))
    by_class = tariff_on(data.classes, [*data.orders, own], filing.effective).terms
    terms = dict.fromkeys(term for each in by_class.values() for term in each)
    return [replace(t, classes=tuple(c for c in t.classes if t in by_class[c])) for t in terms]


def writing_context(standing: Standing) -> dict[str, Any]:
    reworded = {passage.code for passage in standing.case.filing.narrative}
    return {"passages": passages_of(standing), "reworded": reworded, "terms": _terms(standing)}


def _in_a_transaction_if_posted(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def wrapped(request: HttpRequest, **arguments: str) -> HttpResponse:
        with transaction.atomic() if request.method == "POST" else nullcontext():
            return view(request, **arguments)

    return wrapped


def _locked_for_post(request: HttpRequest, docket: str) -> Standing:
    """So that a post is merged with what is stored when it is saved. Call it in a transaction."""
    if request.method == "POST":
        standing_of(request, docket).filing.lock()
    return standing_of(request, docket)


def _edit(
    request: HttpRequest,
    standing: Standing,
    form: WritingForm,
    actions: dict[str, Callable[[], None]],
    **context: Any,
) -> HttpResponse:
    user, action = staff(request, "filings.change_filing"), request.POST.get("action", "")
    filing = standing.filing
    back = way_back(request) or reverse("workbench:documents", args=[filing.docket])
    is_unseen = action == "remove" and form.is_overtaken
    if action in actions and (action == "remove" or form.is_valid()):
        with refusals(request):
            if is_unseen:
                raise RefusedError(
                    "Someone else has changed this wording, so it was not discarded. "
                    "Their change is now shown."
                )
            with transaction.atomic():
                actions[action]()
                review.follow_change(record=filing, user=user)
            return redirect(back)
    form.is_valid()
    return filing_page(
        request,
        standing,
        "writing",
        form=form,
        is_form=True,
        back=back,
        blocks=list(prose(form.preview)),
        **context,
    )


@require_http_methods(["GET", "POST"])
@_in_a_transaction_if_posted
def section(request: HttpRequest, docket: str, code: str = "") -> HttpResponse:
    standing = _locked_for_post(request, docket)
    # Evidence that the application no longer prints can still be opened, to move or remove it.
    written = {p.code: Topic(p.code, p.heading, p.text) for p in standing.case.filing.narrative}
    printed = {passage.code: passage for passage in passages_of(standing)}
    passages = written | printed if printed else {}
    if standing.run is None or (code and code not in passages):
        raise Http404("The filing has no such section. Recompute it first.")
    figures, filing = standing.run.result.figures, standing.filing
    names = filing_names(standing.case.data.area, standing.case.filing)
    initial = {"heading": passages[code].heading, "text": passages[code].text} if code else {}
    form = WritingForm(request.POST or None, initial=initial, figures=figures, names=names)
    actions: dict[str, Callable[[], None]] = {
        "save": lambda: writing.save_passage(
            filing=filing, code=code, taken=list(passages), **form.cleaned_data
        ),
        "remove": lambda: writing.remove_passage(filing=filing, code=code),
    }
    is_own = filing.narrative.filter(code=code).exists()
    return _edit(
        request,
        standing,
        form,
        actions,
        what="Section of the application",
        names=names,
        is_own=is_own,
        prompt=passages[code].prompt if code else "",
    )


@require_http_methods(["GET", "POST"])
@_in_a_transaction_if_posted
def term(request: HttpRequest, docket: str, rate_class: str, code: str) -> HttpResponse:
    standing = _locked_for_post(request, docket)
    found = next((t for t in _terms(standing) if t.code == code and rate_class in t.classes), None)
    if found is None or standing.run is None:
        raise Http404("The filing has no such term.")
    rates = {key: f for key, f in standing.run.result.figures.items() if key.startswith("rate/")}
    names, initial = (
        area_names(standing.case.data.area),
        {"heading": found.heading, "text": found.text},
    )
    form = WritingForm(request.POST or None, initial=initial, figures=rates, names=names)

    def save() -> None:
        writing.state_term(filing=standing.filing, term=replace(found, **form.cleaned_data))

    what = f"Term of class {', '.join(found.classes)}"
    return _edit(request, standing, form, {"save": save}, what=what, names=names, is_term=True)


@require_http_methods(["GET", "POST"])
@_in_a_transaction_if_posted
def labels(request: HttpRequest, docket: str) -> HttpResponse:
    standing, user = _locked_for_post(request, docket), staff(request, "filings.change_filing")
    area = standing.filing.area
    form = LabelsForm(request.POST or None, keys=label_keys(standing.case.data), labels=area.labels)
    if form.is_valid():
        with refusals(request):
            with transaction.atomic():
                save_labels(area=area, labels=form.cleaned_data)
                review.follow_change(record=area, user=user)
            return redirect("workbench:documents", docket)
    return filing_page(request, standing, "labels", form=form, is_form=True)
