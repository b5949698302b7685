"""The rows of an order, which a filing's form has too."""

from typing import Any

from django.core.exceptions import ValidationError

from apps.core.admin.base import PanelsInline, RecordFormSet, RowsInline, kept_forms


class ChargeFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        seen = set()
        for charge in (form.instance for form in kept_forms(self)):
            key = (
                charge.rate_class,
                charge.code,
                charge.season,
                charge.start or self.instance.effective,
            )
            if key in seen:
                raise ValidationError(f"{charge.rate_class} has the charge {charge.code} twice.")
            seen.add(key)


class TermFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        seen = set()
        for form in kept_forms(self):
            for key in ((c, form.instance.code) for c in form.cleaned_data["classes"]):
                if key in seen:
                    raise ValidationError(f"{key[0]} has the term {key[1]} twice.")
                seen.add(key)


class ChargeRows(RowsInline):
    formset = ChargeFormSet
    verbose_name = "charge"
    fields = [
        *("rate_class", "code", "season", "label", "rate", "unit", "group", "basis", "block"),
        *("up_to", "per", "up_to_days", "of", "floor", "ceiling", "when", "start", "until"),
        *("within", "priced_as", "cites", "note"),
    ]

    def get_queryset(self, request: Any) -> Any:
        return super().get_queryset(request).select_related("rate_class__area")


class TermPanels(PanelsInline):
    formset = TermFormSet
    verbose_name = "term"
    fields = ["code", "heading", "classes", "placement", "text"]

    def get_queryset(self, request: Any) -> Any:
        return super().get_queryset(request).prefetch_related("classes")


class SeasonChangeRows(RowsInline):
    verbose_name = "new season"
    fields = ["rate_class", "code", "start", "end"]
