"""Finding the rows of a shard that are negative or that repeat another."""

import polars as pl

from apps.usage.flags import EXAMPLES, Flag
from apps.usage.integers import by_kind
from apps.usage.records import Legend


def flagged(rows: pl.DataFrame, code: str, detail: str = "") -> list[Flag]:
    if rows.is_empty():
        return []
    first = rows["row"].unique().bottom_k(EXAMPLES)
    return [Flag(code, detail, rows.height, int(rows["quantity"].sum()), tuple(first))]


def negatives(rows: pl.DataFrame) -> list[Flag]:
    is_negative = rows["quantity"] < 0
    return flagged(rows.filter(is_negative), "negative") if is_negative.any() else []


def with_repeats(rows: pl.DataFrame, legend: Legend) -> pl.DataFrame:
    """Adds `is_duplicate` and `overlaps`. An account's first row for a period is neither."""
    classes = {code: at for at, code in enumerate({kind.rate_class for kind in legend.kinds})}
    dated = rows.with_columns(
        rate_class=by_kind([classes[kind.rate_class] for kind in legend.kinds], pl.Int64),
        start=by_kind([kind.start.toordinal() for kind in legend.kinds], pl.Int64),
        end=by_kind([kind.end.toordinal() for kind in legend.kinds], pl.Int64),
    ).sort("account", "rate_class", "start", "end", "row")
    # Each account's days are moved past the last one's, so one running maximum serves them all.
    offset = pl.struct("account", "rate_class").rle_id().cast(pl.Int64) * 1_000_000
    start, end = pl.col("start") + offset, pl.col("end") + offset
    is_duplicate = ((start == start.shift()) & (end == end.shift())).fill_null(False)
    overlaps = (start <= end.cum_max().shift()).fill_null(False) & ~is_duplicate
    return dated.select(*rows.columns, is_duplicate=is_duplicate, overlaps=overlaps)


def repeats(marked: pl.DataFrame) -> list[Flag]:
    return [
        *flagged(marked.filter("is_duplicate"), "duplicate"),
        *flagged(marked.filter("overlaps"), "overlap"),
    ]
