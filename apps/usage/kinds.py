"""The text of a row's class, period and contract, parsed once for each way that it is written."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from apps.ratemaking.billing.request import MAX_DAYS
from apps.ratemaking.dates import ONE_DAY, YEARS, Month
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.ratemaking.validation import records as rules
from apps.tables.columns import Column, Dialect, folded
from apps.tables.dates import day_order
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.numbers import decimal_mark
from apps.tables.text import CONTROL
from apps.usage.headings import ENERGIES, QUANTITIES, UNIT_SPELLINGS, UNITS, VOLUMES, Layout
from apps.usage.records import MAX_VOLUME, Kind, Terms, UsageAnswers

MAX_FAULTS = 1000

Written = tuple[str | None, ...]  # a cell for each of `KindReader.roles`
Kinds = dict[Written, tuple[Kind, Fraction]]  # with the m³ in one of its unit

_SUPPLIES = {
    **dict.fromkeys(["sales", "systemgas", "systemsupply"], "system"),
    **dict.fromkeys(["directpurchase", "dp", "marketer", "retailer"], "direct"),
}
_COLUMNS = {
    "class": Column("class", required=True),
    "month": Column("month", "month", required=True),
    "year": Column("year", "integer", required=True),
    "start": Column("start", "date", required=True),
    "end": Column("end", "date", required=True),
    "days": Column("days", "integer", required=True),
    "unit": Column("unit", "choice", required=True, choices=UNITS, spellings=UNIT_SPELLINGS),
    "segment": Column("segment"),
    "option:supply": Column("supply", "choice", choices=("system", "direct"), spellings=_SUPPLIES),
}


class _CellError(ValueError):
    def __init__(self, role: str, message: str) -> None:
        super().__init__(message)
        self.role = role


class KindReader:
    def __init__(self, layout: Layout, data: AreaData, answers: UsageAnswers) -> None:
        self._layout, self._data, self._answers = layout, data, answers
        self.findings = list(layout.findings)
        self.roles = [role for role in layout.roles if role not in ("account", "volume")]
        if layout.months:
            self.roles = [*(r for r in self.roles if r not in ("month", "year")), "month"]
        self._classes = {
            folded(name): each.code
            for names in ("title", "name", "short_name", "code")
            for each in data.classes
            for name in [getattr(each, names)]
        }
        if "class" not in self.roles and not answers.rate_class:
            message = "The file has no class column. Say which class its customers are in."
            raise unreadable(Place(layout.file), message, "rate_class")
        if "class" in self.roles and answers.rate_class:
            message = f"The file gives classes, so {answers.rate_class} is only for rows with none."
            self.findings.append(Finding("own-classes", "note", message))
        volume = layout.roles.get("volume")
        self._unit = (volume and volume.unit) or answers.unit
        if volume and folded(volume.text) == "volume" and "unit" not in self.roles:
            self._unit = self._unit or "m3"
        if not self._unit and "unit" not in self.roles:
            message = "The file does not give the unit of its gas. Say which it is."
            raise unreadable(Place(layout.file), message, "unit")

    def read(self, first_rows: Mapping[Written, int], mark: str | None) -> Kinds:
        def cells_of(*kinds: str) -> Iterator[str]:
            indexes = [at for at, role in enumerate(self.roles) if self._column(role).kind in kinds]
            return filter(None, {written[at] for written in first_rows for at in indexes})

        mark = decimal_mark(cells_of("number", "percent"), mark)
        order = day_order(cells_of("date", "month")) or self._answers.day_order
        try:
            return self._read(first_rows, Dialect(mark, order))
        except ReadError as error:
            if "day_order" not in error.questions:
                raise
            readings = {}
            for each in ("day", "month"):
                with suppress(ReadError):
                    readings[each] = self._read(first_rows, Dialect(mark, each))
            if not (settled := _settled(readings, has_days="days" in self.roles)):
                raise
        message = f"Dates are read with the {settled} first, since only then do the periods fit."
        self.findings.append(Finding("day-order", "note", message))
        return readings[settled]

    def _read(self, first_rows: Mapping[Written, int], dialect: Dialect) -> Kinds:
        parsed: dict[tuple[str, str | None], Any] = {}
        kinds, faults = {}, []
        for written, row in sorted(first_rows.items(), key=lambda each: each[1]):
            role, cells = "", list(zip(self.roles, written, strict=True))
            try:
                for role, text in cells:
                    if (role, text) not in parsed:
                        parsed[role, text] = self._parse(role, text, dialect)
                kinds[written] = self._kind({cell[0]: parsed[cell] for cell in cells})
            except ValueError as error:
                heading = self._layout.roles.get(getattr(error, "role", role))
                place = self._layout.place(row, heading) if heading else Place(self._layout.file)
                faults.append(Fault.of(place, error))
                if len(faults) >= MAX_FAULTS:
                    break
        if faults:
            raise ReadError(faults)
        return kinds

    def _column(self, role: str) -> Column:
        if role == "month" and "year" in self.roles:
            return Column("month", "month_number", required=True)
        kinds: dict[str, Any] = {"option": "option", "share": "percent"}
        return _COLUMNS.get(role) or Column(role, kinds.get(role.partition(":")[0], "number"))

    def _parse(self, role: str, text: str | None, dialect: Dialect) -> Any:
        column = self._column(role)
        if text is None:
            default = {"class": self._answers.rate_class, "unit": self._unit}.get(role)
            if column.required and not default:
                raise ValueError("This cell cannot be empty.")
            return default
        if CONTROL.search(text) or len(text) > 200:
            raise ValueError("This cell is too long, or holds a control character.")
        return column.parse(text, dialect)

    def _kind(self, values: dict[str, Any]) -> tuple[Kind, Fraction]:
        given = {role: value for role, value in values.items() if value is not None}
        name, segment = given.get("class", self._answers.rate_class), given.get("segment", "")
        for _, message in rules.name("segment", segment) if segment else ():
            raise _CellError("segment", message)
        unit = given.get("unit", self._unit)
        quantities = []
        for basis in QUANTITIES:
            if not 0 <= given.get(basis, 0) < MAX_VOLUME:
                raise _CellError(basis, f"{basis} must be from 0 to {MAX_VOLUME:,}.")
            if given.get(basis):
                own = self._layout.roles[basis].unit or unit
                quantities.append((basis, Fraction(given[basis]) * self._in_m3(own)))

        def named(field: str) -> tuple[tuple[str, Any], ...]:
            own = (role for role in sorted(given) if role.startswith(f"{field}:"))
            return tuple((role.partition(":")[2], given[role]) for role in own)

        terms = Terms(named("option"), tuple(quantities), named("rate"), named("share"))
        return Kind(self._class(name), *_period(given), segment.casefold(), terms), self._in_m3(
            unit
        )

    def _class(self, name: str) -> str:
        """One that is unknown stays as it is written. Programs write class 1 as 01 or 1.0 too."""
        if name in self._classes.values():
            return name
        bare = re.sub(r"^0*(\d+)(\.0+)?$", r"\1", name)
        return self._classes.get(folded(name)) or self._classes.get(bare, name)

    def _in_m3(self, unit: str) -> Fraction:
        area = self._data.area
        if unit in VOLUMES:
            return VOLUMES[unit]
        if area.energy_content is None:
            message = f"To turn {unit} into m³, {area.name} needs its energy content (MJ/m³)."
            raise unreadable(Place(self._layout.file), message)
        return ENERGIES[unit] / Fraction(area.energy_content)


def _settled(readings: Mapping[str, Kinds], *, has_days: bool) -> str:
    """The one day order under which periods end after they start, or follow on one another."""

    def joins(kinds: Kinds) -> int:
        ends = {kind.end for kind, _ in kinds.values()}
        return len({kind.start - ONE_DAY for kind, _ in kinds.values()} & ends)

    if len(readings) == 2 and has_days:
        worse, better = sorted(readings, key=lambda order: joins(readings[order]))
        return better if joins(readings[better]) > 2 * joins(readings[worse]) else ""
    return next(iter(readings)) if len(readings) == 1 else ""


def _period(given: Mapping[str, Any]) -> tuple[date, date]:
    if "year" in given and given["year"] not in YEARS:
        raise _CellError("year", f"The year must be from {YEARS[0]} to {YEARS[-1]}.")
    if "year" in given and not 1 <= given["month"] <= 12:
        raise _CellError("month", f"There is no month {given['month']}.")
    if "month" in given:
        month = Month(given["year"], given["month"]) if "year" in given else given["month"]
        return month.first_day, month.last_day
    end = given["end"]
    days = (end - given["start"]).days + 1 if "start" in given else given["days"]
    if not 0 < days <= MAX_DAYS:
        message = f"A period must have from 1 to {MAX_DAYS:,} days, and this one has {days}."
        raise _CellError("end" if "start" in given else "days", message)
    return end - timedelta(days - 1), end
