"""An extract in memory: pieces in the order of the file, from which shards are gathered."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy

import numpy as np
import polars as pl

from apps.usage.integers import Width, largest

UNUSED = "unused"  # a hash of the cells of a row that are not otherwise kept


class Piece:
    """It is given `row`, `customer`, `kind`, those in `places`, perhaps `meter` and `UNUSED`.

    `rows` has all but the first, which usually just counts up and then is not kept.
    """

    def __init__(self, rows: pl.DataFrame, places: Mapping[str, int]) -> None:
        self.rows = pl.DataFrame([each for each in rows if each.name != "row"])
        self.places = places  # the decimals that each column is scaled by
        numbers, self._customers = rows["row"].to_numpy(), rows["customer"].to_numpy()
        self._start, self._numbers = numbers[0], None if (np.diff(numbers) == 1).all() else numbers
        self._first, self._last = int(self._customers.min()), int(self._customers.max())
        self._is_in_order = (self._customers[1:] >= self._customers[:-1]).all()
        self.largest = {name: largest(rows[name]) for name in places}

    def of(self, customers: range) -> Iterator[pl.DataFrame]:
        """Their rows, with `row`, if it may have any."""
        if customers.start > self._last or self._first >= customers.stop:
            return
        low, high = ends = np.array([customers.start, customers.stop], self._customers.dtype)
        if self._is_in_order:
            start, stop = self._customers.searchsorted(ends).tolist()
            at, rows = np.arange(start, stop, dtype=np.uint32), self.rows.slice(start, stop - start)
        else:
            is_theirs = (self._customers >= low) & (self._customers < high)
            at, rows = np.flatnonzero(is_theirs).astype(np.uint32), self.rows.filter(is_theirs)
        numbers = at + self._start if self._numbers is None else self._numbers.take(at)
        yield pl.DataFrame([pl.Series("row", numbers), *rows])

    def without(self, unwanted: pl.DataFrame) -> "Piece | None":
        """Less the rows with those `row` and `kind`, which are in order. None if none is left."""
        numbers = self._numbers
        last = self._start + self.rows.height - 1 if numbers is None else numbers[-1]
        start, stop = unwanted["row"].to_numpy().searchsorted([self._start, last + 1]).tolist()
        if start == stop:
            return self
        [rows] = self.of(range(self._first, self._last + 1))
        own = unwanted[start:stop].filter(pl.col("kind") <= rows["kind"].max())
        own = own.select(pl.col(name).cast(rows[name].dtype) for name in ("row", "kind"))
        rows = rows.join(own, ["row", "kind"], how="anti", maintain_order="left")
        return Piece(rows, self.places) if rows.height else None

    def without_unused(self) -> "Piece":
        piece = copy(self)
        piece.rows = self.rows.drop(UNUSED, strict=False)
        return piece


def most_places(pieces: Sequence[Piece]) -> dict[str, int]:
    return {name: max(each.places[name] for each in pieces) for name in pieces[0].places}


def shared_out(customers: int, shards: int) -> list[range]:
    size = -(-customers // shards)
    return [range(start, start + size) for start in range(0, customers, size)]


def rows_of(pieces: Sequence[Piece], customers: range, widths: Mapping[str, Width]) -> pl.DataFrame:
    """On the scale of `most_places`."""
    places, parts = most_places(pieces), []
    for piece in pieces:
        for part in piece.of(customers):
            scaled = [
                part[name].cast(width) * pl.Series([10**scale], dtype=width)
                for name, width in widths.items()
                if (scale := places[name] - piece.places[name])
            ]
            parts.append(part.with_columns(scaled) if scaled else part)
    return pl.concat(parts, how="vertical_relaxed", rechunk=True).cast(pl.Schema(widths))
