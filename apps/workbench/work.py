"""The jobs on one subject, shown as one bar."""

from dataclasses import dataclass
from functools import cached_property

from django.http import Http404, HttpRequest, JsonResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from apps.core.jobs import latest_tries
from apps.core.models import Job
from apps.core.pages import staff

_PERMISSIONS = {"extract": "determinants.view_extract", "rebill": "filings.view_rebill"}


@dataclass
class Work:
    subject: str

    @cached_property
    def _jobs(self) -> list[Job]:
        return latest_tries(self.subject)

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


@require_safe
def progress(request: HttpRequest, kind: str, pk: int) -> JsonResponse:
    if kind not in _PERMISSIONS:
        raise Http404
    staff(request, _PERMISSIONS[kind])
    active = Work(f"{kind}:{pk}").active
    return JsonResponse({"work": active} if active else {})
