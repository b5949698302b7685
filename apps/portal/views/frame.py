"""What every page of a filed revision has around it."""

from typing import Any

from django.http import Http404
from django.urls import reverse

from apps.documents.pages.corrections import corrections_of
from apps.filings.models import Revision
from apps.filings.public import public_filings
from apps.filings.public_standing import standing_of
from apps.ratemaking.result import SECTIONS
from apps.tariffs.selectors import approved_data

SUMMARY, RESULTS, TRY, CHANGES = "Summary", "Results", "Try other assumptions", "What changed"


def revision_of(docket: str, number: int | None) -> Revision:
    revisions = Revision.objects.filter(filing__docket__iexact=docket).select_related("run")
    if found := (revisions if number is None else revisions.filter(number=number)).first():
        return found
    raise Http404


def frame(revision: Revision, tab: str) -> dict[str, Any]:
    filing = public_filings().get(pk=revision.filing_id)
    at = filing.docket, revision.number
    standing = standing_of(filing)
    is_latest = revision.number == standing.revision
    home = reverse("portal:revision", args=at)
    present = {each.section for each in revision.run.result.schedules}
    sections = {
        name: reverse("portal:section", args=[*at, key])
        for key, name in SECTIONS.items()
        if key in present
    }
    tabs = {
        SUMMARY: reverse("portal:filing", args=at[:1]) if is_latest else home,
        RESULTS: next(iter(sections.values()), ""),
        TRY: reverse("portal:what_if", args=at),
        CHANGES: reverse("portal:changes", args=at) if revision.number > 1 else "",
    }
    return {
        "filing": filing,
        "standing": standing,
        "revision": revision,
        "decision": standing.decision if is_latest else revision.decision,
        "corrections": corrections_of(approved_data(filing.area), filing.docket),
        "is_latest": is_latest,
        "tab": tab,
        "tabs": {name: url for name, url in tabs.items() if url},
        "sections": sections,
        "figure_url": f"{home}figures/",
    }
