from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse

Handler = Callable[[HttpRequest], HttpResponse]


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
