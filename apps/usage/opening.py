"""An extract of any kind as a table, with all that it says of its units gathered in."""

import re
from dataclasses import replace
from itertools import chain
from typing import IO

import polars as pl

from apps.ratemaking.result import Finding
from apps.tables.blocks import Block, LargeTable
from apps.tables.cells import Cell
from apps.tables.headings import MAX_HEADING
from apps.tables.large import open_large, table_of, unmistakable
from apps.tables.text import encoding_of
from apps.usage.headings import Layout, Vocabulary
from apps.usage.units import unit_in, units_named

PREVIEW_ROWS = 5


def open_usage(
    file: str, source: IO[bytes], vocabulary: Vocabulary
) -> tuple[LargeTable, Block, list[Finding]]:
    """The table, with its first block also given apart."""
    head, findings = source.read(100_000), list[Finding]()
    if b"<" in head[:200] and _is_xml(head):
        from apps.usage.green_button.reader import HEADING, read_green_button

        lines, findings = read_green_button(file, source)
        rows = [(n, [*c[:3], unmistakable(Cell(c[3], is_number=True)), c[4]]) for n, c in lines]
        table = table_of(file, (0, HEADING), rows, ".")
    else:
        table = open_large(file, source, "usage", vocabulary.score)
    first = next(table.blocks, None) or next(table_of(file, table.heading, [], None).blocks)
    heading, first = _with_units_below(table.heading[1], first)
    table = replace(table, heading=(table.heading[0], heading), blocks=chain([first], table.blocks))
    return table, first, findings


def _is_xml(head: bytes) -> bool:
    text = head.decode(encoding_of(head), "ignore").lstrip("\ufeff \t\r\n")
    return text.startswith("<") and "naesb.org/espi" in text


def _with_units_below(heading: list[str], first: Block) -> tuple[list[str], Block]:
    """A second row of headings may give each column's unit."""
    cells = [each or "" for row in first.cells.drop("row").head(1).rows() for each in row]
    units = [" or ".join(sorted(units_named(cell))) for cell in cells]
    others = (cell for cell, unit in zip(cells, units, strict=True) if not unit)
    if not any(units) or any(re.search(r"\d", cell) for cell in others):
        return heading, first
    joined = [
        f"{h} ({u})" if u and u not in units_named(h) else h
        for h, u in zip(heading, units, strict=False)
    ]
    return joined, replace(first, cells=first.cells.slice(1))


def with_unit_column(layout: Layout, heading: list[str], first: Block) -> Layout:
    """A column that holds nothing but units is the unit's, whatever its heading."""
    used = {each.at for each in (*layout.roles.values(), *layout.months)} | layout.ignored
    for at in (at for at in range(len(heading)) if at not in used and "unit" not in layout.roles):
        cells = first.cells[str(at)].drop_nulls().head(200).unique()
        if len(cells) and all(map(unit_in, cells)):
            return layout.with_role("unit", at, heading)
    return layout


def preview_of(table: LargeTable, first: Block) -> list[list[str]]:
    """The heading and a few rows, for staff to say which column is which."""
    cells = first.cells.head(PREVIEW_ROWS).drop("row").select(pl.all().fill_null("").str.head(60))
    heading = [each[:MAX_HEADING] for each in table.heading[1]]
    return [heading, *(list(row[:-1]) for row in cells.rows())]
