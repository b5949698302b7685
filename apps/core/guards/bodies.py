"""How much of a request's body is taken in before any view has seen the request."""

from collections.abc import Iterable
from importlib import import_module
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.db import DatabaseError, connection
from django.http import parse_cookie

from apps.core.guards.middleware import MAX_BODY
from apps.tables.cells import MAX_LARGE_BYTES

# Each is past the limit that `RefuseLargeBodies` keeps, so that it refuses what is cut off here.
FROM_ANYONE = MAX_BODY + 1_000_000
FROM_STAFF = MAX_LARGE_BYTES + 1_000_000


class Allowance:
    """One request's. Only a body too large for a stranger costs a look at its session."""

    def __init__(self, cookies: str) -> None:
        self._cookies = cookies
        self._limit: int | None = None

    def is_passed_by(self, size: int) -> bool:
        if size > FROM_ANYONE and self._limit is None:
            self._limit = FROM_STAFF if self._is_signed_in() else FROM_ANYONE
        return size > (self._limit or FROM_ANYONE)

    def _is_signed_in(self) -> bool:
        key = parse_cookie(self._cookies).get(settings.SESSION_COOKIE_NAME)
        try:
            return SESSION_KEY in import_module(settings.SESSION_ENGINE).SessionStore(key)
        except DatabaseError:
            return False
        finally:
            connection.close()


def with_lengths(application: WSGIApplication) -> WSGIApplication:
    """Django reads a body only up to its declared length, and a chunked one declares none."""

    def measured(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if "chunked" not in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
            return application(environ, start_response)
        allowance = Allowance(environ.get("HTTP_COOKIE", ""))
        with SpooledTemporaryFile(1 << 20) as body:
            while not allowance.is_passed_by(body.tell()) and (
                piece := environ["wsgi.input"].read(1 << 16)
            ):
                body.write(piece)
            environ |= {"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body}
            body.seek(0)
            return application(environ, start_response)

    return measured
