from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from unfold import widgets

from apps.core.forms import tidy
from apps.ratemaking.dates import YEARS, Month
from apps.ratemaking.figures import Figure
from apps.ratemaking.placeholders import fill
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
        return tidy(self.cleaned_data["reason"])


class WritingForm(forms.Form):
    """`preview` is the text with its placeholders filled, once the form is valid."""

    heading = forms.CharField(max_length=200, widget=widgets.UnfoldAdminTextInputWidget)
    text = forms.CharField(
        required=False,
        max_length=30_000,
        widget=widgets.UnfoldAdminTextareaWidget(attrs={"rows": 14}),
        help_text="Plain text. An empty line ends a paragraph.",
    )

    def __init__(
        self, *args: Any, figures: Mapping[str, Figure], names: Mapping[str, str], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self._figures, self._names = figures, names
        self.preview = fill(self.initial.get("text", ""), figures, names)[0]

    def clean_heading(self) -> str:
        return tidy(self.cleaned_data["heading"])

    def clean_text(self) -> str:
        text = tidy(self.cleaned_data["text"], prose=True)
        self.preview, faults = fill(text, self._figures, self._names)
        if faults:
            raise forms.ValidationError(faults)
        return text
