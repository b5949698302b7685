"""Reading a figure's formula: its operands and its wording."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal

from apps.ratemaking.graph.figures import OPERATIONS, Figure, Formula, Step

_INFIX = {
    "add": ("+", 1),
    "sum": ("+", 1),
    "subtract": ("−", 1),
    "multiply": ("×", 2),
    "divide": ("÷", 2),
}


def operands(formula: Formula | None) -> list[str]:
    """The keys of the figures that a formula uses, each once, in reading order."""

    def walk(part: Formula | None) -> Iterator[str]:
        if isinstance(part, str):
            yield part
        elif isinstance(part, Step):
            for operand in part.operands:
                yield from walk(operand)

    return list(dict.fromkeys(walk(formula)))


def evaluate(formula: Formula, figures: Mapping[str, Figure]) -> Decimal:
    if isinstance(formula, Step):
        return OPERATIONS[formula.operator](*(evaluate(each, figures) for each in formula.operands))
    return figures[formula].number if isinstance(formula, str) else formula


def spell(formula: Formula, word_for: Callable[[str], str], binding: int = 0) -> str:
    """Write a formula in ordinary notation, with `word_for(key)` in place of each figure."""
    if isinstance(formula, str):
        return word_for(formula)
    if isinstance(formula, Decimal):
        return f"{formula:f}"
    if formula.operator not in _INFIX:
        arguments = ", ".join(spell(operand, word_for) for operand in formula.operands)
        return f"{formula.operator}({arguments})"
    sign, strength = _INFIX[formula.operator]
    first, *rest = formula.operands
    parts = [spell(first, word_for, strength), *(spell(o, word_for, strength + 1) for o in rest)]
    text = f" {sign} ".join(parts)
    return f"({text})" if strength < binding else text
