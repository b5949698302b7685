"""Putting an order in force, and putting right one that was recorded wrongly."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods

from apps.core.admin.pages import refusals, return_url, staff, staff_page
from apps.core.codec import digest_of
from apps.core.models import Preferences
from apps.documents.pages.corrections import what_changed
from apps.filings import outlook
from apps.filings.models import Filing
from apps.filings.services import consents, corrections
from apps.ratemaking.graph.display import listed
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records import tariff
from apps.tariffs.models import ConsentRequest, Correction, Order
from apps.tariffs.services import LateDecisionError
from apps.workbench.consequences import consequences, require_seen
from apps.workbench.decision_forms import CorrectionForm, InForceForm
from apps.workbench.pages import staff_with_any

_MAY_ASK = "tariffs.change_order", "filings.approve_filing"


def _shown(order: Order, becomes: tariff.Order | None) -> dict[str, Any]:
    try:
        return {"outlook": consequences(outlook.of_order(order.area, order.docket, becomes))}
    except CaseError as error:
        return {"outlook": {"seen": ""}, "problem": str(error)}


def _shown_whole(order: Order, becomes: tariff.Order) -> dict[str, Any]:
    """`seen` also changes with what the page only links to, such as the order's terms."""
    shown = _shown(order, becomes)
    shown["outlook"]["seen"] = digest_of([shown["outlook"]["seen"], order.current_digest()])
    return shown


def _unpriced(order: tariff.Order) -> str:
    return listed([each.path for each in order.charges if each.rate is None and not each.priced_as])


@require_http_methods(["GET", "POST"])
def in_force(request: HttpRequest, pk: int) -> HttpResponse:
    user, order = staff(request, "tariffs.change_order"), get_object_or_404(Order, pk=pk)
    if order.locked:
        return redirect(order.staff_url)
    if (earlier := order.last_request) and earlier.is_waiting:
        return redirect(earlier.staff_url)
    record = replace(order.to_record(), status="final")
    form = InForceForm(request.POST or None, initial={"status": request.GET.get("status")})
    if not (unpriced := _unpriced(record)):
        del form.fields["unpriced"]
    is_late = "implemented" in request.POST
    if form.is_valid():
        said = form.cleaned_data
        with refusals(form), transaction.atomic():
            order.lock_and_reload()
            now = _shown_whole(order, replace(order.to_record(), status="final"))
            require_seen(said["seen"], now["outlook"])
            try:
                asked = consents.ask(
                    order=order,
                    status=said["status"],
                    implemented=said["implemented"],
                    reissued=said["reissued"],
                    user=user,
                )
            except LateDecisionError:
                is_late = True
                raise
            if not asked.outcome:
                return redirect(asked.staff_url)
            messages.success(request, f"{order} is in force.")
            return redirect(return_url(request, order.staff_url))
    context: dict[str, Any] = _shown_whole(order, record) | {
        "unpriced": unpriced,
        "order": order,
        "area": order.area,
        "needs_consent": not Preferences.current().self_review,
    }
    form.show(seen=context["outlook"]["seen"], is_late=is_late)
    return staff_page(request, "in_force", f"Put {order} in force", form=form, **context)


@require_http_methods(["GET", "POST"])
def consent(request: HttpRequest, pk: int) -> HttpResponse:
    user, asked = staff(request, "tariffs.view_order"), get_object_or_404(ConsentRequest, pk=pk)
    if request.method == "POST":
        with refusals(request), transaction.atomic():
            if request.POST.get("action") == "decline":
                consents.decline(asked=asked, user=staff_with_any(request, *_MAY_ASK))
            else:
                staff(request, "filings.approve_filing")
                consents.require_waiting(asked)
                now = _shown(asked.order, asked.becomes)
                require_seen(request.POST.get("seen", ""), now["outlook"])
                consents.consent(asked=asked, user=user)
        return redirect(request.path)
    becomes, is_waiting = asked.becomes, asked.is_waiting
    return staff_page(
        request,
        "consent",
        str(asked),
        asked=asked,
        order=asked.order,
        area=asked.order.area,
        becomes=becomes,
        is_waiting=is_waiting,
        unpriced=_unpriced(becomes),
        refusal=_refusal(asked, user),
        may_decline=any(map(user.has_perm, _MAY_ASK)),
        **(_shown(asked.order, becomes) if is_waiting else {}),
    )


def _refusal(asked: ConsentRequest | Correction, user: User) -> str:
    if not user.has_perm("filings.approve_filing"):
        return "A reviewer has to consent to it."
    return consents.cannot_consent(asked, user)


@require_http_methods(["GET", "POST"])
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    user, order = staff_with_any(request, *_MAY_ASK), get_object_or_404(Order, pk=pk)
    if standing := order.corrections.exclude(outcome="declined").first():
        return redirect(standing.staff_url)
    form = CorrectionForm(request.POST or None, order=order.to_record())
    if form.is_valid():
        replacement = None if request.POST.get("action") == "rescind" else form.replacement
        with refusals(form):
            asked = corrections.ask(
                order=order,
                replacement=replacement,
                user=user,
                **{n: form.cleaned_data[n] for n in ("reason", "was_billed", "billed_until")},
            )
            return redirect(asked.staff_url)
    return staff_page(
        request,
        "correct",
        f"Correct or rescind {order}",
        form=form,
        order=order,
        area=order.area,
        has_filing=Filing.objects.filter(order=order).exists(),
    )


@require_http_methods(["GET", "POST"])
def correction(request: HttpRequest, pk: int) -> HttpResponse:
    user, found = staff(request, "tariffs.view_order"), get_object_or_404(Correction, pk=pk)
    order, becomes = found.order, found.replacement
    if request.method == "POST":
        with refusals(request), transaction.atomic():
            order.lock()
            if request.POST.get("action") == "decline":
                corrections.decline(correction=found, user=staff_with_any(request, *_MAY_ASK))
            else:
                staff(request, "filings.approve_filing")
                if order.is_current:
                    require_seen(request.POST.get("seen", ""), _shown(order, becomes)["outlook"])
                corrections.consent(correction=found, user=user)
        return redirect(request.path)
    return staff_page(
        request,
        "correction",
        str(found),
        correction=found,
        area=order.area,
        filing=Filing.objects.filter(order=order).first(),
        changes=list(what_changed(order.to_record(), becomes)) if becomes else [],
        refusal=_refusal(found, user),
        may_decline=any(map(user.has_perm, _MAY_ASK)),
        **({} if found.outcome else _shown(order, becomes)),
    )
