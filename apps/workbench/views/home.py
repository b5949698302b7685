from django.http import HttpRequest, HttpResponse

from apps.filings.models import Filing
from apps.workbench.pages import staff_page


def home(request: HttpRequest) -> HttpResponse:
    filings = Filing.objects.select_related("area")
    if not request.user.has_perm("filings.view_filing"):
        filings = filings.none()
    return staff_page(
        request,
        "home",
        "Home",
        open_filings=filings.exclude(status="approved"),
        approved=filings.filter(status="approved")[:5],
    )
