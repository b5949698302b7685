"""Refusing a query parameter that a route would ignore, since its answer would then mislead."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.utils.deprecation import MiddlewareMixin
from rest_framework.mixins import ListModelMixin

from apps.ratemaking.problems import unknown


def parameters_of(view: Any) -> list[str]:
    """The names in a view's `query_class` and `filterset_class`, a list's `page`, and `format`."""
    names: list[str] = []
    if query := getattr(view, "query_class", None):
        names += query().fields
    if filters := getattr(view, "filterset_class", None):
        names += filters.base_filters
    if issubclass(view, ListModelMixin):
        names.append("page")
    return [*names, "format"]


def _errors(query: QueryDict, known: list[str]) -> Iterator[dict[str, str]]:
    for name, values in query.lists():
        if name not in known:
            detail = unknown("parameter", name, known)
            yield {"code": "unknown_field", "field": name, "detail": detail}
        elif len(set(values)) > 1:
            yield {"code": "invalid", "field": name, "detail": "Give this parameter only once."}


class RefuseStrayParameters(MiddlewareMixin):
    """It is middleware so that a new route of the API is strict without asking to be."""

    def process_view(
        self, request: HttpRequest, view: Any, args: Any, kwargs: Any
    ) -> HttpResponse | None:
        if not view.__module__.startswith("apps.api."):
            return None
        errors = list(_errors(request.GET, parameters_of(view.cls)))
        return JsonResponse({"errors": errors}, status=400) if errors else None
