"""A large table's rows as frames of text, whatever kind of file they come from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from apps.tables.cells import Line

DAMAGED = pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError


@dataclass(frozen=True, slots=True)
class Block:
    """Some rows: `row`, then text columns named "0", "1" and so on.

    A cell is stripped, and null if empty. The first block has one column more than the heading, for
    stray cells; another may.
    """

    cells: pl.DataFrame
    is_bare: bool = False  # it is known to have no total, comment, error value or guarded text


@dataclass(frozen=True, slots=True)
class LargeTable:
    name: str
    heading: Line
    usual_mark: str | None  # the decimal mark, if its numbers show none
    rows: int  # about how many
    blocks: Iterator[Block]
    rivals: Sequence[str] = ()  # other sheets that could be this table
    above: Sequence[Line] = ()  # the rows over the heading


def stripped(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.lazy().select(pl.all().str.strip_chars().replace("", None)).collect()
