"""The jobs on one subject, shown as one bar."""

from django.http import Http404, HttpRequest, JsonResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from apps.core.admin.pages import staff
from apps.core.jobs.queue import latest_tries
from apps.core.models import Job
from apps.determinants.models import Extract
from apps.filings.models import Rebill

_PERMISSIONS = {"extract": "determinants.view_extract", "rebill": "filings.view_rebill"}


class Work:
    def __init__(self, subject: str) -> None:
        self.subject, self._jobs = subject, latest_tries(subject)

    @property
    def url(self) -> str:
        return reverse("workbench:work", args=self.subject.split(":"))

    @property
    def failed(self) -> Job | None:
        return next((job for job in self._jobs if job.status == Job.Status.FAILED), None)

    @property
    def active(self) -> dict[str, object] | None:
        if self.failed or not (jobs := [job for job in self._jobs if job.is_active]):
            return None
        percent = sum(job.percent for job in self._jobs) // len(self._jobs)
        return {"title": jobs[0].title, "percent": percent, "step": jobs[0].state}


def work_on(record: Extract | Rebill) -> Work:
    """The record is then read again, so that it has the results of a job that has just ended."""
    work = Work(record.subject)
    try:
        record.refresh_from_db()
    except record.DoesNotExist:
        raise Http404 from None
    return work


@require_safe
def progress(request: HttpRequest, kind: str, pk: int) -> JsonResponse:
    if kind not in _PERMISSIONS:
        raise Http404
    staff(request, _PERMISSIONS[kind])
    active = Work(f"{kind}:{pk}").active
    return JsonResponse({"work": active} if active else {})
