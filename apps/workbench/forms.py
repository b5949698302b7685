from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from unfold import widgets

from apps.ratemaking.dates import YEARS, Month
from apps.tables.dates import parse_month


def not_in_future(day: date) -> None:
    if day > timezone.localdate():
        raise forms.ValidationError("This date is in the future.")
    if day.year not in YEARS:
        raise forms.ValidationError(f"This date is before {YEARS[0]}.")


def past_date(label: str, help_text: str) -> forms.DateField:
    return forms.DateField(
        label=label,
        help_text=help_text,
        initial=timezone.localdate,
        validators=[not_in_future],
        widget=widgets.UnfoldAdminTextInputWidget(attrs={"placeholder": "YYYY-MM-DD"}),
    )


class FileForm(forms.Form):
    filed = past_date("Filing date", "The day that it goes to the regulator.")
    reviewed = forms.CharField(widget=forms.HiddenInput)


class ApproveForm(forms.Form):
    decided = past_date("Decision date", "The date on the regulator's decision.")
    status = forms.ChoiceField(
        label="The order is",
        choices={"final": "Final", "interim": "Interim"},
        widget=widgets.UnfoldAdminSelectWidget,
    )


class MonthInput(forms.Field):
    def __init__(self, **kwargs: Any) -> None:
        widget = widgets.UnfoldAdminTextInputWidget(attrs={"placeholder": "YYYY-MM"})
        super().__init__(widget=widget, **kwargs)

    def to_python(self, value: Any) -> Month | None:
        try:
            return parse_month(value.strip()) if value else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class StatementForm(forms.Form):
    through = MonthInput(label="Through", required=False)
    month = MonthInput(label="Journal for", required=False)


class CloseForm(forms.Form):
    through = MonthInput(label="Close every month through")

    def clean_through(self) -> Month:
        through: Month = self.cleaned_data["through"]
        if through >= Month.of(timezone.localdate()):
            raise forms.ValidationError("Only a month that has ended can be closed.")
        return through


class ReverseForm(forms.Form):
    month = MonthInput(label="Post the reversal in")
    reason = forms.CharField(widget=widgets.UnfoldAdminTextInputWidget)

    def clean_reason(self) -> str:
        return " ".join(self.cleaned_data["reason"].split())
