from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from apps.core.admin.pages import staff_page
from apps.filings.models import Filing, Run
from apps.filings.models.filing import UNDECIDED
from apps.tariffs.models import Area, ConsentRequest, Correction
from apps.workbench.attention import Attention


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm("filings.view_filing"):
        return staff_page(request, "home", "Home", has_no_role=True)
    latest = Run.objects.filter(filing=OuterRef("pk"))
    filings = (
        Filing.objects.select_related("area")
        .filter(status__in=UNDECIDED, scenario_of=None)
        .annotate(**{name: Subquery(latest.values(name)[:1]) for name in ("errors", "warnings")})
    )
    areas = {area.code: area for area in Area.objects.all()}
    area = areas.get(request.GET.get("area", "")) or next(iter(areas.values()), None)
    return staff_page(
        request,
        "home",
        "Home",
        filings=filings,
        corrections=Correction.objects.filter(outcome="").select_related("order"),
        consent_requests=ConsentRequest.objects.filter(outcome="", order__sealed=False),
        areas=areas.values(),
        attention=area and Attention(area, timezone.localdate()),
    )
