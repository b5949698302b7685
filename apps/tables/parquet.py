"""A Parquet file as a large table."""

import re
from collections.abc import Iterator
from typing import IO

import polars as pl

from apps.tables.blocks import DAMAGED, Block, LargeTable, stripped
from apps.tables.cells import MAX_COLUMNS, too_many_columns, too_many_rows
from apps.tables.dates import local_zone
from apps.tables.errors import Place, unreadable

BLOCK_ROWS = 300_000

_UTC = re.compile(
    r"(Etc/)?(UTC|UCT|GMT[+-]?0?|Zulu|Universal|Greenwich)|Z|[+-]00:?00", re.IGNORECASE
)


def open_parquet(file: str, source: IO[bytes], max_rows: int) -> LargeTable:
    """Its heading counts as row 1, as it would in a spreadsheet."""
    damaged = unreadable(Place(file), "This Parquet file is damaged. Export it again.")
    try:
        table = pl.scan_parquet(source)
        schema, height = table.collect_schema(), table.select(pl.len()).collect().item()
    except DAMAGED:
        raise damaged from None
    if height > max_rows:
        raise too_many_rows(file, max_rows)
    if len(schema) > MAX_COLUMNS:
        raise too_many_columns(Place(file, 1))
    try:
        columns = [
            _as_text(_local(table, pl.nth(at), kind), kind).alias(str(at))
            for at, kind in enumerate(schema.dtypes())
        ]
    except DAMAGED:
        raise damaged from None
    texts = table.select(*columns, pl.lit(None, pl.String).alias(str(len(columns))))

    def blocks() -> Iterator[Block]:
        row = 2
        try:
            for cells in texts.collect_batches(chunk_size=BLOCK_ROWS):
                yield Block(stripped(cells).with_row_index("row", row))
                row += cells.height
        except DAMAGED:
            raise damaged from None

    return LargeTable(file, (1, [name.strip() for name in schema]), ".", height, blocks())


def _local(table: pl.LazyFrame, column: pl.Expr, kind: pl.DataType) -> pl.Expr:
    """Instants in UTC on the utility's clock, unless all are midnights, and so only dates."""
    if not (isinstance(kind, pl.Datetime) and _UTC.fullmatch(kind.time_zone or "")):
        return column
    if table.select((column == column.dt.truncate("1d")).all()).collect().item():
        return column
    return column.dt.convert_time_zone(local_zone())


def _as_text(column: pl.Expr, kind: pl.DataType) -> pl.Expr:
    if kind.is_nested() or kind in (pl.Duration, pl.Object):
        return pl.when(column.is_not_null()).then(pl.lit("#VALUE!"))
    if kind == pl.Binary:
        return column.cast(pl.String, strict=False)
    if kind == pl.Datetime:
        column = column.dt.date()
    # A float gives its shortest digits, which are those that were typed.
    return (
        column.cast(pl.String).str.strip_suffix(".0") if kind.is_float() else column.cast(pl.String)
    )
