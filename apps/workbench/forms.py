from datetime import date

from django import forms
from django.utils import timezone
from unfold import widgets

from apps.ratemaking.dates import YEARS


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
