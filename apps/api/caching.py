"""Answering the rates route from memory, after one small query shows that nothing has changed."""

import re
from collections import OrderedDict
from threading import Lock
from typing import Any

from django.db import Error, connections
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.cache import get_conditional_response

from apps.core.guards.middleware import Handler
from apps.tariffs.models import Edition

MAX_BYTES = 32_000_000

_RATES = re.compile(r"/api/v1/areas/([\w.-]+)/rates/")
_VARIES = "QUERY_STRING", "HTTP_ACCEPT", "HTTP_HOST"

_Answer = tuple[bytes, dict[str, str]]


class _Answers:
    """The least lately used go first."""

    def __init__(self) -> None:
        self._held: OrderedDict[tuple[str, ...], _Answer] = OrderedDict()
        self._size, self._lock = 0, Lock()

    def get(self, key: tuple[str, ...]) -> _Answer | None:
        with self._lock:
            if key in self._held:
                self._held.move_to_end(key)
            return self._held.get(key)

    def put(self, key: tuple[str, ...], answer: _Answer) -> None:
        def size(key: tuple[str, ...], answer: _Answer) -> int:
            return 1000 + sum(map(len, key)) + len(answer[0])

        with self._lock:
            if self._held.setdefault(key, answer) is answer:
                self._size += size(key, answer)
            while self._size > MAX_BYTES:
                self._size -= size(*self._held.popitem(last=False))


def _edition(area: str) -> str | None:
    """This query stands in for Django's own check of the connection, which would be a second."""
    database: Any = connections["default"]
    database.health_check_done = True
    try:
        return Edition.of(area)
    except Error:
        database.close()  # the view will connect afresh, or fail in the API's own shape
        return None


def serve_known_rates(get_response: Handler) -> Handler:
    """The route is the same for everyone, so its whole response is kept, headers and all."""
    answers = _Answers()

    def middleware(request: HttpRequest) -> HttpResponse:
        meta, match = request.META, _RATES.fullmatch(request.path_info)
        edition = _edition(match[1]) if match and request.method == "GET" else None
        if edition is None:
            return get_response(request)
        has_origin, today = "HTTP_ORIGIN" in meta, timezone.localdate()
        key = edition, f"{today}{has_origin}", *(meta.get(name, "") for name in _VARIES)
        if (known := answers.get(key)) is None:
            response = get_response(request)
            if response.status_code == 200:
                answers.put(key, (response.content, dict(response.items())))
            return response
        response = HttpResponse(known[0], headers=known[1])
        if "HTTP_IF_NONE_MATCH" in meta or "HTTP_IF_MATCH" in meta:
            response = (
                get_conditional_response(request, response["ETag"], None, response) or response
            )
            for name in (each for each in known[1] if each.lower().startswith("access-control-")):
                response[name] = known[1][name]
        return response

    return middleware
