"""Working through a draft's tasks."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from apps.core.admin.pages import refusals, staff
from apps.filings.services import copies, dismissals
from apps.workbench.pages import form_key, standing_of
from apps.workbench.sources import with_query
from apps.workbench.task_list import Tasks


@require_safe
def next_task(request: HttpRequest, docket: str) -> HttpResponse:
    """The first form that has a task and is not `done`. Evidence is written on the list itself."""
    standing, done = standing_of(request, docket), request.GET.getlist("done")
    tasks = (each for each in Tasks(standing, timezone.localdate()).open if not each.section)
    for task in (each for each in tasks if form_key(each.url) not in done):
        return redirect(with_query(task.url, next=standing.filing.staff_url, done=done))
    return redirect(standing.filing.staff_url)


@require_POST
def act(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.change_filing"), standing_of(request, docket)
    filing, tasks = standing.filing, Tasks(standing, timezone.localdate())
    key, action = request.POST.get("key", ""), request.POST.get("do")
    with refusals(request):
        if action == "true_up":
            copies.add_true_up(filing=filing, user=staff(request, "filings.add_rider"))
        elif action == "set_aside" and key and key in (each.key for each in tasks.open):
            dismissals.set_aside(filing=filing, key=key, user=user)
        elif action == "take_up" and key in (each.key for each in tasks.set_aside):
            dismissals.take_up(filing=filing, key=key)
    return redirect(filing.staff_url)
