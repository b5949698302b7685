"""A name that ends in a full stop gets no second one."""

import pytest

from apps.documents.parts.blocks import Bullets, Paragraph
from apps.ratemaking.problems import Problem
from apps.ratemaking.stops import one_stop
from apps.ratemaking.tariff.placeholders import fill


def test_a_placeholder_at_the_end_of_a_sentence():
    text, _ = fill("It is [[utility]]. Ask [[utility]].", {}, {"utility": "Gas Ltd."})
    assert text == "It is Gas Ltd. Ask Gas Ltd."


def test_paragraphs_lists_and_problems():
    typed, printed = "Rates of Gas Co..", "Rates of Gas Co."
    assert Paragraph(typed).text == Problem(None, typed).message == printed
    assert Bullets((typed,)).items == (printed,)


@pytest.mark.parametrize("text", ["And so on... Next", "See ../area", "1..5", '"1.." is wrong.'])
def test_other_dots_stay(text):
    assert one_stop(text) == text
