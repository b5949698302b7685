"""The forms of a filing's parts, which are reached from the filing's page."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict

from apps.core.admin.base import RecordFormSet, RowsInline, kept_forms
from apps.core.admin.forms import RecordForm, UploadInput
from apps.core.history.changes import parts_of
from apps.filings import models
from apps.filings.admin.filing import BackToFiling, filing_of
from apps.filings.models.filing import OPEN
from apps.filings.models.parts import Part
from apps.ratemaking.methods import METHODS


class PartAdmin(BackToFiling):
    list_display = ["__str__", "filing"]
    list_filter = ["filing"]
    list_select_related = ["filing"]
    permanent_fields = ("filing",)

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "filing":
            kwargs["queryset"] = models.Filing.objects.filter(status__in=OPEN)
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def delete_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        part = (
            self.get_queryset(request).filter(pk=object_id).first()
            if object_id.isdecimal()
            else None
        )
        response: HttpResponse = super().delete_view(request, object_id, extra_context)
        if part and isinstance(response, HttpResponseRedirect):
            return HttpResponseRedirect(filing_of(part).staff_url)
        return response


class PartFormSet(RecordFormSet):
    model: type[Part]

    def clean(self) -> None:
        super().clean()
        if isinstance(self.data, QueryDict) and not any(self.errors):
            rows = [form.instance for form in kept_forms(self)]
            for message in self.model.faults_together(rows, self.data):
                raise ValidationError(message)


def _inline(rows: type[Part]) -> type:
    options = {"model": rows, "formset": PartFormSet, "extra": rows.blank_rows}
    return type(f"{rows.__name__}Inline", (RowsInline,), options)


for model in (models.Filing.part(method.name) for method in METHODS):
    inlines = [_inline(rows) for rows in parts_of(model)]
    admin.site.register(model, PartAdmin, fieldsets=model.fieldsets, inlines=inlines)


@admin.register(models.PrintedFigure)
class PrintedFigureAdmin(PartAdmin):
    list_display = ["figure", "printed", "tolerance", "where", "filing"]
    search_fields = ["figure", "where"]
    fields = ["filing", "figure", "printed", "tolerance", "where", "note"]


def _check_attachment(content: bytes) -> None:
    from apps.documents.attachments import check

    check(content)


class AttachmentForm(RecordForm):
    pdf = UploadInput(
        check=_check_attachment,
        label="PDF",
        help_text="Up to 20 MB. It becomes an appendix. "
        "The Documents tab shows it as it will be published.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "pdf" in self.fields:
            self.fields["pdf"].required = not self.instance.pk

    def save(self, commit: bool = True) -> Any:
        if upload := self.cleaned_data["pdf"]:
            self.instance.name, self.instance.sha256 = upload.name, upload.sha256
            self.instance.rates = ""
        return super().save(commit)


@admin.register(models.Attachment)
class AttachmentAdmin(PartAdmin):
    form = AttachmentForm
    readonly_fields = ("name",)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        upload = [] if obj and not self.has_change_permission(request, obj) else ["pdf"]
        return ["filing", "title", *(["name"] if obj else []), *upload]
