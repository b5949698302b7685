"""Shares of a period are thirty-firsts and the like, so a bill works in exact fractions."""

from decimal import Decimal
from fractions import Fraction

from apps.ratemaking.graph.units import M3_PER_MCF, Unit

# Dollars for one m³, month or event, at a rate of 1.
DOLLARS: dict[Unit, Fraction] = {
    "$/month": Fraction(1),
    "c/m3": Fraction(1, 100),
    "$/m3": Fraction(1),
    "$/mcf": 1 / Fraction(M3_PER_MCF),
    "$": Fraction(1),
}


def to_places(number: Fraction, places: int) -> Decimal:
    """Round half away from zero."""
    top, bottom = number.as_integer_ratio()
    units = (2 * abs(top) * 10**places + bottom) // (2 * bottom)
    return Decimal(f"{units if top >= 0 else -units}e-{places}")


def for_display(number: Fraction) -> Decimal:
    """Six decimals at most, and no trailing zeros."""
    return Decimal(f"{to_places(number, 6):f}".rstrip("0").rstrip("."))


def month_count(days: int) -> Fraction:
    return Fraction(1) if 25 <= days <= 35 else Fraction(days * 12, 365)
