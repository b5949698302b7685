"""What a file's periods mean, which only its rows together can show."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction

import polars as pl

from apps.ratemaking.billing.exact import month_count
from apps.ratemaking.dates import ONE_DAY, Month
from apps.usage.integers import by_kind, common_step, width_for
from apps.usage.periods import Period
from apps.usage.pieces import Piece, most_places, rows_of
from apps.usage.records import Kind
from apps.usage.screening import contract_columns, service

READINGS_A_MONTH = 3  # an average account with so many has readings, not bills
LONGEST_READING = 7  # days
_SAMPLE = 500  # accounts

Sized = tuple[Kind, Fraction]  # with its unit, in the area's


def sample_of(pieces: Sequence[Piece]) -> pl.DataFrame:
    """Every row of the first few accounts."""
    parts = (part for piece in pieces for part in piece.of(range(_SAMPLE)))
    return pl.concat((part.drop(list(pieces[0].places)) for part in parts), how="vertical_relaxed")


def shares_read_dates(sample: pl.DataFrame, kinds: Sequence[Sized]) -> bool:
    """Whether more periods start on the last one's final day than on the day after."""
    whose = service(sample)
    start, end = (
        by_kind([getattr(k, n).toordinal() for k, _ in kinds], pl.Int32) for n in ("start", "end")
    )
    periods = sample.select(*whose, start=start, end=end).unique().sort("start", "end")
    gaps = periods.select((pl.col("start") - pl.col("end").shift()).over(whose)).to_series()
    return (gaps == 0).sum() > (gaps == 1).sum()


def from_next_day(kinds: Sequence[Sized]) -> list[Sized]:
    return [(replace(k, start=min(k.start + ONE_DAY, k.end)), size) for k, size in kinds]


def are_readings(sample: pl.DataFrame, spans: Sequence[Period | None]) -> bool:
    """`spans` has, for each kind that could be a reading, the days that it would be of."""
    months = [span and str(Month.of(span[0])) for span in spans]
    rows = sample.with_columns(month=by_kind(months, pl.String)).drop_nulls("month")
    read, billed = (
        (rows.n_unique([*service(rows), name]) for name in ("kind", "month"))
        if rows.height
        else (0, 1)
    )
    return read >= READINGS_A_MONTH * billed


class Summer:
    """Adds readings up into calendar months. A first or last month may be only part of one."""

    def __init__(self, kinds: Sequence[Sized], spans: Sequence[Period | None]) -> None:
        self._old, self._spans = kinds, spans
        self._months: dict[Sized, int] = {}
        # Each day may have its own heat factor, and a month is one bill all the same.
        step = common_step({size for _, size in kinds})
        self._steps = [int(size / step) for _, size in kinds]
        self._month_of = [
            span and self._months.setdefault((_in_month(kind, span[0]), step), len(self._months))
            for (kind, _), span in zip(kinds, spans, strict=True)
        ]
        self.kinds: dict[Sized, int] = {}

    def can_add(self, pieces: Sequence[Piece]) -> bool:
        """Whether the sums are sure to fit in 128 bits."""
        places = most_places(pieces)["quantity"]
        most = sum(
            (p.largest["quantity"] + 1) * 10 ** (places - p.places["quantity"]) * p.rows.height
            for p in pieces
        )
        return width_for(most * max(self._steps)) is not None

    def pieces(self, pieces: Sequence[Piece], shards: Sequence[range]) -> list[Piece]:
        places = most_places(pieces)
        wide = dict.fromkeys(places, pl.Int128)
        return [Piece(self._summed(rows_of(pieces, each, wide)), places) for each in shards]

    def _number(self, sized: Sized) -> int:
        return self.kinds.setdefault(sized, len(self.kinds))

    def _summed(self, rows: pl.DataFrame) -> pl.DataFrame:
        whose, start, end = service(rows), pl.col("start"), pl.col("end")
        ends = ([s and s[at].toordinal() for s in self._spans] for at in (0, 1))
        marked = rows.with_columns(
            month=by_kind(self._month_of, pl.UInt32),
            **{
                name: by_kind(days, pl.Int32)
                for name, days in zip(("start", "end"), ends, strict=True)
            },
        )
        is_read = (pl.col("days") > 1).any().over(whose)
        readings = marked.drop_nulls("month")
        if max(self._steps) > 1:
            readings = readings.with_columns(pl.col("quantity") * by_kind(self._steps, pl.Int128))
        months = (
            readings.group_by(*whose, "month", *contract_columns(rows))
            .agg(
                pl.col("row").min(),
                pl.col("quantity").sum(),
                start.min(),
                end.max(),
                days=start.n_unique(),
            )
            .with_columns(
                start=pl.when(is_read & (start == start.min().over(whose)))
                .then(start)
                .otherwise(0),
                end=pl.when(is_read & (end == end.max().over(whose))).then(end).otherwise(0),
            )
        )
        periods, whole = (
            months.select("month", "start", "end").unique().sort(pl.all()),
            list(self._months),
        )
        numbers = [self._number(_trimmed(whole[at], *days)) for at, *days in periods.rows()]
        months = months.join(
            periods.with_columns(kind=pl.Series(numbers, dtype=pl.UInt32)), periods.columns
        )
        bills = marked.filter(pl.col("month").is_null())
        kept = {at: self._number(self._old[at]) for at in bills["kind"].unique()}
        bills = bills.with_columns(
            kind=by_kind([kept.get(at) for at in range(len(self._old))], pl.UInt32)
        )
        return pl.concat([each.select(rows.columns) for each in (months, bills)])


def _in_month(kind: Kind, day: date) -> Kind:
    return replace(kind, start=Month.of(day).first_day, end=Month.of(day).last_day)


def _trimmed(month: Sized, first: int, last: int) -> Sized:
    """0 leaves that end as it is."""
    kind, size = month
    start = date.fromordinal(first) if first else kind.start
    part = replace(
        kind, start=start, end=min(date.fromordinal(last), kind.end) if last else kind.end
    )
    return (kind if month_count(part.days) == 1 else part), size
