from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from apps.documents.tables import draw
from apps.filings.models import Document, Run
from apps.filings.selectors import Standing, public_filings, published


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    page = Paginator(public_filings(), 50).get_page(request.GET.get("page"))
    disclaimers = dict.fromkeys(each.area.disclaimer for each in page if each.area.disclaimer)
    return render(request, "portal/home.html", {"page": page, "disclaimers": list(disclaimers)})


@require_safe
def filing(request: HttpRequest, docket: str) -> HttpResponse:
    filing = get_object_or_404(public_filings(), docket=docket)
    revisions = list(filing.revisions.all())
    run = Run.objects.defer("inputs").get(pk=revisions[0].run_id)
    summaries = (s for s in run.result.schedules if s.section == "bills" and not s.detail)
    context = {
        "filing": filing,
        "groups": published(filing),
        "pending": Standing(filing).jobs,
        "tables": [draw(schedule, run.result) for schedule in summaries],
    }
    return render(request, "portal/filing.html", context)


@require_safe
def document(request: HttpRequest, docket: str, number: int, name: str) -> FileResponse:
    found = get_object_or_404(
        Document, run__revision__filing__docket=docket, run__revision__number=number, name=name
    )
    return found.download(docket)


@require_safe
def approved_document(request: HttpRequest, docket: str, name: str) -> FileResponse:
    return get_object_or_404(Document, run__decision__filing__docket=docket, name=name).download(
        docket
    )
