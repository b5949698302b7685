from collections import Counter
from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from apps.core.admin.base import AreaFilter, RecordAdmin, RecordFormSet, RowsInline, kept_forms
from apps.determinants.models import Determinant, DeterminantSet, Profile, ProfileMonth
from apps.ratemaking.records.quantities import seasonless_rows


class DeterminantFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        rows = [form.instance.to_record() for form in kept_forms(self)]
        if not rows and not any(self.errors):
            raise ValidationError("A set needs at least one quantity.")
        for _, message in seasonless_rows(rows):
            raise ValidationError(message)


class DeterminantInline(RowsInline):
    model = Determinant
    formset = DeterminantFormSet

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("rate_class")

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 4


class ProfileFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        months = Counter(form.instance.rate_class for form in kept_forms(self))
        if not any(self.errors) and set(months.values()) != {12}:
            raise ValidationError("A profile needs a volume for each of the twelve months.")


class ProfileMonthInline(RowsInline):
    model = ProfileMonth
    formset = ProfileFormSet

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 12


class NamedAdmin(RecordAdmin):
    list_display = ["name", "area"]
    list_filter = [("area", AreaFilter)]
    list_select_related = ["area"]
    fields = ["area", "name"]
    permanent_fields = ("area",)


@admin.register(DeterminantSet)
class DeterminantSetAdmin(NamedAdmin):
    inlines = [DeterminantInline]


@admin.register(Profile)
class ProfileAdmin(NamedAdmin):
    inlines = [ProfileMonthInline]
