from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.urls import path

from apps.workbench import work
from apps.workbench.views import (
    actions,
    copies,
    explain,
    filing,
    grids,
    history,
    home,
    ledgers,
    rebilling,
    review,
    setup,
    usage,
    writing,
)

app_name = "workbench"
_routes: dict[str, tuple[Callable[..., Any], str]] = {
    "": (home.home, "home"),
    "cases/<docket>/": (filing.summary, "filing"),
    "cases/<docket>/inputs/": (filing.inputs, "inputs"),
    "cases/<docket>/checks/": (filing.checks, "checks"),
    "cases/<docket>/results/<section>/": (filing.section, "section"),
    "cases/<docket>/documents/": (filing.documents, "documents"),
    "cases/<docket>/write/": (writing.section, "add_passage"),
    "cases/<docket>/write/<code>/": (writing.section, "passage"),
    "cases/<docket>/terms/<rate_class>/<code>/": (writing.term, "term"),
    "cases/<docket>/progress/": (filing.progress, "progress"),
    "cases/<docket>/documents/<name>": (filing.document, "document"),
    "cases/<docket>/figures/<path:key>": (explain.figure, "figure"),
    "areas/<area>/source/": (explain.source, "source"),
    "cases/<docket>/recompute/": (actions.recompute, "recompute"),
    "cases/<docket>/render/": (actions.retry_documents, "render"),
    "cases/<docket>/file/": (actions.file, "file"),
    "cases/<docket>/approve/": (actions.approve, "approve"),
    "cases/<docket>/submit/": (review.submit, "submit"),
    "cases/<docket>/review/": (review.review, "review"),
    "cases/<docket>/steps/<name>/": (actions.step, "step"),
    "cases/<docket>/history/": (history.history, "history"),
    "cases/<docket>/since/<int:number>/": (copies.changes, "changes"),
    "cases/<docket>/scenarios/": (copies.scenarios, "scenarios"),
    "cases/<docket>/next/": (copies.start_next, "next"),
    "cases/<docket>/charges/": (grids.filing, "filing_grid"),
    "cases/<docket>/rebill/": (rebilling.rebill, "rebill"),
    "cases/<docket>/rebill/<name>": (rebilling.download, "rebill_file"),
    "areas/<area>/usage/": (usage.of_area, "extracts"),
    "usage/<int:pk>/": (usage.extract, "extract"),
    "work/<kind>/<int:pk>/": (work.progress, "work"),
    "grids/orders/<int:pk>/": (grids.order, "order_grid"),
    "grids/determinants/<int:pk>/": (grids.determinants, "determinants_grid"),
    "grids/profiles/<int:pk>/": (grids.profile, "profile_grid"),
    "setup/": (setup.new_area, "new_area"),
    "areas/<area>/": (setup.area, "area"),
    "areas/<area>/grids/<table>/": (grids.area_table, "area_grid"),
    "ledgers/<int:pk>/": (ledgers.statement, "statement"),
    "ledgers/<int:pk>/close/": (ledgers.close, "close"),
    "ledgers/<int:pk>/journal.csv": (ledgers.journal, "journal"),
    "ledgers/<int:pk>/<through>/figures/<path:key>": (ledgers.statement_figure, "statement_figure"),
    "entries/<int:pk>/reverse/": (ledgers.reverse_entry, "reverse"),
    "recoveries/<int:pk>/": (ledgers.recovery, "recovery"),
    "recoveries/<int:pk>/figures/<path:key>": (ledgers.recovery, "recovery_figure"),
}
urlpatterns = [
    path(route, admin.site.admin_view(view), name=name) for route, (view, name) in _routes.items()
]
