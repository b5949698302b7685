"""The one shape of every error: {"errors": [{"code", "field", "detail"}]}."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.openapi import AutoSchema
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from apps.core.errors import RefusedError


class ConflictError(exceptions.APIException):
    status_code = 409
    default_code = "conflict"


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    field = serializers.CharField(allow_null=True, help_text="Such as rows.2.value.")
    detail = serializers.CharField()


class ErrorsSerializer(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        return {"errors": ErrorSerializer(many=True)}


def _flattened(detail: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, part in detail.items():
            is_general = name in ("detail", "non_field_errors")
            yield from _flattened(part, path if is_general else (*path, str(name)))
    elif isinstance(detail, list):
        for index, part in enumerate(detail):
            yield from _flattened(part, path if isinstance(part, str) else (*path, str(index)))
    else:
        yield {
            "code": getattr(detail, "code", "invalid"),
            "field": ".".join(path) or None,
            "detail": str(detail),
        }


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RefusedError):
        error = ConflictError(str(error))
    response = views.exception_handler(error, context)
    if response is not None:
        response.data = {"errors": list(_flattened(response.data))}
    return response


@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    error = {"code": "not_found", "field": None, "detail": "There is no such route."}
    return JsonResponse({"errors": [error]}, status=404)


class Schema(AutoSchema):
    """Gives every operation its error responses."""

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation: Any = super().get_operation(*args, **kwargs)
        if operation:
            errors = self.resolve_serializer(ErrorsSerializer(), "response").ref
            content = {"application/json": {"schema": errors}}
            operation["responses"]["4XX"] = {
                "description": "The request is refused.",
                "content": content,
            }
        return operation
