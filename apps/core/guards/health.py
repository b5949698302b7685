"""The two probes: whether the site can answer, and whether all of it is working."""

import logging
from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone

from apps.core.files import store
from apps.core.files.names import PROBE
from apps.core.guards.middleware import Handler
from apps.core.jobs.broker import app
from apps.core.models import Job, Pulse

logger = logging.getLogger(__name__)


def _database() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return True


def _storage() -> bool:
    default_storage.delete(store(PROBE, b"ok"))
    return True


def _queue() -> bool:
    with app.connection_for_write() as broker:
        broker.ensure_connection(max_retries=0)
    return True


def _workers() -> bool:
    """A worker has lately taken beat's message from the queue, or is busy with a job."""
    now = timezone.now()
    lately = now - timedelta(seconds=2 * settings.JOB_LEASE_SECONDS)
    busy = Job.objects.filter(status=Job.Status.RUNNING, lease_until__gt=now)
    return Pulse.objects.filter(at__gt=lately).exists() or busy.exists()


def _passes(check: Callable[[], bool]) -> bool:
    try:
        return check()
    except Exception as error:  # whatever is wrong with a part, the probe must still answer
        logger.warning("A probe of the %s failed: %s", check.__name__.strip("_"), error)
        return False


def healthz() -> HttpResponse:
    if _passes(_database):
        return HttpResponse("ok\n", "text/plain")
    return HttpResponse("The database does not answer.\n", "text/plain", status=503)


def readyz() -> HttpResponse:
    checks = {"database": _database, "storage": _storage, "queue": _queue, "workers": _workers}
    parts = {name: _passes(check) for name, check in checks.items()}
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)


PROBES = {"/healthz": healthz, "/readyz": readyz}


def answer_probes(get_response: Handler) -> Handler:
    """Before the checks of host and HTTPS, since a probe comes by address and in plain HTTP."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info not in PROBES or request.method not in ("GET", "HEAD"):
            return get_response(request)
        response = PROBES[request.path_info]()
        response["Cache-Control"] = "no-store"
        return response

    return middleware
