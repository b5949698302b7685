import logging
from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from apps.core.errors import RefusedError

logger = logging.getLogger(__name__)

MAX_BODY = 50_000_000
_PAGE_METHODS = "GET", "HEAD", "POST"
_FORM = 100_000  # what a form adds to the file in it

Handler = Callable[[HttpRequest], HttpResponse]
_View = TypeVar("_View")


def refuse_null_characters(get_response: Handler) -> Handler:
    """No name has one, and PostgreSQL would raise an error rather than look for it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            error = {
                "code": "invalid",
                "field": None,
                "detail": "The address has a null character.",
            }
            return JsonResponse({"errors": [error]}, status=400)
        return get_response(request)

    return middleware


def refuse_other_methods(get_response: Handler) -> Handler:
    """The admin would answer PUT or DELETE as if it were GET."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method in _PAGE_METHODS or request.path_info.startswith("/api/"):
            return get_response(request)
        return HttpResponseNotAllowed(_PAGE_METHODS)

    return middleware


def content_security_policy(get_response: Handler) -> Handler:
    """A page may load only the product's own files, and runs no script that is written into it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response, path = get_response(request), request.path_info
        if response.get("Content-Type") == "application/pdf":
            return response  # a browser's own viewer would be blocked
        # The admin's theme runs on Alpine, and it and the API browser have styles in the page.
        scripts = " 'unsafe-eval'" * path.startswith("/admin/")
        styles = " 'unsafe-inline'" * path.startswith(("/admin/", "/api/v1/docs/"))
        response["Content-Security-Policy"] = (
            f"default-src 'self'; script-src 'self'{scripts}; style-src 'self'{styles}; "
            "img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
            "frame-ancestors 'none'"
        )
        return response

    return middleware


def takes_up_to(size: int) -> Callable[[_View], _View]:
    """Lets staff post more to a view than `MAX_BODY`."""

    def mark(view: _View) -> _View:
        view.max_body = size  # type: ignore[attr-defined]
        return view

    return mark


class RefuseLargeBodies(MiddlewareMixin):
    """By their declared length, before the CSRF check would read them to disk."""

    def process_view(self, request: HttpRequest, view: object, *args: Any) -> HttpResponse | None:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if not length.isdecimal() or int(length) <= _FORM:
            return None
        limit = getattr(view, "max_body", MAX_BODY) if request.user.is_staff else MAX_BODY
        if int(length) <= limit + _FORM:
            return None
        return render(request, "413.html", {"megabytes": limit // 1_000_000}, status=413)


class ExplainRefusals(MiddlewareMixin):
    """For what no view expects, such as a file that storage will not give."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, RefusedError):
            return None
        logger.error("%r could not be served: %s", request.path, error)
        return render(request, "503.html", {"reason": request.user.is_staff and error}, status=503)
