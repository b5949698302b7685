from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST, require_safe

from apps.core.admin.pages import refusals, staff
from apps.core.history.changes import Change, changes_in, histories_under
from apps.filings.models import Filing
from apps.filings.services.undoing import undo_save
from apps.tariffs.models import Area
from apps.workbench.pages import filing_page, standing_of


@require_safe
def history(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    filing = standing.filing
    own = histories_under(Filing, filing.history.all())
    shared = histories_under(Area, filing.area.history.all(), skip=[Filing])
    return filing_page(
        request,
        standing,
        "history",
        revisions=filing.revisions.select_related("filed_by"),
        reviews=filing.reviews.select_related("submitted_by", "reviewer"),
        changes={
            "Changes to this filing": _by_save(changes_in(own)),
            f"Changes to what {filing.area}’s filings share": _by_save(
                changes_in(shared, limit=60)
            ),
        },
    )


@require_POST
def undo(request: HttpRequest, docket: str) -> HttpResponse:
    user, filing = staff(request, "filings.change_filing"), standing_of(request, docket).filing
    with refusals(request):
        undo_save(filing=filing, save=request.POST.get("save", "")[:32], user=user)
        messages.success(request, "The change is undone.")
    return redirect("workbench:history", docket)


def _by_save(changes: list[Change]) -> list[list[Change]]:
    """Each save's changes together, in the place of its latest."""
    saves: dict[object, list[Change]] = {}
    for at, change in enumerate(changes):
        saves.setdefault(change.save or at, []).append(change)
    return list(saves.values())
