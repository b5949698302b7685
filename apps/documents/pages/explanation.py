"""How a figure was computed: its formula, and the inputs under it."""

from dataclasses import dataclass

from apps.ratemaking.graph.display import brief, plain, with_unit
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.graph.formulas import operands, spell
from apps.ratemaking.result import Result


@dataclass(frozen=True, slots=True)
class Mention:
    figure: Figure
    text: str
    letter: str = ""


@dataclass(frozen=True, slots=True)
class Explanation:
    figure: Figure
    text: str
    exact: str
    formula: str
    with_values: str
    operands: list[Mention]
    used_by: list[Mention]
    inputs: list[Mention]  # all that it rests on, however far down


def _letter(index: int) -> str:
    """A, B, ... Z, AA, as a spreadsheet names columns."""
    before, last = divmod(index, 26)
    return (_letter(before - 1) if before else "") + chr(ord("A") + last)


def _inputs_under(result: Result, key: str) -> list[str]:
    reached: set[str] = set()
    waiting = [key]
    while waiting:
        found = set(operands(result.figures[waiting.pop()].formula)) - reached
        reached |= found
        waiting += found
    return [k for k, figure in result.figures.items() if k in reached and figure.source]


def explain(result: Result, key: str) -> Explanation:
    figure = result.figures[key]
    formula = figure.formula
    # A figure that only renames another is explained by that one's formula.
    while isinstance(formula, str) and (inner := result.figures[formula].formula) is not None:
        formula = inner
    letters = {operand: _letter(index) for index, operand in enumerate(operands(formula))}

    def number(operand: str) -> str:
        text = brief(result[operand], 8).replace(",", "")
        return f"({text})" if text.startswith("-") else text

    def mention(each: str) -> Mention:
        return Mention(result.figures[each], with_unit(result.figures[each]), letters.get(each, ""))

    return Explanation(
        figure=figure,
        text=with_unit(figure),
        exact=plain(figure.number),
        formula="" if formula is None else spell(formula, letters.__getitem__),
        with_values="" if formula is None else spell(formula, number),
        operands=[mention(operand) for operand in letters],
        inputs=[mention(each) for each in _inputs_under(result, key)],
        used_by=[mention(k) for k, each in result.figures.items() if key in operands(each.formula)],
    )
