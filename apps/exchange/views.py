"""Uploading and downloading an area's tables, or its whole folder."""

import io
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_safe
from unfold.widgets import UnfoldAdminFileFieldWidget

from apps.core.admin.forms import answer_field
from apps.core.admin.pages import staff, staff_page
from apps.core.errors import RefusedError
from apps.core.files import read_staged, stage
from apps.exchange import exporting
from apps.exchange.loading import uploading
from apps.exchange.loading.removals import RemovalError
from apps.filings.selectors import area_data
from apps.folders import layout
from apps.folders.writer import table_file
from apps.tables.columns import Answers
from apps.tables.errors import ReadError
from apps.tariffs.models import Area

FORMATS = "csv", "xlsx"

# The models whose rows each table can replace. The others go only with a whole folder.
_MODELS = {
    "charges": "tariffs.charge filings.statedcharge",
    "terms": "tariffs.term filings.statedterm",
    "determinants": "determinants.determinant",
    "profiles": "determinants.profilemonth",
    "costs": "determinants.costline",
    "assets": "determinants.assetyear",
    "factors": "determinants.weight",
    "interest": "deferrals.interestrate",
    "ledger": "deferrals.ledgerentry",
    "variances": "deferrals.variance",
    "purchases": "deferrals.purchase",
    "throughput": "deferrals.throughput",
    "recoveries": "deferrals.recovery",
    "billed": "deferrals.billed",
}
# A folder can hold filed and approved filings, which no one then reviews.
_FOLDER = "tariffs.add_area", "filings.file_filing", "filings.approve_filing", "auth.change_user"


def _permissions(table: str, *verbs: str) -> list[str]:
    return [model.replace(".", f".{verb}_") for model in _MODELS[table].split() for verb in verbs]


class UploadForm(forms.Form):
    file = forms.FileField(widget=UnfoldAdminFileFieldWidget)


class HeldForm(forms.Form):
    """A file that has been uploaded, with what has been said of it. A `basis` applies it."""

    name = forms.CharField()
    ticket = forms.RegexField(r"^[0-9a-f]{32}\Z")
    basis = forms.CharField(required=False)
    day_order = answer_field("day_order")
    decimal_mark = answer_field("decimal_mark")

    def __init__(self, *args: Any, questions: Sequence[str] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            if name in questions:
                field.required = True
            else:
                field.widget = forms.HiddenInput()


@require_safe
def files(request: HttpRequest, area: str) -> HttpResponse:
    staff(request, "tariffs.view_area")
    tables = {
        name: request.user.has_perms(_permissions(name, "add", "change", "delete"))
        for name in _MODELS
    }
    found = get_object_or_404(Area, code=area)
    return staff_page(
        request,
        "files",
        f"Files of {found}",
        area=found,
        tables=tables,
        may_load=request.user.has_perms(_FOLDER),
    )


@require_safe
def download_table(request: HttpRequest, area: str, table: str, extension: str) -> FileResponse:
    if table not in _MODELS or extension not in FORMATS:
        raise Http404
    staff(request, *_permissions(table, "view"))
    content = table_file(
        area_data(get_object_or_404(Area, code=area)), layout.TABLES[table], extension
    )
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=f"{area}-{table}.{extension}"
    )


@require_safe
def download_folder(request: HttpRequest, area: str, extension: str) -> FileResponse:
    if extension not in FORMATS:
        raise Http404
    staff(
        request,
        "filings.view_filing",
        *(p for table in _MODELS for p in _permissions(table, "view")),
    )
    content = exporting.area_zip(get_object_or_404(Area, code=area), extension)
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=f"{area}.zip")


def _upload(
    request: HttpRequest, title: str, take: Callable[..., uploading.Outcome], **context: Any
) -> HttpResponse:
    is_new = request.method == "POST" and "ticket" not in request.POST
    form = UploadForm(request.POST, request.FILES) if is_new else UploadForm()
    try:
        if form.is_valid():
            file = form.cleaned_data["file"]
            held = HeldForm({"name": file.name, "ticket": stage(file.read())})
        else:
            held = HeldForm(request.POST)
        if held.is_valid():
            said = held.cleaned_data
            outcome = context["outcome"] = take(
                name=said["name"],
                content=read_staged(said["ticket"]),
                answers=Answers(said["decimal_mark"] or None, said["day_order"] or None),
                basis=said["basis"] or None,
            )
            if said["basis"]:
                messages.success(request, f"{said['name']} is loaded.")
                return redirect("exchange:files", outcome.area)
            if outcome.summary:
                context["apply"] = HeldForm(initial=said | {"basis": outcome.basis})
    except ReadError as error:
        context["faults"] = error.faults
        if error.questions:
            context["asking"] = HeldForm(initial=said, questions=error.questions)
    except RemovalError as error:
        context["faults"] = [
            "It would remove these, and you did not tick the box to remove them:",
            *error.removals,
        ]
    except RefusedError as error:
        context["faults"] = [error]
    return staff_page(request, "upload", title, form=form, **context)


@require_http_methods(["GET", "POST"])
def upload_table(request: HttpRequest, area: str, table: str) -> HttpResponse:
    if table not in _MODELS:
        raise Http404
    staff(request, *_permissions(table, "add", "change", "delete"))
    found, chosen = get_object_or_404(Area, code=area), layout.TABLES[table]
    part = [column.name for column in chosen.columns if column.key in chosen.part]
    take = partial(uploading.upload_table, area=found, table=chosen)
    return _upload(
        request, f"Upload {table} for {found}", take, area=found, table=chosen, part=part
    )


@require_http_methods(["GET", "POST"])
def upload_folder(request: HttpRequest) -> HttpResponse:
    staff(request, *_FOLDER)
    take = partial(uploading.upload_folder, remove=request.POST.get("remove") == "on")
    return _upload(request, "Upload an area folder", take)
