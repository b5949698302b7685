"""Which of an extract's columns is which, in the words that billing systems use."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, replace

from apps.ratemaking.billing.contract import EXTRAORDINARY
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.units import MJ_IN
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.tables.cells import Line
from apps.tables.columns import folded
from apps.tables.dates import month_number, parse_month
from apps.tables.errors import Fault, Place, ReadError
from apps.tables.headings import TOTAL, name_and_unit
from apps.usage.meter_words import (
    DIALS,
    FACTORS,
    SCALES,
    is_vague,
    looks_like_factor,
    meter_role,
)
from apps.usage.units import ENERGIES, UNIT_SPELLINGS, UNITS, units_named

QUANTITIES = (
    *("demand", "firm_volume", "interruptible_volume"),
    *(*EXTRAORDINARY, "shortfall_firm", "shortfall_interruptible"),
)

_NUMBER = " number", " no", " num", " nbr", " id"

# Each role's headings, the likeliest first.
_NAMES = {
    "account": ", ".join(
        f"{stem}{ending}"
        for stems, endings in (
            (("account", "acct"), ("", *_NUMBER)),
            (("customer", "cust", "premise", "service point", "meter"), _NUMBER),
            (("premise", "service point", "customer", "meter"), ("",)),
            (("property", "meter"), (" name",)),
        )
        for stem in stems
        for ending in endings
    ),
    "class": "class, rate class, rate code, rate schedule, tariff, rate",
    "month": "month, billing month, bill month, usage month, period, billing period, date, "
    "usage date, reading date, gas day",
    "year": "year, billing year",
    "start": "start, start date, period start, service start, from, from date, service from",
    "after": "previous read date, prior read date, last read date",
    "end": "end, end date, period end, service end, to, to date, service to, read date, "
    "meter read date, current read date",
    "days": "days, days in bill, billing days, days billed, days of service, number of days",
    "volume": "volume, usage, consumption, billed volume, gas usage, gas used, quantity, energy, "
    "gas consumption, gas volume, billed usage, metered volume, total usage, total consumption, "
    "units consumed, units used, amount used, used, consumed, usage/quantity",
    "unit": "unit, units, uom, unit of measure, volume unit, volume uom, usage unit, usage units, "
    "usage uom, consumption unit",
    "segment": "segment, customer segment, customer type, sector",
    "demand": "demand, contract demand",
}
_SERVICES = "meter", "servicepoint", "premise"  # one account may have several; the finest first
UNUSED_FIELD = "unused"  # for a column that is to be passed over; then unused2, and so on
FIELDS = (*_NAMES, "meter", "fuel", *DIALS, *FACTORS, UNUSED_FIELD)
_OF_GAS = ("volume", *DIALS, *QUANTITIES)
_VOLUMES = tuple(unit for unit in UNITS if unit not in ENERGIES)
_ELECTRIC = "kw", "kva", "mw"
_PER_DAY = re.compile(r"(/|per)(d|day)$")


@dataclass(frozen=True, slots=True)
class Heading:
    at: int
    text: str
    unit: str = ""
    month: str = ""  # the one that it names
    made: str = ""  # the name of a column that is worked out from this one

    @property
    def name(self) -> str:
        """Of its column in a `Block`."""
        return self.made or str(self.at)


@dataclass(frozen=True, slots=True)
class Layout:
    file: str
    roles: dict[str, Heading]
    months: tuple[Heading, ...]  # if they run across the columns
    findings: tuple[Finding, ...]
    named: frozenset[str] = frozenset()  # the roles that the user has given
    ignored: frozenset[int] = frozenset()  # the columns that the user has said are unused

    @property
    def has_period(self) -> bool:
        """Whether a row gives its own. If not, it has one date, and its neighbour the other."""
        return bool(self.months) or "month" in self.roles or _is_period(self.roles)

    @property
    def is_from_dials(self) -> bool:
        """Whether the volume's column holds a meter's readings, until they are subtracted."""
        return "reading" in self.roles and self.roles["reading"] == self.roles["volume"]

    def place(self, row: int, heading: Heading) -> Place:
        return Place(self.file, row, heading.at + 1, heading.text)

    def with_role(self, role: str, at: int, cells: Sequence[str]) -> "Layout":
        roles = self.roles | {role: Heading(at, cells[at])}
        findings = [each for each in self.findings if each.code != "unused-columns"]
        unused = _unused(cells, (*roles.values(), *self.months))
        return replace(self, roles=roles, findings=(*findings, *unused))


class Vocabulary:
    """An area's own options and charges can head columns too: `service`, `rate CODE`."""

    def __init__(self, data: AreaData, columns: Mapping[str, str]) -> None:
        """`columns` has the headings that the user has given for some fields."""
        self._columns, self._is_energy = columns, data.area.unit in MJ_IN
        charges = data.charges
        options = {key for each in data.classes for key in each.options}
        options |= {key for charge in charges if charge.when for key in charge.conditions}
        codes = {charge.code for charge in charges}
        own = {
            **{
                f"{field} {code}": f"{field}:{code}"
                for field in ("rate", "share")
                for code in codes
            },
            **{key: f"option:{key}" for key in options},
            **{basis: basis for basis in QUANTITIES},
        }
        self._roles = {folded(name): (role, 0) for name, role in own.items()} | {
            folded(name): (role, rank)
            for role, names in _NAMES.items()
            for rank, name in enumerate(names.split(", "))
            if not (name == "meter" and name in options)  # such as its size
        }
        fields = {folded(name): role for name, role in own.items()} | {folded(f): f for f in FIELDS}
        fields |= {f: UNUSED_FIELD for f in columns if f.rstrip("0123456789") == UNUSED_FIELD}
        for field in (each for each in columns if folded(each) not in fields):
            raise ReadError([Fault(None, unknown("field", field, (*FIELDS, *own)))])
        if len(set(map(folded, columns.values()))) < len(columns):
            raise ReadError([Fault(None, "One column cannot be two fields.")])
        self._given = {folded(text): fields[folded(field)] for field, text in columns.items()}

    def _match(self, text: str) -> tuple[str, int, str] | None:
        """The role, how far down its names this one is, and the unit as it is written."""
        name, unit = name_and_unit(text)
        if role := self._given.get(folded(text)) or self._given.get(name):
            units = units_named(text) if role in _OF_GAS else set()
            return role, -1, " or ".join(sorted(units))
        match = self._known(name, unit)
        return None if match and match[0] in self._given.values() else match

    def _known(self, name: str, unit: str) -> tuple[str, int, str] | None:
        name = name.replace(":", "").replace("#", "no").rstrip(".")
        if "demand" in name:
            name, unit = _PER_DAY.sub("", name), _PER_DAY.sub("", unit)
            if folded(unit) in _ELECTRIC:
                return None
        if name in self._roles:
            return self._roles[name][0], self._roles[name][1], unit
        for spelling in sorted(UNIT_SPELLINGS, key=len, reverse=True):
            for stem in {name.removesuffix(spelling), name.removeprefix(spelling)} - {name}:
                role = self._roles.get(stem or "usage") or self._roles.get(stem.removesuffix("in"))
                if role and role[0] in ("volume", *QUANTITIES):
                    return role[0], role[1], spelling
        return meter_role(name, unit)

    def score(self, cells: Sequence[str]) -> int:
        roles = {match[0] for cell in cells if (match := self._match(cell))}
        return len(roles) + 2 * bool(roles and _months(cells))

    def layout(self, file: str, line: Line) -> Layout:
        number, cells = line
        found: dict[str, list[tuple[tuple[int, ...], Heading]]] = {}
        for at, text in enumerate(cells):
            if match := self._match(text):
                role, rank, written = match
                unit = UNIT_SPELLINGS.get(folded(written), written)
                is_gas = role in _OF_GAS
                order = _unit_order(unit, energy_first=self._is_energy) if is_gas else ()
                heading = Heading(at, text, unit if is_gas else "")
                found.setdefault(role, []).append(((*order, rank), heading))
        ignored = frozenset(heading.at for _, heading in found.pop(UNUSED_FIELD, ()))
        named = frozenset(self._given.values())
        ranked = {role: sorted(each, key=lambda pair: pair[0]) for role, each in found.items()}
        roles = {role: each[0][1] for role, each in ranked.items()}
        others = [heading for _, heading in ranked.get("account", ())[1:]]
        services = (h for stem in _SERVICES for h in others if folded(h.text).startswith(stem))
        if meter := roles.get("meter") or next(services, None):
            roles |= {"meter": meter} if "account" in roles else {"account": roles.pop("meter")}
        months = () if "volume" in roles else _months(cells)
        if "reading" in roles and not months:
            unit = roles["reading"].unit or roles.get("previous_reading", roles["reading"]).unit
            if "volume" not in roles or ("reading" in named and "volume" not in named):
                roles["volume"] = roles["reading"] = replace(roles["reading"], unit=unit)
        unused = _spare_dates(roles, months) | (self._spare_meters(roles, ranked) - named)
        roles = {role: heading for role, heading in roles.items() if role not in unused}

        findings = [*_notes(cells, roles, months, ranked)]
        is_final = "volume" in roles and roles["volume"].unit in ENERGIES and "reading" not in roles
        factors = (h for role in FACTORS for _, h in ranked.get(role, ()))
        known = {h.at for h in factors if is_final or not is_vague(h.text)} | ignored
        findings += _unknown_factors(cells, known | {h.at for h in roles.values()})
        layout = Layout(file, roles, months, tuple(findings), named, ignored)
        faults = [
            Fault(layout.place(number, each[1][1]), f"The column {role} is here twice.")
            for role, each in ranked.items()
            if role in roles and each[1:] and each[0][0] == each[1][0]
        ]
        faults += [
            Fault(layout.place(number, h), f'Unknown unit "{h.unit}". Use {", ".join(UNITS)}.')
            for role, h in roles.items()
            if h.unit and h.unit not in UNITS and role not in DIALS
        ]
        if "volume" in roles and layout.is_from_dials:
            first = roles.get("previous_reading", roles["volume"])
            if first.unit not in ("", roles["volume"].unit):
                message = f"The readings cannot be in both {first.unit} and {roles['volume'].unit}."
                faults.append(Fault(layout.place(number, first), message))
        present = {name for cell in cells for name in (folded(cell), name_and_unit(cell)[0])}
        faults += [
            Fault(Place(file, number), unknown("heading", text, filter(None, cells)))
            for text in self._columns.values()
            if folded(text) not in present
        ]
        if not months and "volume" not in roles:
            message = "There is no volume column. Head it volume, or usage with its unit."
            faults.append(Fault(Place(file, number), message, "columns"))
        if not (months or {"month", "start", "after", "end"} & set(roles)):
            message = "There is no period. Give a month, a start and an end, or an end and days."
            faults.append(Fault(Place(file, number), message, None if faults else "columns"))
        if faults:
            raise ReadError(faults)
        return layout

    def _spare_meters(
        self, roles: dict[str, Heading], ranked: dict[str, list[tuple[tuple[int, ...], Heading]]]
    ) -> set[str]:
        """The readings and factors that the volume has no need of."""
        spare, volume = set[str](), roles.get("volume")
        if volume and volume.unit and (volume.unit in ENERGIES) == self._is_energy:
            spare.add("heat")
        if volume and volume == roles.get("reading"):
            return spare
        is_metered_too = any(h.unit in _VOLUMES for _, h in ranked.get("volume", ()))
        if volume and (
            "billed" in folded(volume.text) or (volume.unit in ENERGIES and is_metered_too)
        ):
            spare |= set(SCALES)
        can_check = volume and set(DIALS) <= set(roles) and set(SCALES) & set(roles) - spare
        return spare if can_check else spare | set(DIALS)


