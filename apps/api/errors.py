"""The one shape of every error: {"errors": [{"code", "field", "detail"}]}."""

from collections.abc import Iterator, Mapping
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from apps.api.renderers import answer_in_json
from apps.core.errors import RefusedError
from apps.core.guards.middleware import Handler
from apps.ratemaking.problems import CaseError

# The code for a request that the schema allows but the area's data or the ratemaking rules do not.
RULE = "rule"


class ConflictError(exceptions.APIException):
    status_code = 409
    default_code = "conflict"


def broken_rules(messages: Mapping[str, str]) -> exceptions.ValidationError:
    """From a message for each field at fault."""
    return exceptions.ValidationError(dict(messages), RULE)


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    field = serializers.CharField(allow_null=True, help_text="Such as rows.2.value.")
    detail = serializers.CharField()


class ErrorsSerializer(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        return {"errors": ErrorSerializer(many=True)}


def _encodable(text: str) -> str:
    """An error may quote the request, and JSON lets half a surrogate pair into that."""
    return text.encode(errors="backslashreplace").decode()


def _flattened(detail: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, part in detail.items():
            yield from _flattened(part, path if name == "non_field_errors" else (*path, str(name)))
    elif isinstance(detail, list):
        for index, part in enumerate(detail):
            yield from _flattened(part, path if isinstance(part, str) else (*path, str(index)))
    else:
        yield {
            "code": getattr(detail, "code", None) or "invalid",
            "field": _encodable(".".join(path)) or None,
            "detail": _encodable(detail),
        }


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RefusedError | CaseError):
        error = ConflictError(str(error))
    response = views.exception_handler(error, context)
    if response is not None:
        detail = error.detail if isinstance(error, exceptions.APIException) else None
        response.data = {"errors": list(_flattened(detail or response.data["detail"]))}
        answer_in_json(context["request"])
    return response


def shape_errors(get_response: Handler) -> Handler:
    """Middleware for the errors under /api/ that Django answers itself, such as 404 and 500."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_page = response.get("Content-Type", "").startswith("text/html")
        if not (request.path_info.startswith("/api/") and response.status_code >= 400 and is_page):
            return response
        status = HTTPStatus(response.status_code)
        detail = "There is no such route." if status == 404 else f"{status.phrase}."
        error = {"code": status.name.lower(), "field": None, "detail": detail}
        shaped = JsonResponse({"errors": [error]})
        response.content = shaped.content
        response["Content-Type"] = shaped["Content-Type"]
        response["Content-Length"] = len(shaped.content)
        return response

    return middleware
