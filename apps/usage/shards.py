"""An extract's pieces as shards, on one list of kinds and one scale."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm

import polars as pl

from apps.ratemaking.dates import Month
from apps.ratemaking.result import Finding
from apps.tables.errors import Place, unreadable
from apps.usage.integers import by_kind, width_for
from apps.usage.pieces import Piece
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
        self._pieces, self._places = pieces, max(piece.places for piece in pieces)
        self._index = {kind: at for at, kind in enumerate(sorted({kind for kind, _ in kinds}))}
        units = {unit for _, unit in kinds}
        common = Fraction(gcd(*(u.numerator for u in units)), lcm(*(u.denominator for u in units)))
        most = max((p.largest + 1) * 10 ** (self._places - p.places) for p in pieces)
        width = width_for(int(most * max(units) / common) * sum(piece.rows for piece in pieces))
        if width is None:
            message = "These volumes have too many digits to add up exactly. Use 6 decimals."
            raise unreadable(Place(file), message)
        self._width = width
        self._kind = by_kind([self._index[kind] for kind, _ in kinds], pl.UInt32)
        self._quantity = pl.col("quantity")
        if len(units) > 1:
            self._quantity *= by_kind([int(unit / common) for _, unit in kinds], width)
        self.numbers = sorted({number for piece in pieces for number in piece.shards})
        self.legend = Legend(
            file=file,
            kinds=tuple(self._index),
            step=common / 10**self._places,
            year_end=year_end or self._fullest_year(),
            findings=tuple(findings),
            unit=unit,
        )

    def take(self, number: int) -> pl.DataFrame:
        """One of `numbers`. Each can be taken once, so that memory is freed as the work goes."""
        parts = []
        for piece in (each for each in self._pieces if number in each.shards):
            part = piece.shards.pop(number)
            if scale := self._places - piece.places:
                part = part.with_columns(
                    pl.col("quantity").cast(self._width) * pl.lit(10**scale, self._width)
                )
            parts.append(part)
        if len({part["quantity"].dtype for part in parts}) > 1:
            parts = [part.cast({"quantity": self._width}) for part in parts]
        rows = pl.concat(parts, rechunk=True).cast({"quantity": self._width})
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


def packed(frame: pl.DataFrame) -> bytes:
    """For another worker."""
    return frame.write_ipc(None, compression="lz4").getvalue()


def unpacked(content: bytes) -> pl.DataFrame:
    return pl.read_ipc(content)
