from typing import Any

from django import forms


def date_field(label: str, **kwargs: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}), **kwargs)


class AsOfForm(forms.Form):
    as_of = date_field(
        "As known on", required=False, help_text="Optional. Later decisions are ignored."
    )


class OnForm(AsOfForm):
    on = date_field("Rates on", required=False)
    field_order = ["on"]
