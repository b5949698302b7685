"""The forms of a filing's parts, which are reached from the filing's page."""

from typing import Any, ClassVar, cast

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict

from apps.core.admin.base import RecordFormSet, RowsInline, kept_forms, parent_in
from apps.core.admin.forms import RecordForm, UploadInput
from apps.core.admin.merging import Shown
from apps.core.admin.pages import return_url
from apps.core.history.changes import parts_of
from apps.filings import models
from apps.filings.admin.filing import BackToFiling, filing_of
from apps.filings.admin.rules import RuleTable
from apps.filings.models.filing import OPEN
from apps.filings.models.parts import Part, RuleRow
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

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        if (
            "filing" in form.base_fields
            and (filing := parent_in(request, self.model))
            and not filing.locked
        ):
            form.base_fields["filing"].widget = forms.HiddenInput()  # the page is inside it
        return form

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """A saved part's page is inside its filing, and need not name it."""
        return [
            (
                title,
                {**options, "fields": [f for f in options["fields"] if not obj or f != "filing"]},
            )
            for title, options in super().get_fieldsets(request, obj)
        ]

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
            return HttpResponseRedirect(return_url(request, filing_of(part).staff_url))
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


class SettingsForm(RecordForm):
    """`rules` is the table of a method that has them, once the filing is known."""

    filing: ClassVar[models.Filing | None] = None  # where the address names it
    rule_model: ClassVar[Any] = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, (chooser, values) in self.instance.applies.items():
            if name in self.fields:
                self.fields[name].widget.attrs |= {
                    "data-when": chooser,
                    "data-is": " ".join(values),
                }
        if self.filing and not self.instance.pk:
            self._preset_only_choices()
        self.rules = self._table(self.instance.filing if self.instance.pk else self.filing)

    def _preset_only_choices(self) -> None:
        """Such as the study, in an area that has one."""
        for name, field in self.fields.items():
            if type(field) is forms.ModelChoiceField and field.required:
                keys = [key for key, _ in cast(Any, field.choices) if key]
                if len(keys) == 1:
                    self.initial.setdefault(name, keys[0])

    def _table(self, filing: models.Filing | None) -> RuleTable | None:
        if not (self.rule_model and filing):
            return None
        is_typed = isinstance(self.data, QueryDict) and "rules-TOTAL_FORMS" in self.data
        return RuleTable(
            self.rule_model, filing, self.instance, cast(QueryDict, self.data) if is_typed else None
        )

    def add_own_rows(self, shown: Shown) -> None:
        if self.rules:
            self.rules.add_to(shown)

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        self.rules = self._table(cleaned.get("filing")) or self.rules
        if self.rules and "rules-TOTAL_FORMS" in self.data:
            cleaned["rules"] = self.rules.clean()
        return cleaned

    def _save_m2m(self) -> None:
        super()._save_m2m()  # type: ignore[misc]
        if self.rules and "rules" in self.cleaned_data:
            self.rules.save(self.cleaned_data["rules"])


class SettingsAdmin(PartAdmin):
    form = SettingsForm

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        form.filing = None if obj else parent_in(request, self.model)
        form.rule_model = next((r for r in parts_of(self.model) if issubclass(r, RuleRow)), None)
        return form


for model in (models.Filing.part(method.name) for method in METHODS):
    inlines = [_inline(rows) for rows in parts_of(model) if not issubclass(rows, RuleRow)]
    admin.site.register(model, SettingsAdmin, fieldsets=model.fieldsets, inlines=inlines)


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
