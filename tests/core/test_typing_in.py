"""Numbers with their units, and codes by their names."""

from decimal import Decimal

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError

from apps.core.fields import DecimalsField, ExactDecimalField
from apps.core.typing_in import code_for, without_unit


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("2.5%", "%", "2.5"),
        ("2.5 percent", "% a year", "2.5"),
        ("(0.5 %)", "%", "(0.5)"),
        ("10.5¢", "c/m3", "10.5"),
        ("10.5 ¢/m³", "c/m3", "10.5"),
        ("$20 per month", "$/month", "$20"),
        ("300 basis points", "basis points", "300"),
        ("1e3", "%", "1e3"),
        ("10.5 ¢/GJ", "c/m3", "10.5 ¢/GJ"),
        ("5%", "", "5%"),
    ],
)
def test_only_a_numbers_own_unit_is_taken_off(text, unit, number):
    assert without_unit(text, unit) == number


@pytest.mark.parametrize(
    ("text", "unit"), [("$0.105", "c/m3"), ("10¢", "$/m3"), ("5%", "$/month"), ("$5", "%")]
)
def test_the_sign_of_another_unit_is_refused(text, unit):
    with pytest.raises(ValueError, match="but this is in"):
        without_unit(text, unit)


def test_every_percentage_and_amount_on_a_form_takes_its_sign():
    fields = [f for model in apps.get_models() for f in model._meta.fields]
    numbers = [f for f in fields if isinstance(f, ExactDecimalField) and f.editable]
    percentages = [f.formfield() for f in numbers if "%" in f.verbose_name]
    amounts = [f.formfield() for f in numbers if "$" in f.verbose_name]
    assert {each.clean("2.5%") for each in percentages} == {Decimal("2.5")}
    assert {each.clean("$1,250.50") for each in amounts} == {Decimal("1250.50")}
    with pytest.raises(ValidationError, match="but this is in"):
        amounts[0].clean("2.5%")


def test_a_list_of_percentages_takes_their_signs():
    assert DecimalsField("band (%)").formfield().clean("80 %, 120%") == (80, 120)


@pytest.mark.parametrize(
    ("text", "code"),
    [("Off Peak", "off_peak"), ("GENERAL", "1"), ("r", "R"), ("Twin", "Twin"), ("x", "x")],
)
def test_a_name_gives_its_code_unless_two_have_it(text, code):
    names = {"off_peak": (), "1": ("General", "r", "Twin"), "R": ("Twin",)}
    assert code_for(text, names) == code
