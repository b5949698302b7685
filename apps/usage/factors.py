"""What a row's own factors make of its gas: a meter's multiplier, corrections, a heat content."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction

from apps.ratemaking.billing.exact import to_places
from apps.ratemaking.graph.display import listed
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.result import Finding
from apps.tables.columns import folded
from apps.tables.numbers import parse_number
from apps.usage.headings import Layout
from apps.usage.meter_words import FACTORS, SCALES
from apps.usage.periods import CellError
from apps.usage.units import ENERGIES, UNIT_SPELLINGS, UNITS, in_metric, own_unit

Cells = Mapping[str, str | None]  # by role

_LEAST, _MOST = 22, 60  # MJ in a m³ of anything that is sold as natural gas
_PLACES = 12  # of a quotient, since many different ones have no common step that fits
_SIZES = {unit: in_metric(unit) for unit in UNITS} | {"Btu": in_metric("kBtu") / 1000}
_SPELLINGS = UNIT_SPELLINGS | {"btu": "Btu", "cf": "ft3", "scf": "ft3"}
_ANY = "|".join(sorted(_SPELLINGS, key=len, reverse=True))
_METRIC = "m3", "e3m3"


class Factors:
    def __init__(self, layout: Layout, area: Area) -> None:
        self._roles, self._own = layout.roles, own_unit(area)
        self._used, self._empty = set[str](), set[str]()
        self._is_from_dials = layout.is_from_dials

    def scale(self, cells: Cells, mark: str | None) -> Fraction:
        product = Fraction(1)
        for role in (each for each in SCALES if each in cells):
            if (number := self._number(role, cells, mark)) and number != 1:
                product *= number
                self._used.add(role)
        return product

    def heated(self, unit: str, cells: Cells, mark: str | None) -> Fraction | None:
        """A unit in the area's, if that takes a heat content and the row has its own."""
        if "heat" not in cells or (unit in ENERGIES) == (self._own in ENERGIES):
            return None
        if (number := self._number("heat", cells, mark)) is None:
            return None
        heading, volume = self._roles["heat"].text, self._own if unit in ENERGIES else unit
        contents = (number * _SIZES[e] / _SIZES[v] for e, v in _meanings(heading, volume))
        if not (content := next((c for c in contents if _LEAST <= c <= _MOST), None)):
            message = (
                f'"{cells["heat"]}" is no heat content of natural gas in any unit that this column '
                "could have. Give the unit in its heading, such as (therms/ccf) or (MJ/m3), or "
                "name the column as the field multiplier or unused."
            )
            raise CellError("heat", message)
        self._used.add("heat")
        ratio = _SIZES[unit] / _SIZES[self._own]
        if unit in ENERGIES:
            return Fraction(to_places(ratio / content, _PLACES))
        return ratio * content

    def _number(self, role: str, cells: Cells, mark: str | None) -> Fraction | None:
        if (text := cells[role]) is None:
            self._empty.add(role)
            return None
        try:
            number = parse_number(text, mark)
        except ValueError as error:
            raise CellError(role, str(error), getattr(error, "question", None)) from None
        if number <= 0:
            raise CellError(role, f'A factor must be more than 0, not "{text}".')
        return Fraction(number)

    def findings(self) -> Iterator[Finding]:
        names = {role: self._roles[role].text for role in FACTORS if role in self._roles}
        if used := [name for role, name in names.items() if role in self._used]:
            yield Finding("factors", "note", f"Each row's gas is worked out with {listed(used)}.")
        for role in (each for each in names if each in self._empty):
            instead = "the area's energy content" if role == "heat" else "1"
            message = f"Where {names[role]} is empty, {instead} is used."
            yield Finding("empty-factor", "warning", message)
        if "heat" in names and "heat" not in self._used | self._empty:
            message = f"{names['heat']} is not used, since the gas needs no heat content."
            yield Finding("other-factor", "warning" if self._is_from_dials else "note", message)


def _meanings(heading: str, volume: str) -> list[tuple[str, str]]:
    """The energy and the volume that a factor could be in, the likeliest first."""
    name = folded(heading)
    if (ratio := re.search(rf"({_ANY})(?:/|per)({_ANY})", name)) and (
        _SPELLINGS[ratio[1]] in (*ENERGIES, "Btu") and _SPELLINGS[ratio[2]] not in ENERGIES
    ):
        return [(_SPELLINGS[ratio[1]], _SPELLINGS[ratio[2]])]
    named = [u for each in re.findall(_ANY, name) if (u := _SPELLINGS[each]) in (*ENERGIES, "Btu")]
    usual = [("Btu", "ft3"), ("MJ", "m3"), ("GJ", "m3")]
    # Beside m³, a bare 1.02 is more likely a correction of the volume.
    if volume not in _METRIC or {"therms", "Btu", "Dth", "MMBtu"} & set(named):
        usual.append(("therms", "ccf"))
    usual.append(("kWh", "m3") if volume in _METRIC else ("therms", "mcf"))
    return [*((energy, volume) for energy in named), *usual]
