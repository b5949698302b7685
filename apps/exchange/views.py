"""Uploading and downloading an area's tables, or its whole folder."""

import hashlib
import io
from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe
from unfold.widgets import UnfoldAdminFileFieldWidget

from apps.core.errors import RefusedError
from apps.core.files import keep_upload, read_upload
from apps.exchange import exporting, uploading
from apps.filings.selectors import area_data
from apps.folders import layout
from apps.folders.writer import table_file
from apps.tables.errors import ReadError
from apps.tariffs.models import Area

MAX_UPLOAD = 50_000_000
FORMATS = "csv", "xlsx"

# The models whose rows each table can replace.
_MODELS = {
    "charges": "tariffs.charge filings.statedcharge",
    "terms": "tariffs.term filings.statedterm",
    "determinants": "determinants.determinant",
    "profiles": "determinants.profilemonth",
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


def _require(request: HttpRequest, *permissions: str) -> None:
    if not request.user.has_perms(permissions):
        raise PermissionDenied


def _page(request: HttpRequest, template: str, title: str, **context: Any) -> HttpResponse:
    return render(
        request,
        f"exchange/{template}.html",
        admin.site.each_context(request) | {"title": title} | context,
    )


class UploadForm(forms.Form):
    file = forms.FileField(widget=UnfoldAdminFileFieldWidget)

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MAX_UPLOAD:
            raise forms.ValidationError(f"An upload may be {MAX_UPLOAD // 1_000_000} MB at most.")
        return self.cleaned_data["file"]


class ApplyForm(forms.Form):
    name = forms.CharField(widget=forms.HiddenInput)
    sha256 = forms.RegexField(r"^[0-9a-f]{64}\Z", widget=forms.HiddenInput)
    basis = forms.CharField(widget=forms.HiddenInput)


@require_safe
def files(request: HttpRequest, area: str) -> HttpResponse:
    _require(request, "tariffs.view_area")
    tables = {
        name: request.user.has_perms(_permissions(name, "add", "change", "delete"))
        for name in layout.TABLES
    }
    found = get_object_or_404(Area, code=area)
    return _page(
        request,
        "files",
        f"Files of {found}",
        area=found,
        tables=tables,
        may_load=request.user.has_perms(_FOLDER),
    )


@require_safe
def download_table(request: HttpRequest, area: str, table: str, extension: str) -> FileResponse:
    if table not in layout.TABLES or extension not in FORMATS:
        raise Http404
    _require(request, *_permissions(table, "view"))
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
    _require(
        request,
        "filings.view_filing",
        *(p for table in _MODELS for p in _permissions(table, "view")),
    )
    content = exporting.area_zip(get_object_or_404(Area, code=area), extension)
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=f"{area}.zip")


def _upload(
    request: HttpRequest, title: str, take: Callable[..., uploading.Outcome], **context: Any
) -> HttpResponse:
    is_apply = "basis" in request.POST
    form = (
        UploadForm(request.POST, request.FILES)
        if request.method == "POST" and not is_apply
        else UploadForm()
    )
    try:
        if is_apply and (chosen := ApplyForm(request.POST)).is_valid():
            name, basis = chosen.cleaned_data["name"], chosen.cleaned_data["basis"]
            outcome = take(
                name=name, content=read_upload(chosen.cleaned_data["sha256"]), basis=basis
            )
            messages.success(request, f"{name} is loaded.")
            return redirect("exchange:files", outcome.area)
        if form.is_valid():
            name, content = form.cleaned_data["file"].name, form.cleaned_data["file"].read()
            outcome = context["outcome"] = take(name=name, content=content, basis=None)
            if outcome.summary:
                keep_upload(content)
                initial = {
                    "name": name,
                    "sha256": hashlib.sha256(content).hexdigest(),
                    "basis": outcome.basis,
                }
                context["apply"] = ApplyForm(initial=initial)
    except ReadError as error:
        context["faults"] = error.faults
    except RefusedError as error:
        context["faults"] = [error]
    return _page(request, "upload", title, form=form, **context)


@require_http_methods(["GET", "POST"])
def upload_table(request: HttpRequest, area: str, table: str) -> HttpResponse:
    if table not in layout.TABLES:
        raise Http404
    _require(request, *_permissions(table, "add", "change", "delete"))
    found, chosen = get_object_or_404(Area, code=area), layout.TABLES[table]
    part = [column.name for column in chosen.columns if column.key in chosen.part]
    take = partial(uploading.upload_table, area=found, table=chosen)
    return _upload(
        request, f"Upload {table} for {found}", take, area=found, table=chosen, part=part
    )


@require_http_methods(["GET", "POST"])
def upload_folder(request: HttpRequest) -> HttpResponse:
    _require(request, *_FOLDER)
    return _upload(request, "Upload an area folder", uploading.upload_folder)
