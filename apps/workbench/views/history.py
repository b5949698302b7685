from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from apps.core.history.changes import changes_in, histories_under
from apps.filings.models import Filing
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
            "Changes to this filing": changes_in(own),
            f"Changes to what {filing.area}’s filings share": changes_in(shared, limit=40),
        },
    )
