from datetime import date

import pytest

from apps.ratemaking.dates import last_day_of_term
from apps.ratemaking.graph.display import shown
from apps.ratemaking.graph.figures import Figure, Value, constant, greatest, rounded
from apps.ratemaking.graph.formulas import spell
from apps.ratemaking.problems import Ref
from tests.support.areas import D

A, B, C = (Value(D(number), key) for number, key in ((6, "a"), (3, "b"), (2, "c")))


@pytest.mark.parametrize(
    ("number", "expected"),
    [("0.125", "0.13"), ("-0.125", "-0.13"), ("0.135", "0.14"), ("-0.004", "0.00")],
)
def test_halves_round_away_from_zero(number, expected):
    assert str(rounded(D(number), 2)) == expected


def test_a_float_cannot_enter_a_calculation():
    with pytest.raises(TypeError):
        constant(1) * 0.1


@pytest.mark.parametrize(
    ("value", "text", "number"),
    [
        ((A - B) * C, "(a − b) × c", 6),
        (A - (B - C), "a − (b − c)", 5),
        (A / (B * C), "a ÷ (b × c)", 1),
        (A * B + C, "a × b + c", 20),
        (greatest(C - A, 0).round(2), "round(max(c − a, 0), 2)", 0),
    ],
)
def test_a_formula_is_spelled_with_the_brackets_it_needs(value, text, number):
    assert (spell(value.formula, str), value.number) == (text, number)


@pytest.mark.parametrize(
    ("number", "unit", "text"),
    [
        ("3.33402", "c/m3", "3.33402"),
        ("3.91", "c/m3", "3.9100"),
        ("1.8140", "$/month", "1.8140"),
        ("-1234.5", "$", "(1,234.50)"),
    ],
)
def test_an_input_keeps_its_decimals_and_shows_at_least_its_units(number, unit, text):
    assert shown(Figure("k", "", unit, D(number), source=Ref("charges"))) == text


@pytest.mark.parametrize(
    ("start", "months", "end"),
    [
        (date(2023, 1, 1), 12, date(2023, 12, 31)),
        (date(2023, 3, 15), 3, date(2023, 6, 14)),
        (date(2024, 1, 31), 1, date(2024, 2, 29)),
    ],
)
def test_a_term_ends_the_day_before_its_anniversary(start, months, end):
    assert last_day_of_term(start, months) == end