def _is_period(roles: Mapping[str, Heading]) -> bool:
    return bool({"start", "after"} & set(roles)) + ("end" in roles) + ("days" in roles) >= 2


def _spare_dates(roles: Mapping[str, Heading], months: Sequence[Heading]) -> set[str]:
    if "end" in roles and _is_period(roles):
        return {"month", "year"}
    return {"start", "after", "end"} if months or "month" in roles else {"year"}


def _unknown_factors(cells: Sequence[str], known: Set[int]) -> Iterator[Finding]:
    if others := [c for at, c in enumerate(cells) if at not in known and looks_like_factor(c)]:
        message = (
            f"The gas is not multiplied by {listed(others)}. If it should be, name the column as "
            f"one of the fields {listed(FACTORS)}."
        )
        yield Finding("other-factor", "warning", message)


def _unit_order(unit: str, *, energy_first: bool) -> tuple[int, int]:
    """What needs no energy content comes first, and last what may be no gas at all."""
    is_alike = (unit in ENERGIES) == energy_first
    tier = 1 if not unit else 3 if unit not in UNITS or unit == "kWh" else 0 if is_alike else 2
    return tier, UNITS.index(unit) if unit in UNITS else 0


def _months(cells: Sequence[str]) -> tuple[Heading, ...]:
    """Such as Jan-22, 202201, "Mar-22 (est)", "Apr-22 (m³)", or May beside a year column."""
    found, has_year = [], any(folded(cell) == "year" for cell in cells)
    for at, text in enumerate(cells):
        name = re.split(r"[(*\[]", text[:40])[0].strip()
        unit = UNIT_SPELLINGS.get(folded(name_and_unit(text)[1]), "")
        with suppress(ValueError):
            is_short = name.isdecimal() and len(name) != 6  # a volume, or Excel's number for a day
            if not is_short and ((has_year and month_number(name)) or parse_month(name, "month")):
                found.append(Heading(at, text, unit, name))
    return tuple(found) if found[1:] else ()


