"""Days that a meter's readings miss or give twice, which adding them up would hide."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from apps.ratemaking.result import Finding
from apps.usage.flags import Noted
from apps.usage.integers import by_kind
from apps.usage.periods import Period
from apps.usage.pieces import Piece
from apps.usage.screening import service


def coverage(
    pieces: Sequence[Piece], shards: Sequence[range], spans: Sequence[Period | None]
) -> list[Finding]:
    """`spans` has the days of each kind that is a reading."""
    start, end = (by_kind([s and s[at].toordinal() for s in spans], pl.Int32) for at in (0, 1))
    gaps, doubled, missing, first = Noted(), Noted(), 0, date.max.toordinal()
    for shard in shards:
        parts = [part for piece in pieces for part in piece.of(shard)]
        if not parts:
            continue
        whose = service(parts[0])
        rows = pl.concat(parts, how="vertical_relaxed").select("row", *whose, "kind")
        rows = rows.with_columns(start=start, end=end).drop_nulls("start")
        if (rows := _irregular(rows, whose)).is_empty():
            continue
        days = _days(rows, whose)
        doubled.add(days.filter("is_doubled")["last"].to_list())
        if (after := days.filter(pl.col("missing") > 0)).height:
            gaps.add(after["row"].to_list())
            missing += int(after["missing"].sum())
            first = min(first, (after["start"] - after["missing"]).sort()[0])
    words = (
        f"No reading is given for {missing:,} day{'s' * (missing > 1)}, from "
        f"{date.fromordinal(first)}, so that gas is not billed. Readings start again after a gap"
    )
    twice = "Days with more readings than their meter usually has, or that overlap, all added up"
    return [
        *gaps.findings("missing-days", "warning", words),
        *doubled.findings("doubled-days", "warning", twice),
    ]


def _irregular(rows: pl.DataFrame, whose: list[str]) -> pl.DataFrame:
    """Less the meters whose readings follow on exactly: the hashes of their inner ends cancel."""

    def hashed(days: pl.Expr) -> pl.Expr:
        return days.hash().cast(pl.UInt32, wrap_numerical=True).cast(pl.Int64)

    start, after = pl.col("start"), pl.col("end") + 1
    meters = (
        rows.with_columns(ends=hashed(after) - hashed(start))
        .group_by(whose)
        .agg(pl.col("ends").sum(), start.min(), pl.col("end").max())
        .filter(pl.col("ends") != hashed(after) - hashed(start))
    )
    return rows.join(meters, whose, how="semi") if meters.height else rows.clear()


def _days(rows: pl.DataFrame, whose: list[str]) -> pl.DataFrame:
    """A row for each day on which a meter's readings start."""
    start, end, count, skipped = map(pl.col, ("start", "end", "count", "skipped"))
    days = (
        rows.group_by(*whose, "start")
        .agg(end.max(), pl.col("row").min(), last=pl.col("row").max(), count=pl.len())
        .sort(*whose, "start")
        .with_columns(skipped=(start - end.cum_max().shift() - 1).over(whose))
    )
    # A weekly reading with one date usually skips six days, and one with shared dates skips -1.
    usual = skipped.quantile(0.5, "lower").over(whose).cast(pl.Int32)
    usual_count = count.quantile(0.5, "lower").over(whose)
    # Two readings on most days are more likely two downloads than halves of a day.
    is_extra = count * 2 > pl.when(usual_count == 2).then(1).otherwise(usual_count) * 3
    return days.with_columns(
        missing=pl.when(skipped > usual * 2).then(skipped - usual.clip(0)).otherwise(0),
        is_doubled=is_extra | (skipped < usual.clip(None, 0)).fill_null(False),
    )
