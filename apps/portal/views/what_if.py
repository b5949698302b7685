"""Trying other assumptions on a filed revision."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from apps.documents.pages.effects import effects
from apps.portal.views.frame import TRY, frame, revision_of
from apps.portal.what_if import page
from apps.portal.what_if.baseline import Baseline, baseline_of
from apps.portal.what_if.trial import Trial, read, tried

MAX_QUERY = 3500  # Gunicorn and common proxies take an address of some 4,000 characters
ASK = "ask"  # names the assumption to offer first
_TRACKERS = "utm_", "fbclid", "gclid", "mc_"  # which mail and social sites add to a shared link


def _query(trial: Trial) -> str:
    return urlencode(trial.texts, safe="/")


def _context(baseline: Baseline, trial: Trial, given: Mapping[str, str]) -> dict[str, Any]:
    groups = page.fields(baseline, trial, given.get(ASK, ""))
    named = (*(name for name in given if name != ASK), *filter(None, [given.get(ASK)]))
    base = "Filed" if baseline.is_as_filed else "Recomputed"
    context = {
        "baseline": baseline,
        "base": base,
        "main": groups.pop(""),
        "groups": groups,
        "trial": trial,
        "unknown": [
            name
            for name in named
            if name not in baseline.assumptions and not name.startswith(_TRACKERS)
        ],
        "effects": (moved := effects(baseline.result, trial.result or baseline.result)),
    }
    if trial.result:
        others = page.other_results(baseline, trial.result, moved)
        context |= {
            "changes": page.changes(baseline, trial),
            "outcome": page.outcome(baseline, moved, others),
            "others": others,
            "sides": (base, "Tried"),
        }
    return context


@csrf_exempt  # a post changes nothing, and the public is given no cookie
@require_http_methods(["GET", "HEAD", "POST"])
def what_if(request: HttpRequest, docket: str, number: int) -> HttpResponse:
    """The form is too large for an address, so it is posted, and answered with the short one."""
    revision = revision_of(docket, number)
    context = frame(revision, TRY)
    if baseline := baseline_of(revision.run):
        is_post = request.method == "POST"
        given = request.POST if is_post else request.GET
        trial = (read if is_post else tried)(baseline, given.dict())
        address = f"{request.path}?{_query(trial)}".removesuffix("?")
        if is_post and len(_query(trial)) <= MAX_QUERY:
            return HttpResponseRedirect(address, status=303)
        context |= _context(baseline, trial, given.dict())
        context |= {"is_too_long": is_post, "link": request.build_absolute_uri(address)}
    response = render(request, "portal/what_if.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response
