"""The units that an extract's gas may be in, and finding them in its words."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from apps.ratemaking.billing.exact import units_in
from apps.ratemaking.graph.units import M3_IN, MJ_IN
from apps.ratemaking.records.service_area import Area
from apps.tables.columns import folded
from apps.tables.headings import name_and_unit

# Each as so many of a unit that an area can have.
_SIZES = {
    **{unit: (Fraction(1), unit) for unit in ("m3", "ccf", "mcf")},
    "e3m3": (Fraction(1000), "m3"),
    "ft3": (Fraction(1, 100), "ccf"),
    "GJ": (Fraction(1), "GJ"),
    "MJ": (Fraction(1, 1000), "GJ"),
    "therms": (Fraction(1), "therm"),
    "Dth": (Fraction(1), "Dth"),
    "kBtu": (Fraction(1, 100), "therm"),
    "MMBtu": (Fraction(1), "Dth"),
    "kWh": (Fraction(36, 10_000), "GJ"),
}
UNITS = tuple(_SIZES)
ENERGIES = tuple(unit for unit, (_, base) in _SIZES.items() if base in MJ_IN)
_OTHER_NAMES = {
    "m3": "cubic metres, cubic meters, cubic metre, cubic meter, cu m",
    "ccf": "ccfs, hcf, hundred cubic feet, hundreds of cubic feet, 100 cubic feet",
    "mcf": "mcfs, kcf, thousand cubic feet, thousands of cubic feet, 1000 cubic feet",
    "e3m3": "103 m3, 1000 m3, 000 m3, thousand m3, thousands of m3, thousand cubic metres, "
    "thousands of cubic metres, thousand cubic meters, thousands of cubic meters",
    "ft3": "cubic feet, cu ft",
    "GJ": "gjs, gigajoules, gigajoule",
    "MJ": "megajoules, megajoule",
    "therms": "therm, thm",
    "Dth": "dths, dekatherms, decatherms, dekatherm, decatherm",
    "kBtu": "kbtus, thousand btu",
    "MMBtu": "mmbtus, million btu",
    "kWh": "kilowatt hours, kilowatt hour, thousand watt hours",
}
_NAMES = {name: unit for unit in UNITS for name in (unit, *_OTHER_NAMES[unit].split(", "))}
UNIT_SPELLINGS = {folded(name): unit for name, unit in _NAMES.items()}

_ANY = "|".join(
    n.casefold().replace(" ", r"[ -]?")
    for n in sorted([*_NAMES, "mwh", "mbtu", "mmcf"], key=len, reverse=True)
)
# Not as part of a price or a heat value, such as $/GJ or MJ per m3.
_UNIT = re.compile(rf"(?<![a-z\d/])(?<!per )(?<!/ )({_ANY})(?![a-z\d]| ?/(?!d|mo)| per (?!d|mo))")
_OF_THE_GAS = re.compile(r"\b(uom|units?|measured?|volumes?|usage|consumption|quantit(y|ies))\b")


def in_own_unit(unit: str, area: Area) -> Fraction:
    """Raises ValueError if the area cannot convert it."""
    size, base = _SIZES[unit]
    return size * units_in(base, area.unit, area)


def in_metric(unit: str) -> Fraction:
    """In MJ if it is an energy, and otherwise in m³."""
    size, base = _SIZES[unit]
    return size * Fraction((M3_IN | MJ_IN)[base])


def unit_in(cell: str) -> str | None:
    """A cell may explain its unit, as in "ccf (hundred cubic feet)". The two must not differ."""
    name, gloss = name_and_unit(cell)
    unit = UNIT_SPELLINGS.get(folded(gloss or cell))
    return unit if not gloss or UNIT_SPELLINGS.get(name, unit) == unit else None


def own_unit(area: Area) -> str:
    return UNIT_SPELLINGS[folded(area.unit)]


def units_named(text: str) -> set[str]:
    text = unicodedata.normalize("NFKC", text[:1000]).casefold().replace("^", "").replace("_", " ")
    return {UNIT_SPELLINGS.get(folded(each), each) for each in _UNIT.findall(text)}


@dataclass(frozen=True, slots=True)
class Mentions:
    """The units that a file names outside its columns: in a title, a comment or a total."""

    stated: frozenset[str]  # as the unit of its gas
    named: frozenset[str]  # in any way

    @classmethod
    def among(cls, texts: Iterable[str], names: Iterable[str] = ()) -> "Mentions":
        found = [(text, units) for text in texts if (units := units_named(text))]
        stated = (units for text, units in found if _OF_THE_GAS.search(text.casefold()))
        named = (*(units for _, units in found), *map(units_named, names))
        return cls(frozenset().union(*stated), frozenset().union(*named))
