from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.urls import path

from apps.workbench.views import actions, explain, filing, home

app_name = "workbench"
_routes: dict[str, tuple[Callable[..., Any], str]] = {
    "": (home.home, "home"),
    "cases/<docket>/": (filing.summary, "filing"),
    "cases/<docket>/inputs/": (filing.inputs, "inputs"),
    "cases/<docket>/checks/": (filing.checks, "checks"),
    "cases/<docket>/results/<section>/": (filing.section, "section"),
    "cases/<docket>/progress/": (filing.progress, "progress"),
    "cases/<docket>/documents/<name>": (filing.document, "document"),
    "cases/<docket>/figures/<path:key>": (explain.figure, "figure"),
    "cases/<docket>/source/": (explain.source, "source"),
    "cases/<docket>/recompute/": (actions.recompute, "recompute"),
    "cases/<docket>/render/": (actions.retry_documents, "render"),
    "cases/<docket>/file/": (actions.file, "file"),
    "cases/<docket>/approve/": (actions.approve, "approve"),
}
urlpatterns = [
    path(route, admin.site.admin_view(view), name=name) for route, (view, name) in _routes.items()
]
