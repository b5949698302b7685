"""How a figure was computed: its formula, and the inputs under it."""

from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.graph.display import brief, counted, listed, plain, with_unit
from apps.ratemaking.graph.figures import Figure, Formula, Step
from apps.ratemaking.graph.formulas import evaluate, operands, spell
from apps.ratemaking.result import Result

_RESCALED = {"multiply": "multiplied by 100", "divide": "divided by 100"}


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
    comes_to: str  # what the formula gives, before `then`
    then: str  # such as "rounded to 4 decimals"
    through: list[Mention]  # the figures between the formula and this one
    same_as: Mention | None  # in place of a formula, the input that it repeats


def _letter(index: int) -> str:
    """A, B, ... Z, AA, as a spreadsheet names columns."""
    before, last = divmod(index, 26)
    return (_letter(before - 1) if before else "") + chr(ord("A") + last)


def inputs_under(result: Result, *keys: str) -> list[str]:
    reached: set[str] = set()
    waiting = list(keys)
    while waiting:
        found = set(operands(result.figures[waiting.pop()].formula)) - reached
        reached |= found
        waiting += found
    return [k for k, figure in result.figures.items() if k in reached and figure.source]


def _meaningful(result: Result, key: str) -> tuple[Formula | None, list[str], list[str]]:
    """The first formula that does more than rename, round, or turn dollars into cents.

    With it come those last steps in words, in the order that they are taken, and the keys passed.
    """
    formula = result.figures[key].formula
    steps: list[str] = []
    passed: list[str] = []
    while True:
        match formula:
            case str() if result.figures[formula].formula is not None:
                passed.append(formula)
                formula = result.figures[formula].formula
            case Step("round", (inner, Decimal() as places)):
                to = counted(int(places), "decimal") if places else "a whole number"
                if steps[:1] != [step := f"rounded to {to}"]:
                    steps.insert(0, step)
                formula = inner
            case Step("multiply" | "divide" as operator, (str() as inner, Decimal() as by)) if (
                by == 100
            ):
                steps.insert(0, _RESCALED[operator])
                formula = inner
            case _:
                return formula, steps, passed


def explain(result: Result, key: str) -> Explanation:
    figure = result.figures[key]
    formula, steps, passed = _meaningful(result, key)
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
        inputs=[mention(each) for each in inputs_under(result, key)],
        used_by=[mention(k) for k, each in result.figures.items() if key in operands(each.formula)],
        comes_to="" if formula is None else brief(evaluate(formula, result.figures), 8),
        then=listed(steps),
        through=[mention(each) for each in passed],
        same_as=mention(formula) if isinstance(formula, str) else None,
    )
