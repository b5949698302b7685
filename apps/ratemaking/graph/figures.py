"""The value type that the engine calculates with.

Arithmetic on a `Value` records what it did. Naming a value makes it a `Figure`, and later formulas
refer to it by key. A result's figures therefore form one graph that ends in named inputs.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import reduce
from typing import Literal, NamedTuple, TypeAlias

from apps.ratemaking.problems import Ref

# Private contexts, so that no caller's decimal settings can move a figure.
_ARITHMETIC = Context(prec=28, rounding=ROUND_HALF_UP)
_ROUNDING = Context(prec=200, rounding=ROUND_HALF_UP)

Operator = Literal[
    "add", "subtract", "multiply", "divide", "sum", "round", "min", "max", "at_least"
]


class Step(NamedTuple):
    operator: Operator
    operands: "tuple[Formula, ...]"


# An operation, another figure's key, or a constant such as the 12 months of a year.
Formula: TypeAlias = Step | str | Decimal


def rounded(number: Decimal, places: int) -> Decimal:
    """Round half away from zero."""
    result = number.quantize(Decimal(1).scaleb(-places), context=_ROUNDING)
    return result if result else result.copy_abs()


OPERATIONS: dict[Operator, Callable[..., Decimal]] = {
    "add": _ARITHMETIC.add,
    "subtract": _ARITHMETIC.subtract,
    "multiply": _ARITHMETIC.multiply,
    "divide": _ARITHMETIC.divide,
    "sum": lambda *numbers: reduce(_ARITHMETIC.add, numbers),
    "round": lambda number, places: rounded(number, int(places)),
    "min": min,
    "max": max,
    "at_least": lambda number, bar: Decimal(number >= bar),
}


# Never changed once made, but not declared frozen: that doubles the cost of making one.
@dataclass(slots=True)
class Value:
    number: Decimal
    formula: Formula

    def __add__(self, other: "Operand") -> "Value":
        return _apply("add", self, other)

    def __radd__(self, other: "Operand") -> "Value":
        return _apply("add", other, self)

    def __sub__(self, other: "Operand") -> "Value":
        return _apply("subtract", self, other)

    def __rsub__(self, other: "Operand") -> "Value":
        return _apply("subtract", other, self)

    def __mul__(self, other: "Operand") -> "Value":
        return _apply("multiply", self, other)

    def __truediv__(self, other: "Operand") -> "Value":
        return _apply("divide", self, other)

    def __neg__(self) -> "Value":
        return _apply("subtract", 0, self)

    def round(self, places: int) -> "Value":
        return _apply("round", self, places)

    @property
    def key(self) -> str:
        if not isinstance(self.formula, str):
            raise TypeError("Only a named value has a key.")
        return self.formula


Operand: TypeAlias = Value | Decimal | int


def constant(number: Decimal | int) -> Value:
    if not isinstance(number, Decimal | int):
        raise TypeError(f"Figures are exact: {number!r} is not a Decimal or an int.")
    exact = Decimal(number)
    return Value(exact, exact)


ZERO = constant(0)


def _apply(operator: Operator, *operands: Operand) -> Value:
    values = [each if isinstance(each, Value) else constant(each) for each in operands]
    return Value(
        OPERATIONS[operator](*[value.number for value in values]),
        Step(operator, tuple([value.formula for value in values])),
    )


def total(values: Iterable[Value | None]) -> Value:
    """The sum of the values that are present; zero if none is."""
    present = [value for value in values if value is not None]
    if len(present) > 1:
        return _apply("sum", *present)
    return present[0] if present else ZERO


def least(*operands: Operand) -> Value:
    return _apply("min", *operands)


def greatest(*operands: Operand) -> Value:
    return _apply("max", *operands)


def at_least(number: Operand, bar: Operand) -> Value:
    """1 or 0. A test that is multiplied in stays part of the formula, where an `if` would not."""
    return _apply("at_least", number, bar)


class Figure(NamedTuple):
    """A named number. An input has a `source`; every other figure has a `formula`."""

    key: str
    label: str
    unit: str
    number: Decimal
    formula: Formula | None = None
    source: Ref | None = None
