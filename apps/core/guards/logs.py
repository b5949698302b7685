"""A log line for each request."""

import logging
import re
import time

from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse

from apps.core.guards.middleware import Handler
from apps.core.guards.throttling import address_of

logger = logging.getLogger(__name__)


def log_requests(get_response: Handler) -> Handler:
    if not logger.isEnabledFor(logging.INFO):
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        start, response = time.perf_counter(), get_response(request)
        facts = {
            "method": request.method,
            # A password reset's address is itself a secret.
            "path": re.sub(r"(?<=/password_reset/).+/.+", "...", request.path),
            "status": response.status_code,
            "milliseconds": round((time.perf_counter() - start) * 1000),
            "address": address_of(request),
            # Only if the request has already looked the user up.
            "user": getattr(getattr(request, "_cached_user", None), "username", None) or None,
        }
        logger.info("%(method)s %(path)r %(status)s", facts, extra=facts)
        return response

    return middleware
