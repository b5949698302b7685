"""Shares of a period are thirty-firsts and the like, so a bill works in exact fractions."""

from decimal import Decimal
from fractions import Fraction

from apps.ratemaking.graph.units import M3_IN, MJ_IN, needs_energy_content
from apps.ratemaking.records.service_area import Area

A_MONTH = range(25, 36)  # the days in a period that is billed as one


def units_in(unit: str, to: str, area: Area) -> Fraction:
    """How many of `to` make one `unit` of gas. Raises ValueError if the area cannot tell."""
    if unit == to:  # as for nearly every line of every bill
        return Fraction(1)
    sizes = M3_IN | MJ_IN
    ratio = Fraction(sizes[unit]) / Fraction(sizes[to])
    if not needs_energy_content(unit, to):
        return ratio
    if area.energy_content is None:
        raise ValueError(area.lacks_energy_content)
    return ratio * Fraction(area.energy_content) ** (1 if to in MJ_IN else -1)


def as_fraction(quantity: Decimal | Fraction) -> Fraction:
    """A number that is being traced stays as it is."""
    return Fraction(quantity) if isinstance(quantity, Decimal | int) else quantity


def to_places(number: Fraction, places: int) -> Decimal:
    """Round half away from zero."""
    top, bottom = number.as_integer_ratio()
    units = (2 * abs(top) * 10**places + bottom) // (2 * bottom)
    return Decimal(f"{units if top >= 0 else -units}e-{places}")


def for_display(number: Fraction) -> Decimal:
    """Six decimals at most, and no trailing zeros."""
    return Decimal(f"{to_places(number, 6):f}".rstrip("0").rstrip("."))


def month_count(days: int) -> Fraction:
    return Fraction(1) if days in A_MONTH else Fraction(days * 12, 365)
