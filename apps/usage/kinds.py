"""The text of a row's class, period and contract, parsed once for each way that it is written."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from fractions import Fraction
from functools import cache, partial
from typing import Any

from apps.ratemaking.graph.display import listed
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.tables.columns import Column, Dialect, folded
from apps.tables.dates import day_order
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.numbers import decimal_mark
from apps.tables.text import CONTROL
from apps.usage.factors import Factors
from apps.usage.headings import QUANTITIES, Layout
from apps.usage.meter_words import DIALS, FACTORS
from apps.usage.periods import CellError, day_in, months_in, period_of, settled, without_time
from apps.usage.records import Kind, Terms, UsageAnswers
from apps.usage.terms import ClassTerms
from apps.usage.units import UNIT_SPELLINGS, UNITS, Mentions, in_own_unit, own_unit, unit_in

MAX_FAULTS = 1000

Written = tuple[str | None, ...]  # a cell for each of `KindReader.roles`
Kinds = dict[Written, tuple[Kind, Fraction]]  # with its unit, in the area's

_PERIOD = {"month", "year", "start", "after", "end", "days"}
_SUPPLIES = {
    **dict.fromkeys(["sales", "systemgas", "systemsupply"], "system"),
    **dict.fromkeys(["directpurchase", "dp", "marketer", "retailer"], "direct"),
}
_COLUMNS = {
    "class": Column("class", required=True),
    "month": Column("month", "month", required=True),
    "year": Column("year", "integer", required=True),
    "start": Column("start", "date", required=True),
    "after": Column("previous read date", "date", required=True),
    "end": Column("end", "date", required=True),
    "days": Column("days", "integer"),
    "unit": Column("unit", "choice", required=True, choices=UNITS, spellings=UNIT_SPELLINGS),
    "segment": Column("segment"),
    "option:supply": Column("supply", "choice", choices=("system", "direct"), spellings=_SUPPLIES),
}


class KindReader:
    def __init__(
        self, layout: Layout, data: AreaData, answers: UsageAnswers, mentions: Mentions
    ) -> None:
        self._layout, self._data, self._answers = layout, data, answers
        self.findings = list(layout.findings)
        apart = "account", "meter", "volume", "fuel", *DIALS
        self.roles = [role for role in layout.roles if role not in apart]
        self.units: dict[str, int] = {}  # of the gas, each with its first row. Ask after `read`
        if layout.months:
            self.roles = [*(role for role in self.roles if role != "month"), "month"]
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
        self._terms, self._dialect = cache(partial(ClassTerms, data)), Dialect()
        self._sizes: dict[str, Fraction] = {}
        self._factors = Factors(layout, data.area)
        self._settle_unit(mentions)  # so that a long file is not read before the question is asked

    def _settle_unit(self, mentions: Mentions) -> list[Finding]:
        layout, answer, place = self._layout, self._answers.unit, Place(self._layout.file)
        headed = {each.unit for each in layout.months or [layout.roles["volume"]] if each.unit}
        has_own, stated = bool(headed) or "unit" in self.roles, mentions.stated
        units = headed | ({answer} - {""})
        if (
            not has_own
            and len(stated) == 1
            and stated <= set(UNITS)
            and (answer or stated == mentions.named)
        ):
            units |= stated
        if len(units) > 1:
            raise unreadable(place, f"The gas cannot be in both {listed(sorted(units))}.")
        self._unit, self._is_headed = next(iter(units), ""), bool(headed)
        if headed and stated and not stated & headed:
            message = f"Its heading's {self._unit} is used, not {listed(sorted(stated))}."
            return [Finding("other-unit", "warning", message)]
        if has_own or answer:
            return []
        if self._unit:
            return [Finding("unit", "note", f"The gas is in {self._unit}, as the file says.")]
        own, volume = own_unit(self._data.area), layout.roles.get("volume")
        if others := sorted(mentions.named - {own}):
            message = f"The file speaks of {listed(others)}. Say which unit its gas is in."
            raise unreadable(place, message, "unit")
        if not (volume and folded(volume.text) == "volume"):
            message = "The file does not give the unit of its gas. Say which it is."
            raise unreadable(place, message, "unit")
        self._unit = own
        return []

    def lone_day(self, written: Written) -> date | None:
        """The day in a row's month column, if it has one. Ask after `read`."""
        if "month" not in self.roles or self._layout.months:
            return None
        try:
            return day_in(written[self.roles.index("month")] or "", self._dialect.day_order)
        except ValueError:
            return None

    def read(
        self, first_rows: Mapping[Written, int], mark: str | None, mentions: Mentions
    ) -> Kinds:
        self.findings += self._settle_unit(mentions)
        kinds = self._in_day_order(first_rows, mark)
        self.findings += self._factors.findings()
        return kinds

    def _in_day_order(self, first_rows: Mapping[Written, int], mark: str | None) -> Kinds:
        def cells_of(*kinds: str) -> Iterator[str]:
            indexes = [at for at, role in enumerate(self.roles) if self._column(role).kind in kinds]
            return filter(None, {written[at] for written in first_rows for at in indexes})

        mark = decimal_mark(cells_of("number", "percent"), mark, self._answers.decimal_mark)
        order = day_order(map(without_time, cells_of("date", "month")), self._answers.day_order)
        self._dialect = Dialect(mark, order)
        try:
            return self._read(first_rows, self._dialect)
        except ReadError as error:
            if order or "day_order" not in error.questions:
                raise
            readings = {}
            for each in ("day", "month"):
                with suppress(ReadError):
                    readings[each] = self._read(first_rows, Dialect(mark, each))
            periods = {
                o: {(k.start, k.end) for k, _ in own.values()} for o, own in readings.items()
            }
            if not (first := settled(periods, has_days="days" in self.roles)):
                raise
        message = f"Dates are read with the {first} first, since only then do the periods fit."
        self.findings.append(Finding("day-order", "note", message))
        self._dialect = Dialect(mark, "day" if first == "day" else "month")
        return readings[first]

    def _read(self, first_rows: Mapping[Written, int], dialect: Dialect) -> Kinds:
        parse = cache(partial(self._parse, dialect=dialect))
        # Most kinds differ only in their periods.
        rest_of = cache(lambda values: self._rest({role: v for role, v in values if v is not None}))
        size_of = cache(partial(self._size_with, mark=dialect.decimal_mark))
        kinds, faults = {}, []
        for written, row in sorted(first_rows.items(), key=lambda each: each[1]):
            role, period, rest, factors = "", {}, [], []
            try:
                for role, text in zip(self.roles, written, strict=True):
                    value = parse(role, text)
                    if role in FACTORS:
                        factors.append((role, value))
                    elif role not in _PERIOD:
                        rest.append((role, value))
                    elif value is not None:
                        period[role] = value
                code, segment, terms, unit = rest_of(tuple(rest))
                self.units.setdefault(unit, row)
                size = size_of(unit, tuple(factors))
                kinds[written] = Kind(code, *period_of(period), segment, terms), size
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
        kinds: dict[str, Any] = {"option": "option", "share": "percent"}
        return _COLUMNS.get(role) or Column(role, kinds.get(role.partition(":")[0], "number"))

    def _parse(self, role: str, text: str | None, dialect: Dialect) -> Any:
        column = self._column(role)
        if text is None:
            default = {"class": self._answers.rate_class, "unit": self._unit}.get(role)
            is_needed = role == "days" and len(_PERIOD & set(self.roles)) == 2
            is_needed &= "month" not in self.roles
            if (column.required or is_needed) and not default:
                raise ValueError("This cell cannot be empty.")
            return default
        if CONTROL.search(text) or len(text) > 200:
            raise ValueError("This cell is too long, or holds a control character.")
        if role in FACTORS:  # a row may have no need of it
            return text
        if role == "unit" and (unit := unit_in(text)):
            return unit
        if role == "month":
            return months_in(text, dialect.day_order, has_year="year" in self.roles)
        return (
            day_in(text, dialect.day_order)
            if column.kind == "date"
            else column.parse(text, dialect)
        )

    def _rest(self, given: dict[str, Any]) -> tuple[str, str, Terms, str]:
        """A kind's class, segment, terms and unit."""
        code = self._class(given.get("class", self._answers.rate_class))
        unit = given.get("unit", self._unit)
        if self._is_headed and unit != self._unit:
            raise CellError(
                "unit", f"The heading says that the gas is in {self._unit}, not {unit}."
            )
        sizes = {}  # a contract quantity's cell is 1 here, or 0: the row has its amount
        for basis in (each for each in QUANTITIES if each in given):
            own = self._layout.roles[basis].unit or unit
            sizes[basis] = Fraction(given[basis]) * self._size_of(own)
        # A segment becomes part of names and keys.
        segment = re.sub(r"[^\w &+'-]+", "-", given.get("segment", "").lower())[:40]
        terms = self._terms(code).terms(given, sizes)
        return code, segment, terms, unit

    def _size_with(
        self, unit: str, factors: tuple[tuple[str, str | None], ...], mark: str | None
    ) -> Fraction:
        cells = dict(factors)
        size = self._factors.heated(unit, cells, mark) or self._size_of(unit)
        return size * self._factors.scale(cells, mark) if cells else size

    def _class(self, name: str) -> str:
        """One that is unknown stays as it is written. Programs write class 1 as 01 or 1.0 too."""
        if name in self._classes.values():
            return name
        bare = re.sub(r"^0*(\d+)(\.0+)?$", r"\1", name)
        return self._classes.get(folded(name)) or self._classes.get(bare, name)

    def _size_of(self, unit: str) -> Fraction:
        if unit not in self._sizes:
            try:
                self._sizes[unit] = in_own_unit(unit, self._data.area)
            except ValueError as error:
                raise unreadable(
                    Place(self._layout.file), f"The gas is in {unit}. {error}"
                ) from None
        return self._sizes[unit]
