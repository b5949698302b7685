"""The form on which staff name the price of gas, and open the two gas supply accounts."""

from decimal import Decimal
from typing import Any

from django import forms
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget

from apps.core.fields import ExactDecimalField, MonthField
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import rate_in_words
from apps.ratemaking.records.accounts import NEW_GAS_ACCOUNTS, LedgerEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import REFERENCE_PRICE
from apps.ratemaking.tariff.gas_price import possible_gas_prices


class GasSetupForm(forms.Form):
    gas_price = forms.ChoiceField(
        label="Which charge is the price of gas?",
        help_text="Each gas supply adjustment resets this charge, under the name that it has now.",
        widget=UnfoldAdminSelectWidget,
    )

    def __init__(self, typed: Any, *, area: AreaData, effective: Month | None) -> None:
        """`effective` is the month of the adjustment that the form was opened from."""
        super().__init__(typed)
        orders = sorted(area.orders, key=lambda each: (each.approved, each.precedence))
        charges = possible_gas_prices(charge for order in orders for charge in order.charges)
        self.choices = {
            each.code: f"{each.label} ({each.code}), {rate_in_words(each.rate, each.unit)}"
            for each in charges
            if each.rate is not None
        }
        field: Any = self.fields["gas_price"]
        field.choices = ({"": "Choose a charge"} if len(self.choices) > 1 else {}) | self.choices
        field.initial = area.area.gas_price

        stored, opened = {a.code: a for a in area.accounts}, {e.account for e in area.ledger}
        self._unopened = [stored.get(a.code, a) for a in NEW_GAS_ACCOUNTS if a.code not in opened]
        self._effective = effective
        if self._unopened:
            self.fields["month"] = MonthField().formfield(
                label="Balances brought forward at the end of",
                help_text="The accounts run from the next month, on its purchases and throughput.",
                # A month early, so that the inventory is revalued when the price changes.
                initial=effective and effective + -2,
                widget=UnfoldAdminTextInputWidget,
            )
        for account in self._unopened:
            self.fields[account.code] = ExactDecimalField().formfield(
                label=f"{account.name}: owed to customers ($)",
                help_text="Negative if customers owe it. Enter any interest in the ledger.",
                initial=Decimal(0),
                widget=UnfoldAdminTextInputWidget,
            )

    def clean_gas_price(self) -> str:
        """The reserved code needs no setting, unless it is being chosen over another charge."""
        return "" if set(self.choices) == {REFERENCE_PRICE} else str(self.cleaned_data["gas_price"])

    def clean_month(self) -> Month:
        month: Month = self.cleaned_data["month"]
        if self._effective and month >= self._effective:
            raise forms.ValidationError(
                f"Give a month before {self._effective.name}, when the adjustment takes effect."
            )
        return month

    def brought_forward(self) -> list[LedgerEntry]:
        return [
            LedgerEntry(
                account=account.code,
                month=self.cleaned_data["month"],
                part="principal",
                amount=self.cleaned_data[account.code] * -account.sign,
                memo="Balance brought forward",
            )
            for account in self._unopened
        ]
