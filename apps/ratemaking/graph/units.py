"""The units that rates are stated in."""

from decimal import Decimal
from typing import Literal

from apps.ratemaking.graph.figures import Value

Unit = Literal["$/month", "c/m3", "$/m3", "$/mcf", "$"]

UNITS: dict[Unit, str] = {
    "$/month": "$/month",
    "c/m3": "¢/m³",
    "$/m3": "$/m³",
    "$/mcf": "$/mcf",
    "$": "$",
}

M3_PER_MCF = Decimal("28.316846592")

# The decimals that a computed rate is published with.
PUBLISHED_PLACES: dict[Unit, int] = {"$/month": 2, "c/m3": 4, "$/m3": 6, "$/mcf": 4, "$": 2}

# What a rate is divided by to give dollars per m³.
_PER_M3: dict[Unit, Decimal] = {"c/m3": Decimal(100), "$/mcf": M3_PER_MCF}

VOLUME_UNITS: tuple[Unit, ...] = ("c/m3", "$/m3", "$/mcf")


def in_dollars(value: Value, unit: Unit) -> Value:
    """A rate, or a quantity times a rate, in dollars. Volumes are always m³."""
    return value / _PER_M3[unit] if unit in _PER_M3 else value


def from_dollars(value: Value, unit: Unit) -> Value:
    return value * _PER_M3[unit] if unit in _PER_M3 else value


def converted(rate: Value, unit: Unit, to: Unit) -> Value:
    return rate if unit == to else from_dollars(in_dollars(rate, unit), to)


def comparable(one: Unit, other: Unit) -> bool:
    return one == other or (one in VOLUME_UNITS and other in VOLUME_UNITS)
