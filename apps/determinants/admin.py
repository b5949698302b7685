from collections import Counter
from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.http import urlencode

from apps.core.admin.base import (
    AreaFilter,
    RecordAdmin,
    RecordFormSet,
    RowsInline,
    kept_forms,
    link,
)
from apps.core.admin.pages import return_url
from apps.determinants.models import Determinant, DeterminantSet, Profile, ProfileMonth, Study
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


class ProfileFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        months = Counter(form.instance.rate_class for form in kept_forms(self))
        if not any(self.errors) and set(months.values()) != {12}:
            raise ValidationError("A profile needs a volume for each of the twelve months.")


class ProfileMonthInline(RowsInline):
    model = ProfileMonth
    formset = ProfileFormSet


class NamedAdmin(RecordAdmin):
    """The rows of a new one are entered in its grid."""

    list_display = ["name", "area", "grid"]
    list_filter = [("area", AreaFilter)]
    list_select_related = ["area"]
    fields = ["area", "name"]
    permanent_fields = ("area",)

    @admin.display(description="Rows")
    def grid(self, owner: Any) -> str:
        return link(owner.grid_url, "Open the grid")

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        return self.inlines if obj or "rows-TOTAL_FORMS" in request.POST else []

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> HttpResponseRedirect:
        back = urlencode({"next": return_url(request, obj.area.setup_url)})
        return HttpResponseRedirect(f"{obj.grid_url}?{back}")


@admin.register(DeterminantSet)
class DeterminantSetAdmin(NamedAdmin):
    inlines = [DeterminantInline]


@admin.register(Profile)
class ProfileAdmin(NamedAdmin):
    inlines = [ProfileMonthInline]


@admin.register(Study)
class StudyAdmin(NamedAdmin):
    pass
