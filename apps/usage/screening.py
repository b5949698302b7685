"""Finding the rows of a shard that are negative or that repeat another."""

import polars as pl

from apps.usage.flags import EXAMPLES, Flag
from apps.usage.headings import QUANTITIES
from apps.usage.integers import by_kind
from apps.usage.records import Legend


def flagged(rows: pl.DataFrame, code: str, detail: str = "") -> list[Flag]:
    if rows.is_empty():
        return []
    first = rows["row"].unique().bottom_k(EXAMPLES)
    return [Flag(code, detail, rows.height, int(rows["quantity"].sum()), tuple(first))]


def service(rows: pl.DataFrame) -> list[str]:
    """The columns that tell whose bill a row is. Each of an account's meters has its own."""
    return [name for name in ("account", "customer", "meter") if name in rows.columns]


def contract_columns(rows: pl.DataFrame) -> list[str]:
    return [name for name in rows.columns if name in QUANTITIES]


def netted(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[Flag]]:
    """A bill, its reversal and its reissue are one bill. One that is only cancelled is none."""
    if not (rows["quantity"] < 0).any():
        return rows, []
    period, quantity = [*service(rows), "kind", *contract_columns(rows)], pl.col("quantity")
    reversals = rows.filter(quantity < 0)
    sums = (
        rows.join(reversals, period, how="semi")
        .group_by(period)
        .agg(pl.col("row").min(), quantity.sum(), bills=(quantity >= 0).sum(), rows=pl.len())
        .filter(pl.col("bills") > 0)
    )
    standing = sums.filter((quantity != 0) | (pl.col("bills") * 2 > pl.col("rows")))
    rest = rows.join(sums, period, how="anti")
    flags = flagged(reversals.join(sums, period, how="semi"), "cancelled")
    rows = pl.concat([rest, standing.select(rows.columns).cast(rows.schema)])
    return rows, [*flags, *flagged(rows.filter(quantity < 0), "negative")]


def with_repeats(rows: pl.DataFrame, legend: Legend) -> pl.DataFrame:
    """Adds `is_duplicate` and `overlaps`. An account's first row for a period is neither."""
    classes = {code: at for at, code in enumerate({kind.rate_class for kind in legend.kinds})}
    dated = rows.with_columns(
        rate_class=by_kind([classes[kind.rate_class] for kind in legend.kinds], pl.Int64),
        start=by_kind([kind.start.toordinal() for kind in legend.kinds], pl.Int64),
        end=by_kind([kind.end.toordinal() for kind in legend.kinds], pl.Int64),
    ).sort(*service(rows), "rate_class", "start", "end", "row")
    # Each account's days are moved past the last one's, so one running maximum serves them all.
    offset = pl.struct(*service(rows), "rate_class").rle_id().cast(pl.Int64) * 1_000_000
    start, end = pl.col("start") + offset, pl.col("end") + offset
    is_duplicate = ((start == start.shift()) & (end == end.shift())).fill_null(False)
    overlaps = (start <= end.cum_max().shift()).fill_null(False) & ~is_duplicate
    return dated.select(*rows.columns, is_duplicate=is_duplicate, overlaps=overlaps)


def repeats(marked: pl.DataFrame) -> list[Flag]:
    return [
        *flagged(marked.filter("is_duplicate"), "duplicate"),
        *flagged(marked.filter("overlaps"), "overlap"),
    ]
