"""A Parquet file as a large table."""

from collections.abc import Iterator
from typing import IO

import polars as pl

from apps.tables.blocks import DAMAGED, Block, LargeTable, stripped
from apps.tables.cells import MAX_COLUMNS, too_many_columns, too_many_rows
from apps.tables.errors import Place, unreadable

BLOCK_ROWS = 300_000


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
    columns = [_as_text(pl.nth(at), kind).alias(str(at)) for at, kind in enumerate(schema.dtypes())]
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
