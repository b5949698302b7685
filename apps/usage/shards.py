"""An extract's pieces as shards, on one list of kinds and one scale."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd, lcm

import polars as pl

from apps.ratemaking.dates import Month
from apps.ratemaking.result import Finding
from apps.tables.errors import Place, unreadable
from apps.usage.integers import Width, by_kind, width_for
from apps.usage.pieces import Piece, most_places, taken
from apps.usage.records import Kind, Legend, fullest_year


class Usage:
    """`kinds` has, for each number in the pieces, its kind and its unit, in the area's."""

    def __init__(
        self,
        file: str,
        pieces: Sequence[Piece],
        kinds: Sequence[tuple[Kind, Fraction]],
        findings: Sequence[Finding],
        year_end: Month | None,
        unit: str,
    ) -> None:
        self._pieces, places = pieces, most_places(pieces)
        own = [_counted(kind, places) for kind, _ in kinds]
        self._index = {kind: at for at, kind in enumerate(sorted(set(own)))}
        units = {unit for _, unit in kinds}
        common = Fraction(gcd(*(u.numerator for u in units)), lcm(*(u.denominator for u in units)))
        self._widths: dict[str, Width] = {}
        for name in places:
            most = max(
                (p.largest[name] + 1) * 10 ** (places[name] - p.places[name]) for p in pieces
            )
            factor = max(units) / common if name == "quantity" else 1
            if (width := width_for(int(most * factor) * sum(p.rows for p in pieces))) is None:
                message = "These volumes have too many digits to add up exactly. Use 6 decimals."
                raise unreadable(Place(file), message)
            self._widths[name] = width
        self._kind = by_kind([self._index[kind] for kind in own], pl.UInt32)
        self._quantity = pl.col("quantity")
        if len(units) > 1:
            self._quantity *= by_kind(
                [int(unit / common) for _, unit in kinds], self._widths["quantity"]
            )
        self.numbers = sorted({number for piece in pieces for number in piece.shards})
        self.legend = Legend(
            file=file,
            kinds=tuple(self._index),
            step=common / 10 ** places["quantity"],
            year_end=year_end or self._fullest_year(),
            findings=tuple(findings),
            unit=unit,
        )

    def take(self, number: int) -> pl.DataFrame:
        """One of `numbers`. Each can be taken once, so that memory is freed as the work goes."""
        rows = taken(self._pieces, number, self._widths)
        return rows.with_columns(kind=self._kind, quantity=self._quantity)

    def __iter__(self) -> Iterator[pl.DataFrame]:
        return map(self.take, self.numbers)

    def _fullest_year(self) -> Month:
        months = [kind.month for kind in self._index]
        if max(months) < min(months) + 12:
            return max(months)
        bills: Counter[Month] = Counter()
        kinds = pl.concat(p.select("kind") for piece in self._pieces for p in piece.shards.values())
        for at, count in kinds.group_by("kind").len().select(self._kind, "len").iter_rows():
            bills[months[at]] += count
        return fullest_year(bills)


def _counted(kind: Kind, places: Mapping[str, int]) -> Kind:
    """With the steps that its columns have, in place of whole units."""
    steps = tuple((basis, unit / 10 ** places[basis]) for basis, unit in kind.terms.steps)
    return replace(kind, terms=replace(kind.terms, steps=steps)) if steps else kind


def packed(frame: pl.DataFrame) -> bytes:
    """For another worker."""
    return frame.write_ipc(None, compression="lz4").getvalue()


def unpacked(content: bytes) -> pl.DataFrame:
    return pl.read_ipc(content)
