"""The units that gas is measured in, and those that rates are stated in."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, cast, get_args

from apps.ratemaking.graph.figures import Value

GasUnit = Literal["m3", "GJ", "therm", "Dth", "ccf", "mcf"]
GAS_UNITS: dict[GasUnit, str] = {
    "m3": "m³", "GJ": "GJ", "therm": "therms", "Dth": "Dth", "ccf": "ccf", "mcf": "mcf",
}  # fmt: skip
M3_IN = {"m3": Decimal(1), "ccf": Decimal("2.8316846592"), "mcf": Decimal("28.316846592")}
MJ_IN = {"GJ": Decimal(1000), "therm": Decimal("105.4804"), "Dth": Decimal("1054.804")}

Unit = Literal[
    "$/month", "c/m3", "$/m3", "$/mcf", "$", "$/day", "%", "$/GJ", "c/GJ", "$/therm", "c/therm",
    "$/Dth", "c/Dth", "$/ccf", "c/ccf", "c/mcf",
]  # fmt: skip
UNITS: dict[Unit, str] = {u: u.replace("c/", "¢/").replace("m3", "m³") for u in get_args(Unit)}
VOLUME_UNITS = tuple(unit for unit in UNITS if unit.partition("/")[2] in GAS_UNITS)

# The decimals that a computed rate is published with.
PUBLISHED_PLACES: dict[Unit, int] = {
    "$/month": 2, "$/day": 4, "$": 2, "%": 4,
    "$/m3": 6, "$/GJ": 4, "$/therm": 5, "$/Dth": 4, "$/ccf": 5, "$/mcf": 4,
    "c/m3": 4, "c/GJ": 2, "c/therm": 3, "c/Dth": 2, "c/ccf": 3, "c/mcf": 2,
}  # fmt: skip


def gas_in(unit: Unit) -> str:
    """The unit of gas that a rate is for, if it is for gas."""
    return unit.partition("/")[2] if unit in VOLUME_UNITS else ""


def is_hundredths(unit: Unit) -> bool:
    return unit == "%" or unit.startswith("c/")


def needs_energy_content(one: str, other: str) -> bool:
    return bool(one and other) and (one in MJ_IN) != (other in MJ_IN)


def comparable(one: Unit, other: Unit) -> bool:
    return one == other or (one in VOLUME_UNITS and other in VOLUME_UNITS)


@dataclass(frozen=True, slots=True)
class Gas:
    """An area's unit, which every quantity of its gas is in."""

    unit: GasUnit
    energy_content: Callable[[], Value]  # asked for only between energy and volume

    @property
    def sign(self) -> str:
        return GAS_UNITS[self.unit]

    @property
    def one(self) -> str:
        """As it reads after "per"."""
        return self.sign.removesuffix("s")

    @property
    def price(self) -> Unit:
        return cast(Unit, f"$/{self.unit}")

    @property
    def rider(self) -> Unit:
        return "c/m3" if self.unit == "m3" else self.price

    def in_dollars(self, value: Value, unit: Unit) -> Value:
        """A rate as dollars for one of the area's units, or a quantity times a rate as dollars."""
        value = self._rescaled(value, self.unit, gas_in(unit) or self.unit)
        return value / 100 if is_hundredths(unit) else value

    def from_dollars(self, value: Value, unit: Unit) -> Value:
        value = self._rescaled(value, gas_in(unit) or self.unit, self.unit)
        return value * 100 if is_hundredths(unit) else value

    def converted(self, rate: Value, unit: Unit, to: Unit) -> Value:
        if unit == to:
            return rate
        rate = self._rescaled(rate / 100 if is_hundredths(unit) else rate, gas_in(to), gas_in(unit))
        return rate * 100 if is_hundredths(to) else rate

    def _rescaled(self, value: Value, unit: str, to: str) -> Value:
        """`value` times the number of `to` in one `unit`."""
        if unit == to:
            return value
        sizes = M3_IN | MJ_IN
        value = value if unit == "m3" else value * sizes[unit]
        if needs_energy_content(unit, to):
            content = self.energy_content()
            value = value * content if to in MJ_IN else value / content
        return value if to == "m3" else value / sizes[to]