def _notes(
    cells: Sequence[str],
    roles: dict[str, Heading],
    months: Sequence[Heading],
    ranked: dict[str, list[tuple[tuple[int, ...], Heading]]],
) -> Iterator[Finding]:
    energies = [each for _, each in ranked.get("volume", ()) if each.unit in ENERGIES]
    volumes = [h for _, h in ranked.get("volume", ()) if h.unit in UNITS and h not in energies]
    energies = [h for h in energies if h.unit != "kWh" or h == roles["volume"]]
    if others := energies and (volumes if roles["volume"] in energies else energies):
        message = (
            f"The file has both a metered volume and an energy. {roles['volume'].text} is used, "
            f"not {others[0].text}."
        )
        yield Finding("volume-taken", "note", message)
    if "account" not in roles and "class" in roles:
        message = "There is no account column, so every row is taken as one customer's."
        yield Finding("one-customer", "warning", message)
    yield from _unused(cells, (*roles.values(), *months, *energies, *(others or ())))


def _unused(cells: Sequence[str], headings: Sequence[Heading]) -> Iterator[Finding]:
    used = {heading.at for heading in headings}
    if unused := [c for at, c in enumerate(cells) if c and at not in used and not TOTAL.match(c)]:
        yield Finding("unused-columns", "note", f"These columns are not used: {listed(unused)}.")
