"""What a row leaves to the next or the last of its meter: an end of its period, or a reading.

Only a file that needs this is held whole, since its rows may be in any order.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import polars as pl

from apps.ratemaking.result import Finding, Severity
from apps.tables.blocks import Block
from apps.tables.dates import DayOrder, day_order, parse_month
from apps.tables.errors import AmbiguousError, Fault, ReadError, unreadable
from apps.usage.flags import Noted
from apps.usage.headings import Layout
from apps.usage.kinds import MAX_FAULTS
from apps.usage.periods import day_in, without_time

_NO_VALUE = r"(?i)^(nan|null|none|n/?a)$"
_DAY = pl.col("day")
_MONTH = 31  # days


class Neighbours:
    """`layout` is that of the blocks that it gives."""

    def __init__(self, layout: Layout, order: DayOrder | None) -> None:
        roles, self._order = dict(layout.roles), order
        self.findings: list[Finding] = []
        self._lacks_reading = layout.is_from_dials and "previous_reading" not in roles
        self._lacks_date = not layout.has_period or (self._lacks_reading and "month" in roles)
        self.are_needed, self.layout = self._lacks_reading or self._lacks_date, layout
        if not self.are_needed:
            return
        role = next(each for each in ("end", "month", "start", "after") if each in roles)
        self._date, self._is_start = roles[role], role in ("start", "after")
        self._may_be_month = role == "month"
        self._skips = int(role == "after")  # a previous read date is the last period's
        self._whose = [roles[each].name for each in ("account", "meter") if each in roles]
        if self._lacks_reading:
            roles["previous_reading"] = replace(roles["reading"], made="previous")
        if self._lacks_date:
            roles = {r: h for r, h in roles.items() if r not in (role, "year", "days")}
            # The date as it is written stays, and tells one hour's row from another's.
            roles |= {end: replace(self._date, made=end) for end in ("start", "end")}
        self.layout = replace(layout, roles=roles)

    def joined(self, blocks: Iterator[Block]) -> Iterator[Block]:
        """The blocks must have only rows of usage. Raises `ReadError`."""
        if not self.are_needed:
            yield from blocks
        elif parts := [block.cells for block in blocks if block.cells.height]:
            cells = self._in_order(pl.concat(parts, how="diagonal_relaxed"))
            cells = self._with_readings(cells) if self._lacks_reading else self._with_dates(cells)
            if self._lacks_date:
                cells = cells.with_columns(pl.col("start", "end").cast(pl.String))
            yield Block(cells.drop("day", "whose").sort("row"))

    def _in_order(self, cells: pl.DataFrame) -> pl.DataFrame:
        """By meter and day. A day's rows are as they stand, or reversed if the file is."""
        name, days, faults = self._date.name, {}, []
        firsts = cells.select("row", name).unique(name, keep="first", maintain_order=True)
        order = day_order(map(without_time, firsts[name].drop_nulls()), self._order)
        for row, text in firsts.iter_rows():
            try:
                if text is None:
                    raise ValueError("This cell cannot be empty.")
                days[text] = self._day(text[:200], order)
            except ValueError as error:
                faults.append(Fault.of(self.layout.place(row, self._date), error))
        if faults:
            raise ReadError(faults[:MAX_FAULTS])
        cells = cells.with_columns(
            day=pl.col(name).replace_strict(days, return_dtype=pl.Date),
            whose=pl.struct(self._whose).hash() if self._whose else pl.lit(0),
        )
        way = pl.when((_DAY.first() > _DAY.last()).over("whose")).then(-1).otherwise(1)
        return cells.sort("whose", "day", pl.col("row").cast(pl.Int64) * way)

    def _day(self, text: str, order: DayOrder | None) -> date:
        """A month's reading is that of its last day."""
        try:
            return day_in(text, order)
        except ValueError as error:
            if isinstance(error, AmbiguousError) or not self._may_be_month:
                raise
        return parse_month(text, order).last_day

    def _with_readings(self, cells: pl.DataFrame) -> pl.DataFrame:
        reading, first_row = self.layout.roles["reading"].name, cells["row"][0]
        is_new = pl.struct("whose", self._date.name, reading).is_first_distinct()
        self._note(cells.filter(~is_new), "repeated", "note", "Repeated readings, left out")
        cells = cells.filter(is_new)
        is_read = pl.col(reading).is_not_null()
        self._note(cells.filter(~is_read), "no-value", "warning", "Without a reading, left out")
        cells = cells.filter(is_read).with_columns(previous=pl.col(reading).shift().over("whose"))
        if self._lacks_date:
            after = _DAY.shift().over("whose") + pl.duration(days=1)
            cells = cells.with_columns(start=pl.min_horizontal(after, _DAY), end=_DAY)
        is_first = pl.col("previous").is_null()
        opening = cells.filter(is_first)
        if opening.height == cells.height:
            place = self.layout.place(first_row, self.layout.roles["reading"])
            message = "No meter has two readings. Give the previous reading too, or a volume."
            raise unreadable(place, message, "columns")
        # A second meter may have replaced the first, and have passed gas before it was read.
        is_plain = self._lacks_date and "meter" not in self.layout.roles
        words = "A meter's first reading only starts its count, and gas before it is not billed"
        self._note(opening, "first-reading", "note" if is_plain else "warning", words)
        return cells.filter(~is_first)

    def _with_dates(self, cells: pl.DataFrame) -> pl.DataFrame:
        """A period reaches to the meter's next start, or back to its last end."""
        way, gap, usual = 1 if self._is_start else -1, pl.col("gap"), pl.col("usual")
        days = cells.select("whose", "day").unique(maintain_order=True)
        days = days.with_columns(gap=(_DAY.shift(-way).over("whose") - _DAY).dt.total_days().abs())
        is_first = pl.lit(self._is_start and not self._skips) & (_DAY.dt.day() == 1)
        if days["gap"].is_null().all() and not days.select(is_first.all()).item():
            message = (
                "There is no period, and no other date of the same meter to give one. Give a "
                "month, a start and an end, or an end and days."
            )
            raise unreadable(self.layout.place(cells["row"][0], self._date), message, "columns")
        middle = gap.quantile(0.5, "lower")
        days = days.with_columns(usual=middle.over("whose").fill_null(middle).cast(pl.Int64))
        is_monthly = is_first.all().over("whose") & (usual.fill_null(_MONTH) <= _MONTH)
        plain = pl.when(is_monthly).then(_DAY.dt.month_end().dt.day()).when(usual == 1).then(1)
        days = days.with_columns(length=plain.otherwise(gap))
        cells = cells.join(days, ["whose", "day"], maintain_order="left")

        volume = pl.col(self.layout.roles["volume"].name)
        is_empty = volume.is_null() | volume.str.contains(_NO_VALUE)
        words = "Without a volume, so only marking where another period starts or ends"
        self._note(cells.filter(is_empty & gap.is_null()), "no-value", "note", words)
        words = "Periods without a volume, left out"
        self._note(cells.filter(is_empty & gap.is_not_null()), "no-value", "warning", words)
        cells, length = cells.filter(~is_empty), pl.col("length")
        words = f"With no {'end' if self._is_start else 'start'}, so given the usual length"
        self._note(cells.filter(length.is_null()), "assumed-period", "warning", words)
        words = "Periods much longer than usual, where a row may be missing"
        self._note(cells.filter(length * 2 > usual * 3), "long-period", "warning", words)
        message = (
            "Each period is taken to end where the next starts."
            if self._is_start
            else "Each period is taken to start where the last ends."
        )
        self.findings.append(Finding("one-date", "note", message))
        own = _DAY + pl.duration(days=self._skips)
        other = own + pl.duration(days=(length.fill_null(usual) - 1) * way)
        start, end = (own, other) if self._is_start else (other, own)
        return cells.with_columns(start=start, end=end).drop("gap", "usual", "length")

    def _note(self, cells: pl.DataFrame, code: str, severity: Severity, words: str) -> None:
        noted = Noted()
        noted.add(cells["row"].to_list())
        self.findings += noted.findings(code, severity, words)
