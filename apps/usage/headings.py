"""Which of an extract's columns is which, in the words that billing systems use."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from apps.ratemaking.billing.contract import EXTRAORDINARY
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.units import M3_PER_MCF
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.tables.cells import Line
from apps.tables.columns import folded
from apps.tables.dates import month_number, parse_month
from apps.tables.errors import Fault, Place, ReadError
from apps.tables.headings import TOTAL, name_and_unit

MCF, THERM = Fraction(M3_PER_MCF), Fraction("105.4804")
VOLUMES = {"m3": Fraction(1), "ccf": MCF / 10, "mcf": MCF, "e3m3": Fraction(1000)}  # in m³
ENERGIES = {"GJ": Fraction(1000), "MJ": Fraction(1), "therms": THERM, "Dth": THERM * 10}  # in MJ
UNITS = (*VOLUMES, *ENERGIES)
UNIT_SPELLINGS = {
    **{folded(unit): unit for unit in UNITS},
    **dict.fromkeys(["cubicmetres", "cubicmeters", "cum"], "m3"),
    **dict.fromkeys(["103m3", "1000m3"], "e3m3"),
    **dict.fromkeys(["therm", "thm"], "therms"),
    **dict.fromkeys(["dekatherms", "decatherms"], "Dth"),
    **{"gigajoules": "GJ", "megajoules": "MJ"},
}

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
            (("premise", "service point", "customer"), ("",)),
        )
        for stem in stems
        for ending in endings
    ),
    "class": "class, rate class, rate code, rate schedule, tariff, rate",
    "month": "month, billing month, bill month, usage month, period, billing period, date",
    "year": "year, billing year",
    "start": "start, start date, period start, service start, from, from date, service from",
    "after": "previous read date, prior read date, last read date",
    "end": "end, end date, period end, service end, to, to date, service to, read date, "
    "meter read date, current read date",
    "days": "days, days in bill, billing days, days billed, days of service, number of days",
    "volume": "volume, usage, consumption, billed volume, gas usage, gas used, quantity, energy",
    "unit": "unit, units, uom, unit of measure, volume unit, volume uom, usage unit, usage units, "
    "usage uom, consumption unit",
    "segment": "segment, customer segment, customer type, sector",
    "demand": "demand, contract demand",
}
_PER_DAY = re.compile(r"(/|per)(d|day)$")


@dataclass(frozen=True, slots=True)
class Heading:
    at: int
    text: str
    unit: str = ""
    month: str = ""  # the one that it names

    @property
    def name(self) -> str:
        """Of its column in a `Block`."""
        return str(self.at)


@dataclass(frozen=True, slots=True)
class Layout:
    file: str
    roles: dict[str, Heading]
    months: tuple[Heading, ...]  # if they run across the columns
    findings: tuple[Finding, ...]

    def place(self, row: int, heading: Heading) -> Place:
        return Place(self.file, row, heading.at + 1, heading.text)


class Vocabulary:
    """An area's own options and charges can head columns too: `service`, `rate CODE`."""

    def __init__(self, data: AreaData) -> None:
        charges = data.charges
        options = {key for each in data.classes for key in each.options}
        options |= {charge.when.partition("=")[0] for charge in charges if charge.when}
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
        }

    def _match(self, text: str) -> tuple[str, int, str] | None:
        """The role, how far down its names this one is, and the unit as it is written."""
        name, unit = name_and_unit(text)
        name = name.replace(":", "").replace("#", "no").rstrip(".")
        if "demand" in name:
            name, unit = _PER_DAY.sub("", name), _PER_DAY.sub("", unit)
        if name in self._roles:
            return self._roles[name][0], self._roles[name][1], unit
        for spelling in sorted(UNIT_SPELLINGS, key=len, reverse=True):
            stem = name.removesuffix(spelling) or "usage"
            role = self._roles.get(stem) or self._roles.get(stem.removesuffix("in"))
            if name.endswith(spelling) and role and role[0] in ("volume", *QUANTITIES):
                return role[0], role[1], spelling
        return None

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
                is_gas = role in ("volume", *QUANTITIES)
                order = _unit_order(unit) if is_gas else ()
                heading = Heading(at, text, unit if is_gas else "")
                found.setdefault(role, []).append(((*order, rank), heading))
        ranked = {role: sorted(each, key=lambda pair: pair[0]) for role, each in found.items()}
        roles = {role: each[0][1] for role, each in ranked.items()}
        months = () if "volume" in roles else _months(cells)
        is_period = "end" in roles and bool({"start", "after", "days"} & set(roles))
        unused = ("month", "year") if is_period else ("start", "after", "end")
        roles = {role: heading for role, heading in roles.items() if role not in unused}

        layout = Layout(file, roles, months, tuple(_notes(cells, roles, months, ranked)))
        faults = [
            Fault(layout.place(number, each[1][1]), f"The column {role} is here twice.")
            for role, each in ranked.items()
            if role in roles and each[1:] and each[0][0] == each[1][0]
        ]
        faults += [
            Fault(layout.place(number, h), f'Unknown unit "{h.unit}". Use {", ".join(UNITS)}.')
            for h in roles.values()
            if h.unit and h.unit not in UNITS
        ]
        if not months and "volume" not in roles:
            message = "There is no volume column. Head it volume, or usage with its unit."
            faults.append(Fault(Place(file, number), message))
        if not (months or is_period or "month" in roles):
            message = "There is no period. Give a month, a start and an end, or an end and days."
            faults.append(Fault(Place(file, number), message))
        if faults:
            raise ReadError(faults)
        return layout


def _unit_order(unit: str) -> tuple[int, int]:
    """A metered volume before an energy, and either before what has no known unit."""
    tier = 0 if unit in VOLUMES else 1 if not unit else 2 if unit in ENERGIES else 3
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
    if energies and roles["volume"].unit not in ENERGIES:
        message = (
            f"The file has both a metered volume and an energy. {roles['volume'].text} is used, "
            f"not {energies[0].text}."
        )
        yield Finding("volume-taken", "note", message)
    if "account" not in roles and "class" in roles:
        message = "There is no account column, so every row is taken as one customer's."
        yield Finding("one-customer", "warning", message)
    used = {heading.at for heading in (*roles.values(), *months, *energies)}
    if unused := [c for at, c in enumerate(cells) if c and at not in used and not TOTAL.match(c)]:
        yield Finding("unused-columns", "note", f"These columns are not used: {listed(unused)}.")
