"""An extract's pieces as shards, on one list of kinds and one scale."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import reduce
from operator import attrgetter

import numpy as np
import polars as pl

from apps.ratemaking.dates import Month
from apps.ratemaking.result import Finding
from apps.tables.errors import Place, unreadable
from apps.tables.threads import overlapped
from apps.usage.arrays import Array
from apps.usage.integers import Width, by_kind, common_step, width_for
from apps.usage.pieces import Piece, most_places, rows_of
from apps.usage.records import Kind, Legend, fullest_year

TOO_FINE = "These volumes have too many digits to add up exactly. Use 6 decimals."


class Usage:
    """`accounts` is by customer, and `shards` has the customers of each.

    `kinds` has, for each number in the pieces, its kind and its unit, in the area's.
    """

    def __init__(
        self,
        file: str,
        pieces: Sequence[Piece],
        accounts: pl.Series,
        shards: Sequence[range],
        kinds: Sequence[tuple[Kind, Fraction]],
        findings: Sequence[Finding],
        year_end: Month | None,
        unit: str,
    ) -> None:
        self._pieces, places = pieces, most_places(pieces)
        self._accounts, self._shards = accounts.rechunk(), shards
        own = [_counted(kind, places) for kind, _ in kinds]
        in_order = sorted(set(own), key=attrgetter(*Kind.__slots__))  # whatever that of the rows
        self._index = {kind: at for at, kind in enumerate(in_order)}
        self._kind = np.array([self._index[kind] for kind in own], np.uint32)
        units = {unit for _, unit in kinds}
        common = common_step(units)
        self._widths: dict[str, Width] = {}
        for name in places:
            most = max(
                (p.largest[name] + 1) * 10 ** (places[name] - p.places[name]) for p in pieces
            )
            factor = max(units) / common if name == "quantity" else 1
            if (
                width := width_for(int(most * factor) * sum(p.rows.height for p in pieces))
            ) is None:
                raise unreadable(Place(file), TOO_FINE)
            self._widths[name] = width
        self._factors: pl.Expr | None = None
        if len(units) > 1:
            factors = [int(unit / common) for _, unit in kinds]
            self._factors = by_kind(factors, self._widths["quantity"])
        self.numbers = range(len(shards))
        self.legend = Legend(
            file=file,
            kinds=tuple(self._index),
            step=common / 10 ** places["quantity"],
            year_end=year_end or self._fullest_year(),
            findings=tuple(findings),
            unit=unit,
        )

    def take(self, number: int) -> pl.DataFrame:
        """One of `numbers`."""
        rows, accounts = self.apart(number)
        return rows.with_columns(account=accounts.gather(rows["customer"]))

    def apart(self, number: int) -> tuple[pl.DataFrame, pl.Series]:
        """A shard without its `account`, which is most of its size; and those, by customer."""
        rows = rows_of(self._pieces, customers := self._shards[number], self._widths)
        if self._factors is not None:
            rows = rows.with_columns(quantity=pl.col("quantity") * self._factors)
        customer, kind = (rows[name].to_numpy() for name in ("customer", "kind"))
        own = {"customer": customer - customers.start, "kind": self._kind.take(kind)}
        for name, column in own.items():
            rows.replace_column(rows.get_column_index(name), pl.Series(name, column))
        return rows, self._accounts.slice(customers.start, len(customers))

    def __iter__(self) -> Iterator[pl.DataFrame]:
        return map(self.take, self.numbers)

    def _fullest_year(self) -> Month:
        ends = [kind.end for kind in self._index]
        if Month.of(max(ends)) < Month.of(min(ends)) + 12:
            return Month.of(max(ends))

        def rows_by_kind(piece: Piece) -> Array:
            return np.bincount(piece.rows["kind"].to_numpy(), minlength=len(self._kind))

        counts = reduce(np.add, overlapped(rows_by_kind, self._pieces))
        by_day, bills = Counter[date](), Counter[Month]()
        for at, count in zip(self._kind.tolist(), counts.tolist(), strict=True):
            by_day[ends[at]] += count
        for day, count in by_day.items():
            bills[Month.of(day)] += count
        return fullest_year(+bills)


def _counted(kind: Kind, places: Mapping[str, int]) -> Kind:
    """With the steps that its columns have, in place of whole units."""
    steps = tuple((basis, unit / 10 ** places[basis]) for basis, unit in kind.terms.steps)
    return replace(kind, terms=replace(kind.terms, steps=steps)) if steps else kind


def packed(frame: pl.DataFrame) -> bytes:
    """For another worker."""
    return frame.write_ipc(None, compression="lz4").getvalue()


def unpacked(content: bytes) -> pl.DataFrame:
    return pl.read_ipc(content)


def unpacked_shard(content: bytes) -> pl.DataFrame:
    """One that format 1 stored has only the accounts' names."""
    rows = unpacked(content)
    if "customer" in rows.columns:
        return rows
    return rows.with_columns(customer=pl.col("account").rank("dense"))
