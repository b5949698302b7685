"""What every staff page about a filing has: its standing and its tabs."""

from typing import Any

from django.contrib.auth.models import User
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from apps.core.admin.pages import staff, staff_page
from apps.filings.models import Filing
from apps.filings.outlook import outdated_by
from apps.filings.selectors import Standing
from apps.filings.services.review import cannot_review
from apps.ratemaking.result import SECTIONS
from apps.tariffs.models import Correction


def standing_of(request: HttpRequest, docket: str) -> Standing:
    staff(request, "filings.view_filing")
    return Standing(get_object_or_404(Filing.objects.select_related("area"), docket=docket))


def filing_page(
    request: HttpRequest, standing: Standing, template: str, **context: Any
) -> HttpResponse:
    filing, run = standing.filing, standing.run
    present = {schedule.section for schedule in run.result.schedules} if run else set()
    tabs = {
        "Summary": filing.staff_url,
        "Inputs": reverse("workbench:inputs", args=[filing.docket]),
        **(
            {"Decision": reverse("workbench:decision", args=[filing.docket])}
            if filing.decision
            else {}
        ),
        **{
            name: reverse("workbench:section", args=[filing.docket, section])
            for section, name in SECTIONS.items()
            if section in present
        },
        "Every bill": reverse("workbench:rebill", args=[filing.docket]),
        "Checks": reverse("workbench:checks", args=[filing.docket]),
        "Documents": reverse("workbench:documents", args=[filing.docket]),
        **(
            {}
            if filing.locked
            else {"Scenarios": reverse("workbench:scenarios", args=[filing.docket])}
        ),
        "History": reverse("workbench:history", args=[filing.docket]),
    }
    shared = {"standing": standing, "filing": filing, "area": filing.area, "run": run, "tabs": tabs}
    user = staff(request)
    shared["has_revision"] = filing.revisions.exists()
    shared["may_review"] = (
        not filing.locked
        and user.has_perm("filings.review_filing")
        and not cannot_review(standing, user)
    )
    if shared["has_revision"]:
        corrections = Correction.objects.filter(
            order__area=filing.area, order__docket=filing.docket
        )
        shared["corrections"], shared["outdated"] = (
            corrections.exclude(outcome="declined"),
            outdated_by(filing),
        )
    shared["figure_url"] = f"{filing.staff_url}figures/"
    return staff_page(request, template, filing.docket, **shared, **context)


def form_page(
    request: HttpRequest, standing: Standing, form: BaseForm, heading: str, effect: str, button: str
) -> HttpResponse:
    words = {"heading": heading, "effect": effect, "button": button}
    return filing_page(request, standing, "filing_form", form=form, is_form=True, **words)


def staff_with_any(request: HttpRequest, *permissions: str) -> User:
    held = [each for each in permissions if request.user.has_perm(each)]
    return staff(request, *(held or permissions))
