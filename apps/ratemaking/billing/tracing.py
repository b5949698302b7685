"""Numbers that remember how they depend on a bill's quantities.

The biller only adds quantities, scales them and compares them. So when it is run on `Linear`
numbers, each line comes out as a formula, and the comparisons that it made say for which other
bills the same formulas hold. That is how millions of bills are priced with no second copy of any
rule. Whatever else is tried on such a number raises `TypeError`.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from operator import mul
from typing import NamedTuple, TypeAlias, cast

Plane = tuple[int, ...]  # a constant, then a weight for each count
Signs = frozenset[int]  # some of -1, 0 and 1

ANY_SIGN: Signs = frozenset((-1, 0, 1))
_BELOW, _ZERO, _ABOVE = frozenset([-1]), frozenset([0]), frozenset([1])

_Number: TypeAlias = "Linear | Fraction | int"


class Formula(NamedTuple):
    """The plane's value over `bottom`, in lowest terms."""

    plane: Plane
    bottom: int


def sign_at(plane: Plane, counts: Sequence[int]) -> int:
    value: int = plane[0] + sum(map(mul, plane[1:], counts))
    return (value > 0) - (value < 0)


class Trace:
    """One run, on quantities that are each a whole count of some step."""

    def __init__(self, counts: Sequence[int]) -> None:
        self._counts = counts
        self.conditions: dict[Plane, Signs] = {}  # other counts that meet these run the same way

    def quantity(self, at: int, step: Fraction) -> Fraction:
        """It only stands in for a fraction."""
        weights = (step.numerator * (each == at) for each in range(len(self._counts)))
        return cast(Fraction, Linear(self, (0, *weights), step.denominator))

    def formula(self, number: _Number) -> Formula:
        if isinstance(number, Linear):
            return number.formula
        return Formula((number.numerator, *[0] * len(self._counts)), number.denominator)

    def has_sign(self, plane: Plane, signs: Signs) -> bool:
        holds = sign_at(plane, self._counts) in signs
        if lead := next(filter(None, plane[1:]), 0):
            turn = 1 if lead > 0 else -1
            common = gcd(*plane) * turn
            plane = tuple(each // common for each in plane)
            met = {each * turn for each in (signs if holds else ANY_SIGN - signs)}
            self.conditions[plane] = self.conditions.get(plane, ANY_SIGN) & met
        return holds


class Linear:
    __slots__ = "_trace", "formula"

    def __init__(self, trace: Trace, plane: Plane, bottom: int) -> None:
        common = gcd(bottom, *plane)
        self._trace = trace
        self.formula = Formula(tuple([each // common for each in plane]), bottom // common)

    def _plus(self, other: _Number, sign: int) -> "Linear":
        (own, under), (its, below) = self.formula, self._trace.formula(other)
        plane = tuple([a * below + b * under * sign for a, b in zip(own, its, strict=True)])
        return Linear(self._trace, plane, under * below)

    def _differs_by(self, other: _Number, signs: Signs) -> bool:
        return self._trace.has_sign((self - other).formula.plane, signs)

    def __add__(self, other: _Number) -> "Linear":
        return self._plus(other, 1)

    def __sub__(self, other: _Number) -> "Linear":
        return self._plus(other, -1)

    def __rsub__(self, other: _Number) -> "Linear":
        return -self + other

    def __mul__(self, factor: Fraction | int) -> "Linear":
        if not isinstance(factor, Fraction | int):
            return NotImplemented
        (plane, bottom), (top, under) = self.formula, factor.as_integer_ratio()
        return Linear(self._trace, tuple([each * top for each in plane]), bottom * under)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, divisor: Fraction | int) -> "Linear":
        return self * Fraction(1, divisor)

    def __neg__(self) -> "Linear":
        return self * -1

    def __abs__(self) -> "Linear":
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return not self._trace.has_sign(self.formula.plane, _ZERO)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Linear | Fraction | int) and self._differs_by(other, _ZERO)

    def __lt__(self, other: _Number) -> bool:
        return self._differs_by(other, _BELOW)

    def __gt__(self, other: _Number) -> bool:
        return self._differs_by(other, _ABOVE)

    def __le__(self, other: _Number) -> bool:
        return not self > other

    def __ge__(self, other: _Number) -> bool:
        return not self < other
