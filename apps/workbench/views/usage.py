"""An area's usage extracts, and the determinants that each gives."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_http_methods
from unfold.widgets import UnfoldAdminFileFieldWidget

from apps.core.admin.forms import Line, answer_field
from apps.core.admin.pages import refusals, staff, staff_page
from apps.core.codec import from_json
from apps.core.errors import RefusedError
from apps.core.fields import MonthField
from apps.core.guards.middleware import takes_up_to
from apps.determinants import extracts
from apps.determinants.models import Extract
from apps.documents.extracts.determinants import derived_tables
from apps.tables.cells import MAX_LARGE_BYTES
from apps.tariffs.models import Area
from apps.usage.records import UsageAnswers
from apps.usage.units import UNITS
from apps.workbench.work import work_on

_COLUMNS = {
    "account": "Column of the account",
    "meter": "Column of the meter",
    "class": "Column of the class",
    "month": "Column of the month or day",
    "start": "Column of the period’s start",
    "end": "Column of the period’s end",
    "days": "Column of the days",
    "volume": "Column of the gas used",
    "unit": "Column of the unit",
    "fuel": "Column of the kind of service",
    "previous_reading": "Column of the meter’s previous reading",
    "reading": "Column of the meter’s reading",
    "heat": "Column of the heat factor",
    "multiplier": "Column of a multiplier that is still to be applied",
    "pressure": "Column of a pressure factor that is still to be applied",
    "temperature": "Column of a temperature factor that is still to be applied",
    "unused": "A column to leave out",
}


class ReadingForm(forms.Form):
    rate_class = forms.ChoiceField(label="Class", required=False)
    unit = forms.ChoiceField(
        required=False, choices={"": "As the file shows"} | {u: u for u in UNITS}
    )
    day_order = answer_field("day_order")
    decimal_mark = answer_field("decimal_mark")
    year_end = MonthField(blank=True, null=True).formfield(
        label="Last month of the year", help_text="If empty, the twelve with the most bills."
    )
    on = forms.DateField(
        label="Blocks and seasons as on",
        initial=timezone.localdate,
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
    )

    def __init__(self, *args: Any, extract: Extract, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        classes: Any = self.fields["rate_class"]
        classes.choices = {"": "As the file shows"} | {
            c.code: str(c) for c in extract.area.classes.all()
        }
        headings = {"": "As the file shows"} | {
            h: h for row in extract.preview[:1] for h in row if h
        }
        for field, label in _COLUMNS.items() if extract.preview else ():
            self.fields[f"column_{field}"] = forms.ChoiceField(
                label=label, choices=headings, required=False
            )

    def clean(self) -> dict[str, Any]:
        said = self.cleaned_data
        said["columns"] = {f: said[f"column_{f}"] for f in _COLUMNS if said.get(f"column_{f}")}
        return said

    @property
    def reading(self) -> dict[str, Any]:
        return {"answers": UsageAnswers.among(self.cleaned_data), "on": self.cleaned_data["on"]}


class UploadForm(forms.Form):
    file = forms.FileField(widget=UnfoldAdminFileFieldWidget, label="Usage extract")


class SetForm(forms.Form):
    name = Line(max_length=64, label="Name of the set", help_text="Such as actual-2024.")


@takes_up_to(MAX_LARGE_BYTES)
@require_http_methods(["GET", "POST"])
def of_area(request: HttpRequest, area: str) -> HttpResponse:
    staff(request, "determinants.view_extract")
    found, form = get_object_or_404(Area, code=area), UploadForm()
    if request.method == "POST":
        user, form = (
            staff(request, "determinants.add_extract"),
            UploadForm(request.POST, request.FILES),
        )
        if form.is_valid():
            file = form.cleaned_data["file"]
            try:
                added = extracts.add_extract(
                    area=found,
                    name=file.name,
                    content=file,
                    answers=UsageAnswers(),
                    on=timezone.localdate(),
                    user=user,
                )
            except RefusedError as error:
                form.add_error("file", str(error))
            else:
                return redirect(added.staff_url)
    listed = found.extracts.select_related("uploaded_by").defer("output", "faults", "preview")
    return staff_page(
        request, "extracts", f"Usage in {found}", area=found, form=form, extracts=listed
    )


@require_http_methods(["GET", "POST"])
def extract(request: HttpRequest, pk: int) -> HttpResponse:
    user, action = staff(request, "determinants.view_extract"), request.POST.get("action")
    found = get_object_or_404(Extract.objects.select_related("area"), pk=pk)
    work, answers = work_on(found), from_json(UsageAnswers, found.answers)
    said = asdict(answers) | {"year_end": answers.year_end, "on": found.tariff_on}
    said |= {f"column_{field}": heading for field, heading in answers.columns.items()}
    reading = ReadingForm(request.POST if action == "read" else None, extract=found, initial=said)
    naming = SetForm(request.POST if action == "save" else None)
    with refusals(naming if action == "save" else reading):
        if action == "remove":
            staff(request, "determinants.delete_extract")
            extracts.remove_extract(extract=found)
            messages.success(request, f"{found} is deleted, with every bill made from it.")
            return redirect("workbench:extracts", found.area.code)
        if reading.is_valid():
            staff(request, "determinants.change_extract")
            extracts.read_again(extract=found, user=user, **reading.reading)
            return redirect(found.staff_url)
        if naming.is_valid():
            staff(request, "determinants.add_determinantset", "determinants.add_profile")
            extracts.save_derived(extract=found, user=user, **naming.cleaned_data)
            messages.success(
                request, f"{naming.cleaned_data['name']} is saved. A filing can use it."
            )
            return redirect(found.area.setup_url)
    return staff_page(
        request,
        "extract",
        found.name,
        extract=found,
        work=work,
        tables=derived_tables(found.derived) if found.derived else [],
        reading=reading,
        naming=naming,
    )
