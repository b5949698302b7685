from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, cast

from django import forms

from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.display import sentence_case, words
from apps.ratemaking.graph.units import GAS_UNITS, GasUnit
from apps.ratemaking.records.tariff import Charge
from apps.tables.numbers import parse_number


def date_field(label: str, **kwargs: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}), **kwargs)


class AsOfForm(forms.Form):
    as_of = date_field(
        "As known on", required=False, help_text="Optional. Later decisions are ignored."
    )


class OnForm(AsOfForm):
    on = date_field("Rates on", required=False)
    billed = forms.BooleanField(
        label="As on a bill of that date",
        required=False,
        widget=forms.CheckboxInput({"value": "true"}),
    )
    field_order = ["on"]


class VolumeField(forms.Field):
    widget = forms.TextInput({"inputmode": "decimal", "size": 12})

    def to_python(self, value: Any) -> Decimal | None:
        if not (text := (value or "").strip()):
            return None
        try:
            volume = parse_number(text, ".")
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        if not 0 <= volume < 10**10:
            raise forms.ValidationError("Give a volume from 0 to under ten billion.")
        return volume


class CalculatorForm(forms.Form):
    """It asks only what the chosen class is billed on, which `charges` tell."""

    rate_class = forms.ChoiceField(label="Rate class", help_text="It is on your bill.")
    volume = VolumeField(label="Gas used ({})")
    period = forms.TypedChoiceField(
        label="Period", choices=[*enumerate(MONTH_NAMES, 1), (0, "A whole year")], coerce=int
    )
    demand = VolumeField(label="Contract demand ({} a day)", required=False)
    filing = forms.ChoiceField(label="Rates", required=False)
    direct = forms.BooleanField(label="I buy gas from a marketer", required=False)

    def __init__(
        self,
        *args: Any,
        unit: GasUnit,
        classes: Mapping[str, str],
        filings: Mapping[str, str],
        charges: Sequence[Charge],
        defaults: Mapping[str, str],
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        for name in ("volume", "demand"):
            self.fields[name].label = str(self.fields[name].label).format(GAS_UNITS[unit])
        for name, choices in (
            ("rate_class", classes),
            ("filing", {"": "The approved rates", **filings}),
        ):
            cast(forms.ChoiceField, self.fields[name]).choices = list(choices.items())
        if not any(each.basis == "demand" or each.up_to_days for each in charges):
            del self.fields["demand"]
        offered: dict[str, dict[str, str]] = {}
        for options in (defaults, *(each.conditions for each in charges)):
            for key, value in options.items():
                offered.setdefault(key, {"": "As is usual in the class"})[value] = sentence_case(
                    words(value)
                )
        for key in sorted(offered.keys() - {"supply"}):
            self.fields[f"option_{key}"] = forms.ChoiceField(
                label=sentence_case(words(key)), choices=offered[key], required=False
            )
        self.fields["direct"] = self.fields.pop("direct")
