"""The consolidated tariff on any date, rendered by a worker when it is first asked for."""

from datetime import date

from django.db import transaction

from apps.core import files
from apps.core.jobs import queue
from apps.core.models import Job, Rendering
from apps.documents.catalogue import content_key
from apps.documents.package.rate_schedules import tariff_html
from apps.documents.parts.pdf import to_pdf
from apps.ratemaking.tariff.listing import as_known
from apps.tariffs.models import Area
from apps.tariffs.selectors import approved_data


def _html(area: Area, on: date, as_of: date | None, *, billed: bool) -> str:
    return tariff_html(as_known(approved_data(area), on, as_of, billed=billed), on)


def request_book(
    *, area: Area, on: date, as_of: date | None = None, billed: bool = False
) -> Rendering | Job | None:
    """The book, the job that is making it, or None if no rates are in force.

    Dates with the same tariff share one book, so visitors can cause only so much rendering.
    """
    if not (html := _html(area, on, as_of, billed=billed)):
        return None
    key = content_key(".pdf", html)
    if found := Rendering.objects.filter(key=key).first():
        return found
    with transaction.atomic():
        area.lock()
        job = Job.objects.filter(subject=f"book:{key}").first()
        if job and (job.is_active or job.failed_recently):
            return job
        title = f"Render {area}’s tariff on {on}"
        return queue.enqueue(
            task="tariffs.render",
            subject=f"book:{key}",
            title=title,
            user=None,
            area_id=area.pk,
            on=str(on),
            as_of=str(as_of or ""),
            billed=billed,
        )


def render_book(
    attempt: queue.Attempt, *, area_id: int, on: str, as_of: str = "", billed: bool = False
) -> None:
    known = date.fromisoformat(as_of) if as_of else None
    html = _html(Area.objects.get(pk=area_id), date.fromisoformat(on), known, billed=billed)
    files.rendered(content_key(".pdf", html), "tariff.pdf", lambda: to_pdf(html))
    with attempt.finishing():
        pass
