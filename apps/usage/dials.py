"""Gas from a meter's readings, and whether a volume beside them has been multiplied already."""

import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from math import prod

import polars as pl

from apps.ratemaking.result import Finding
from apps.tables.blocks import Block
from apps.tables.errors import Fault, ReadError
from apps.tables.numbers import parse_number
from apps.usage.arrays import column_of
from apps.usage.flags import Noted
from apps.usage.grouping import hashes_of
from apps.usage.headings import Layout
from apps.usage.kinds import MAX_FAULTS
from apps.usage.meter_words import DIALS, SCALES
from apps.usage.sifting import faults_at
from apps.usage.units import ENERGIES
from apps.usage.volumes import NumberReader

_LEAST_DIGITS = 4
_TURN = 10  # a dial is believed to have rolled over if that is at most a tenth of a turn
_HEAT = Decimal("0.7"), Decimal("1.3")  # therms in a metered ccf


class Dials:
    """It takes blocks that have only rows of usage. Raises `ReadError`."""

    def __init__(self, layout: Layout, mark: str | None) -> None:
        self._layout, self._mark = layout, mark
        self._parse = lru_cache(100_000)(partial(parse_number, mark=mark))
        self._doubtful = [r for r in SCALES if r in layout.roles and r not in layout.named]
        self._rolled, self._bare = Noted(), Noted()
        self.are_needed = layout.is_from_dials or bool(self._doubtful)

    def worked_out(self, block: Block) -> Block:
        """Its volume, times those of its factors that are left, is its gas."""
        if block.cells.is_empty() or not self.are_needed:
            return block
        work = self._subtracted if self._layout.is_from_dials else self._checked
        return replace(block, cells=work(block.cells))

    def findings(self) -> list[Finding]:
        rolled = (
            "The dial is taken to have rolled over, which is wrong if the meter was replaced, "
            "where a reading falls"
        )
        bare = "The volume is only the difference of the readings, so its factors are applied"
        note = Finding("dials", "note", "The gas is the difference between the meter's readings.")
        return [
            *([note] if self._layout.is_from_dials else []),
            *self._rolled.findings("rolled-over", "warning", rolled),
            *self._bare.findings("multiplied", "warning", bare),
        ]

    def _subtracted(self, cells: pl.DataFrame) -> pl.DataFrame:
        layout, (before, after) = self._layout, (self._layout.roles[role] for role in DIALS)
        texts = pl.concat([cells[before.name], cells[after.name]])
        read = NumberReader(self._mark).scaled(texts, hashes_of(texts.to_frame()))
        faults, rows = list[Fault](), cells["row"]
        for heading in (before, after):
            own = cells[heading.name]
            is_empty = own.is_null() | ~own.str.contains(r"\d")  # elsewhere a dash is 0
            faults += faults_at(layout, heading, rows.filter(is_empty), "A reading is needed here.")
            bad = cells.filter(~is_empty & own.is_in(list(read.errors))).head(MAX_FAULTS)
            for row, text in bad.select("row", heading.name).iter_rows():
                faults.append(Fault.of(layout.place(row, heading), read.errors[text]))
        if faults:
            raise ReadError(faults)
        gas = read.numbers[len(rows) :] - read.numbers[: len(rows)]
        fallen = cells.select("row", before.name, after.name).with_row_index().filter(gas < 0)
        for at, row, first, last in fallen.iter_rows():
            if (advance := self._advance(first, last)) is not None:
                gas[at] = int(advance.scaleb(read.places))
            elif len(faults) < MAX_FAULTS:
                message = (
                    f"The reading falls from {first} to {last}, which is not a dial rolling over. "
                    "If the meter was replaced, give each meter its own rows with its first and "
                    "last readings; otherwise correct the reading, or add a volume column."
                )
                faults.append(Fault(layout.place(row, after), message))
        if faults:
            raise ReadError(faults)
        self._rolled.add(fallen["row"].to_list())
        written = column_of(gas).cast(pl.String)  # an exponent suits either decimal mark
        written = written + f"e-{read.places}" if read.places else written
        return cells.with_columns(written.alias(after.name))

    def _advance(self, first: str, last: str) -> Decimal | None:
        """None if the dial goes back."""
        before, after = self._parse(first), self._parse(last)
        if after >= before:
            return after - before
        padded = re.match(r"\d*", first)
        digits = max(before.adjusted() + 1, len(padded[0]) if padded else 0)
        advance: Decimal = after + 10**digits - before
        is_likely = digits >= _LEAST_DIGITS and after >= 0 and advance * _TURN <= 10**digits
        return advance if is_likely else None

    def _checked(self, cells: pl.DataFrame) -> pl.DataFrame:
        """With 1 for each factor that is in the volume already."""
        roles = self._layout.roles
        names = [roles[role].name for role in self._doubtful]
        cells = cells.with_columns(pl.col(names).fill_null("1"))
        ones = [each for name in names for each in cells[name].unique() if self._is_one(each)]
        is_scaled = pl.any_horizontal(~pl.col(name).is_in(ones) for name in names)
        shown = [
            pl.col(roles[role].name).alias(role) if role in roles else pl.lit(None).alias(role)
            for role in ("volume", *DIALS)
        ]
        bare, scaled = [], cells.filter(is_scaled).select("row", *shown, *names)
        for row, volume, first, last, *factors in scaled.iter_rows():
            is_bare = self._is_bare(volume, first, last, factors)
            if is_bare is None:
                role = next(
                    r for r, f in zip(self._doubtful, factors, strict=True) if f not in ones
                )
                message = (
                    "The file does not show whether its volume has been multiplied by this "
                    f"already. If not, name this column as the field {role}; if so, name it as "
                    "unused, or take it out."
                )
                raise ReadError([Fault(self._layout.place(row, roles[role]), message, "columns")])
            if is_bare:
                bare.append(row)
        self._bare.add(bare)
        applies = pl.col("row").is_in(bare)
        return cells.with_columns(
            pl.when(applies).then(name).otherwise(pl.lit("1")).alias(name) for name in names
        )

    def _is_one(self, factor: str) -> bool:
        try:
            return self._parse(factor) == 1
        except ValueError:
            return False

    def _is_bare(
        self, volume: str | None, first: str | None, last: str | None, factors: Iterable[str]
    ) -> bool | None:
        """Whether a volume has yet to be multiplied. None if its row does not show it."""
        try:
            factor, gas = prod(map(self._parse, factors)), self._parse(volume) if volume else None
            if factor == 1 or gas == 0:
                return False
            advance = self._advance(first, last) if first and last else None
        except ValueError:
            return None
        if gas is None or advance is None:
            return None
        whole, gas = advance * factor, abs(gas)
        if abs(gas - whole) * 2 <= 1:  # but for rounding
            return False
        if gas == advance:
            return True
        is_energy = self._layout.roles["volume"].unit in ENERGIES
        return False if is_energy and whole * _HEAT[0] <= gas <= whole * _HEAT[1] else None
