"""The forms that record what a regulator decided, and that put a wrong record right."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any
from zlib import crc32

from django import forms
from unfold import widgets

from apps.core.admin.forms import Line
from apps.core.fields import ExactDecimalField
from apps.documents.pages.differences import Difference
from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.tariff import Charge, Order
from apps.workbench.forms import Reason, date_field, in_years, past_date

_IMPLEMENTED = "The date of the first bills at the new rates."


def _status() -> forms.ChoiceField:
    choices = {"final": "Final", "interim": "Interim"}
    return forms.ChoiceField(
        label="The order is", choices=choices, widget=widgets.UnfoldAdminSelectWidget
    )


def _foregone() -> forms.BooleanField:
    help_text = "It makes up the difference from what was billed since the effective date."
    return forms.BooleanField(
        label="Add a rider for foregone revenue", required=False, help_text=help_text
    )


class LateForm(forms.Form):
    """Asks about bills only once the decision turns out to be later than the first of them."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    status = _status()
    implemented = date_field("Implementation date", _IMPLEMENTED, required=False)
    reissued = forms.BooleanField(
        label="Or keep the date: those bills used the new rates, or are reissued at them",
        required=False,
    )

    def show(self, *, seen: str, is_late: bool) -> None:
        """Make it ready for a page that shows `seen`."""
        self.initial["seen"] = seen
        if self.is_bound:
            self.data = {**dict(self.data.items()), "seen": seen}
        for name in () if is_late else ("implemented", "foregone", "reissued"):
            self.fields.pop(name, None)


class ApproveForm(LateForm):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    decided = past_date("Decision date", "The date on the regulator's decision.")
    foregone = _foregone()
    field_order = ["decided", "status", "implemented", "foregone"]


class InForceForm(LateForm):
    unpriced = forms.BooleanField(label="The charges with no rate are negotiated or billed at cost")


class RateOrderForm(forms.Form):
    decision = past_date("Decision date", "The date on the regulator's decision.")
    reason = Reason(
        label="What the regulator decided",
        max_length=2000,
        help_text="A sentence or two. It is published.",
    )
    implemented = date_field(
        "Implementation date",
        f"{_IMPLEMENTED} Leave it empty if it is as applied for.",
        required=False,
    )
    foregone = _foregone()


class ReasonsForm(forms.Form):
    others = Line(label="One reason for every change that has none of its own", required=False)

    def __init__(self, *args: Any, changes: Sequence[Difference], given: Mapping[str, str]) -> None:
        super().__init__(*args)
        # By label, so that a reason stays with its change if the list moves while it is typed.
        self._labels = {f"reason_{crc32(each.label.encode())}": each for each in changes}
        for name, each in self._labels.items():
            moved = f"Applied for: {each.first[:200]}. Decided: {each.second[:200]}."
            self.fields[name] = Line(
                label=each.label, help_text=moved, required=False, initial=given.get(each.label)
            )

    @property
    def reasons(self) -> dict[str, str]:
        data = self.cleaned_data
        given = {each.label: data[name] or data["others"] for name, each in self._labels.items()}
        return {label: reason for label, reason in given.items() if reason}


class ReworkForm(forms.Form):
    docket = Line(max_length=64, help_text="A working name will do until the regulator gives one.")
    implemented = date_field(
        "Implementation date",
        f"{_IMPLEMENTED} With one, a rider makes up for what was billed until then.",
        required=False,
    )


class CorrectionForm(forms.Form):
    """The order's dates, and each charge's rates and dates, as they should have been recorded."""

    COLUMNS = {
        "rate": "Rate",
        "floor": "Floor",
        "ceiling": "Ceiling",
        "start": "From",
        "until": "Until",
    }

    reason = Reason(max_length=2000, help_text="What was recorded wrongly. This is published.")
    decided = past_date("Decision date", "The effective date if empty.", required=False)
    effective = date_field("Effective date", required=False)
    implemented = date_field("Implementation date", "The effective date if empty.", required=False)
    status = _status()
    was_billed = forms.TypedChoiceField(
        label="Did bills use its rates as they are recorded?",
        choices={
            "": "Yes if it is rescinded, no if it is corrected",
            "yes": "Yes: customers were billed at them",
            "no": "No: only the record is wrong",
        },
        coerce="yes".__eq__,
        empty_value=None,
        required=False,
        widget=widgets.UnfoldAdminSelectWidget,
        help_text="A later rider for foregone revenue is measured from what bills used.",
    )
    billed_until = past_date(
        "The last bill at them",
        "If empty, they count as billed until this is consented to.",
        required=False,
    )

    def __init__(self, data: Any, *, order: Order) -> None:
        super().__init__(data, initial=fields_of(order))
        self._order, self._own = order, list(self.fields)
        self.fields["status"].required = False
        for number, charge in enumerate(order.charges):
            for name, label in self.COLUMNS.items():
                attrs = {"aria-label": f"{label} of {charge.path}", "size": 10}
                if name in ("start", "until"):
                    field = forms.DateField(
                        widget=forms.TextInput(attrs), required=False, validators=[in_years]
                    )
                elif name == "rate" or charge.floor is not None or charge.ceiling is not None:
                    number_field = ExactDecimalField(blank=True).formfield(
                        widget=forms.TextInput(attrs)
                    )
                    field = number_field.in_unit(charge.unit)
                else:
                    continue
                field.initial = getattr(charge, name)
                self.fields[f"{name}_{number}"] = field

    def own_fields(self) -> list[Any]:
        return [self[name] for name in self._own]

    def rows(self) -> Iterator[tuple[Charge, str, list[Any]]]:
        for number, charge in enumerate(self._order.charges):
            names = (f"{name}_{number}" for name in self.COLUMNS)
            yield (
                charge,
                unit_sign(charge.unit),
                [self[name] if name in self.fields else None for name in names],
            )

    @property
    def replacement(self) -> Order:
        data, order = self.cleaned_data, self._order
        charges = (
            replace(
                charge,
                **{
                    name: data[f"{name}_{number}"]
                    for name in self.COLUMNS
                    if f"{name}_{number}" in data
                },
            )
            for number, charge in enumerate(order.charges)
        )
        return replace(
            order,
            effective=data["effective"] or order.effective,
            status=data["status"] or order.status,
            decided=data["decided"],
            implemented=data["implemented"],
            charges=tuple(charges),
        )
