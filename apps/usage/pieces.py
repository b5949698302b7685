"""An extract in memory: pieces in the order of the file, from which shards are gathered."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import polars as pl

from apps.usage.integers import Width, largest


class Piece:
    """`rows` has `row`, `customer`, `kind`, perhaps `meter`, and each column in `places`."""

    def __init__(self, rows: pl.DataFrame, places: Mapping[str, int]) -> None:
        self.rows, self.places = rows, places  # the decimals that each column is scaled by
        self._customers = rows["customer"].to_numpy()
        self._first, self._last = int(self._customers.min()), int(self._customers.max())

    @cached_property
    def largest(self) -> dict[str, int]:
        return {name: largest(self.rows[name]) for name in self.places}

    def of(self, customers: range) -> Iterator[pl.DataFrame]:
        """Their rows, if it may have any."""
        if customers.start <= self._last and self._first < customers.stop:
            is_theirs = (self._customers >= customers.start) & (self._customers < customers.stop)
            yield self.rows if is_theirs.all() else self.rows.filter(is_theirs)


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
