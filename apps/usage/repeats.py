"""Leaving out the rows of an extract that repeat an earlier row in every cell.

This is done as the file is read, while its dates are as written and its unused columns are still
known. Two bills that differ only in those are not repeats.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction

import numpy as np
import polars as pl

from apps.ratemaking.billing.exact import for_display
from apps.ratemaking.result import Finding
from apps.usage.arrays import Array
from apps.usage.flags import EXAMPLES, finding_about
from apps.usage.grouping import mixed
from apps.usage.habits import Sized
from apps.usage.integers import by_kind
from apps.usage.periods import Period
from apps.usage.pieces import UNUSED, Piece, most_places, rows_of
from apps.usage.screening import contract_columns, service

_UNTIMED = (
    3  # so many volumes under one date are that day's hours, not a reading and its correction
)


def without_repeats(
    pieces: Sequence[Piece],
    shards: Sequence[range],
    kinds: Sequence[Sized],
    readings: Sequence[Period | None] | None,
    unit: str,
) -> tuple[list[Piece], list[Finding]]:
    """The pieces, and a note of what was left out.

    If the file has readings in place of bills, `readings` gives the days of each kind.
    """
    is_suspect = _suspects(pieces, shards[-1].stop, len(kinds))
    if not is_suspect.any():
        return [piece.without_unused() for piece in pieces], []
    numbers: dict[Hashable, int] = {}
    spans = readings or [None] * len(kinds)
    periods = [numbers.setdefault(each, len(numbers)) for each in zip(kinds, spans, strict=True)]
    places, found = most_places(pieces), []
    for shard in (each for each in shards if is_suspect[each.start : each.stop].any()):
        rows = rows_of(pieces, shard, dict.fromkeys(places, pl.Int128))
        rows = rows.filter(is_suspect.take(rows["customer"].to_numpy()))
        rows = rows.with_columns(period=by_kind(periods, pl.UInt32))
        found.append(_repeats(_timed(rows) if readings else rows))
    repeats = pl.concat(found, how="vertical_relaxed").sort("row")
    kept = [own.without_unused() for piece in pieces if (own := piece.without(repeats))]
    if repeats.is_empty():
        return kept, []
    sums = repeats.group_by("kind").agg(pl.col("quantity").sum()).iter_rows()
    volume = sum(kinds[kind][1] * Fraction(each, 10 ** places["quantity"]) for kind, each in sums)
    rows_left_out = repeats["row"].unique(maintain_order=True)
    first, gas = rows_left_out.head(EXAMPLES).to_list(), for_display(Fraction(volume))
    return kept, [finding_about("repeated", "", len(rows_left_out), gas, unit, first)]


def _suspects(pieces: Sequence[Piece], customers: int, kinds: int) -> Array:
    """By customer, whether two of its rows may be alike in all but their quantities.

    Most files have none, and one sort of a number for each row shows that.
    """
    hashed = [name for name in ("meter", UNUSED) if name in pieces[0].rows.columns]
    width = np.uint64 if hashed or customers * kinds >= 2**32 else np.uint32

    def keys_of(piece: Piece) -> Array:
        keys: Array = piece.rows["customer"].to_numpy().astype(width)
        keys *= kinds
        keys += piece.rows["kind"].to_numpy()
        for name in hashed:
            keys = mixed(keys) + piece.rows[name].to_numpy()
        return keys

    keys, end = np.empty(sum(piece.rows.height for piece in pieces), width), 0
    for piece in pieces:
        keys[end : (end := end + piece.rows.height)] = keys_of(piece)
    keys.sort()
    shared, is_suspect = keys[1:][keys[1:] == keys[:-1]], np.zeros(customers, bool)
    if not hashed:
        is_suspect[shared // width(kinds)] = True
    elif len(shared):
        wanted = pl.Series(shared).implode()
        for piece in pieces:
            is_shared = pl.Series(keys_of(piece)).is_in(wanted)
            is_suspect[piece.rows["customer"].filter(is_shared).to_numpy()] = True
    return is_suspect


def _all_but_volume(rows: pl.DataFrame) -> list[str]:
    """The columns that stand for every cell of a row except its volume."""
    return [*service(rows), "kind", *contract_columns(rows), *{UNUSED} & {*rows.columns}]


def _timed(rows: pl.DataFrame) -> pl.DataFrame:
    """Without the meters that are read several times a day and give only the date.

    Two of their readings can be equal, and both be real.
    """
    days = rows.filter(pl.col("quantity") >= 0).group_by(_all_but_volume(rows))
    untimed = days.agg(pl.col("quantity").n_unique()).filter(pl.col("quantity") >= _UNTIMED)
    return rows.join(untimed, service(rows), how="anti")


def _repeats(rows: pl.DataFrame) -> pl.DataFrame:
    """The `row`, `kind` and `quantity` of each that an earlier row equals.

    A bill that is reversed and then issued again unchanged equals its first issue, but stands.
    """
    quantity, period = pl.col("quantity"), [*service(rows), "period", *contract_columns(rows)]
    cells = pl.struct(*_all_but_volume(rows), "quantity")
    rows = rows.sort("row").with_columns(is_first=cells.is_first_distinct())
    repeats = rows.filter(~pl.col("is_first"))
    cancelled = (
        rows.join(rows.filter(quantity < 0), period, how="semi")
        .group_by(period)
        .agg(once=(quantity * pl.col("is_first")).sum(), written=quantity.sum())
        .filter(pl.col("once") == 0, pl.col("written") > 0)
    )
    # Of the bills that such a period repeats, the reissue is the last with too few reversals.
    reissues = (
        rows.join(cancelled, period, how="semi")
        .filter(quantity.sum().over(*period, quantity.abs()) > 0)
        .filter(quantity > 0, ~pl.col("is_first"))
        .group_by(period)
        .agg(pl.col("row").max())
    )
    return repeats.join(reissues, [*period, "row"], how="anti").select("row", "kind", "quantity")
