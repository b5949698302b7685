"""The frame that every staff page about a filing is in: its standing, its steps and its tabs."""

from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from django.contrib.auth.models import User
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import Resolver404, resolve, reverse
from django.utils.http import urlencode

from apps.core.admin.pages import return_url, staff, staff_page
from apps.core.codec import digest_of
from apps.core.models import Record
from apps.filings.models import Filing
from apps.filings.outlook import outdated_by
from apps.filings.selectors import Standing
from apps.ratemaking.result import SECTIONS
from apps.tariffs.models import Correction
from apps.workbench.steps import actions_for, steps_of

# Each tab's own route, and then the others that are under it.
_TABS = {
    "Summary": ("filing",),
    "Inputs": ("inputs", "scenarios", "copy_study"),
    "Decision": ("decision",),
    "Results": ("results", "section", "figure", "rebill"),
    "Checks": ("checks",),
    "Documents": ("documents", "labels", "add_passage", "passage", "term"),
    "History": ("history", "changes"),
}


def standing_of(request: HttpRequest, docket: str) -> Standing:
    staff(request, "filings.view_filing")
    return Standing(get_object_or_404(Filing.objects.select_related("area"), docket=docket))


def _docket_in(url: str) -> str:
    try:
        match = resolve(unquote(urlsplit(url).path))
    except (Resolver404, ValueError):
        return ""
    return str(match.kwargs.get("docket", "")) if match.namespace == "workbench" else ""


def way_back(request: HttpRequest) -> str:
    """The page that a form was opened from: the one that it is told of, or a filing's."""
    referrer = request.headers.get("Referer", "") if request.method == "GET" else ""
    path = urlsplit(referrer).path if _docket_in(referrer) else ""
    return return_url(request, "" if path == request.path else path)


def filing_behind(request: HttpRequest, record: Record | None) -> Filing | None:
    """The filing that a record is a part of, or that a shared one was opened from."""
    if not request.user.has_perm("filings.view_filing"):
        return None
    owner = record
    while owner and not isinstance(owner, Filing):
        owner = owner.parent
    filings = Filing.objects.select_related("area")
    if owner:  # read again, since a form that was refused has changed its record
        return filings.filter(pk=owner.pk).first()
    found = filings.filter(docket=_docket_in(way_back(request))).first()
    return found if found and (record is None or record.root == found.area) else None


def form_key(url: str) -> str:
    """Tells one form from another, however it was reached."""
    parts = urlsplit(url)
    own = [pair for pair in parse_qsl(parts.query) if pair[0] not in ("next", "done")]
    return digest_of([unquote(parts.path), own])[:8]


def frame_of(request: HttpRequest, standing: Standing, tab: str = "") -> dict[str, Any]:
    filing, match = standing.filing, request.resolver_match
    tabs = {
        name: reverse(f"workbench:{routes[0]}", args=[filing.docket])
        for name, routes in _TABS.items()
        if filing.decision or name != "Decision"
    }
    under = (name for name, routes in _TABS.items() if match and match.url_name in routes)
    done = urlencode(
        {"done": [*request.GET.getlist("done"), form_key(request.get_full_path())]}, doseq=True
    )
    return {
        "standing": standing,
        "filing": filing,
        "area": filing.area,
        "tabs": tabs,
        "tab": tab or next(under, ""),
        "steps": steps_of(filing),
        "figure_url": f"{filing.staff_url}figures/",
        "next_task_url": f"{reverse('workbench:next_task', args=[filing.docket])}?{done}",
    }


def result_tabs(standing: Standing) -> dict[str, str]:
    docket, run = standing.filing.docket, standing.run
    present = {schedule.section for schedule in run.result.schedules} if run else set()
    sections = {
        name: reverse("workbench:section", args=[docket, section])
        for section, name in SECTIONS.items()
        if section in present
    }
    return sections | {"Every bill": reverse("workbench:rebill", args=[docket])}


def filing_page(
    request: HttpRequest, standing: Standing, template: str, **context: Any
) -> HttpResponse:
    filing, shared = standing.filing, frame_of(request, standing) | {"run": standing.run}
    if not context.get("is_form"):
        shared["primary"], shared["actions"] = actions_for(standing, staff(request))
        if filing.revisions.exists():
            own = Correction.objects.filter(order__area=filing.area, order__docket=filing.docket)
            shared |= {
                "corrections": own.exclude(outcome="declined"),
                "outdated": outdated_by(filing),
            }
    return staff_page(request, template, filing.docket, **shared, **context)


def framed_page(
    request: HttpRequest, filing: Filing | None, template: str, title: str, **context: Any
) -> HttpResponse:
    """A form of inputs: inside a filing, if it was opened from one."""
    frame = frame_of(request, Standing(filing), "Inputs") if filing else {}
    return staff_page(request, template, title, **frame, **context)


def form_page(
    request: HttpRequest, standing: Standing, form: BaseForm, heading: str, effect: str, button: str
) -> HttpResponse:
    words = {"heading": heading, "effect": effect, "button": button}
    return filing_page(request, standing, "filing_form", form=form, is_form=True, **words)


def staff_with_any(request: HttpRequest, *permissions: str) -> User:
    held = [each for each in permissions if request.user.has_perm(each)]
    return staff(request, *(held or permissions))
