"""Turning the page before a table that cannot fit. WeasyPrint would lay it out twice.

Heights are in points, and follow `print.css`. A wrong estimate costs only time or paper.
"""

import textwrap
from collections.abc import Iterator
from dataclasses import replace

from apps.documents.application.outline import Chapter
from apps.documents.parts.blocks import Block, TableBlock
from apps.documents.parts.tables import LANDSCAPE_DIGITS, PORTRAIT_DIGITS, Table, Text

_PAGE = {False: 658, True: 509}  # by whether it is landscape
_TITLE, _CAPTION, _LINE, _BETWEEN_ROWS, _NOTE = 18, 29, 10.2, 1.45, 11.5
_LETTERS = 1.1  # in the width of a digit


def paged(chapter: Chapter) -> Iterator[Block]:
    tables = [block for block in chapter.blocks if isinstance(block, TableBlock)]
    if len(tables) < len(chapter.blocks):
        yield from chapter.blocks
        return
    room, used = _PAGE[chapter.landscape], float(_TITLE)
    for at, block in enumerate(tables):
        height = _height(block.table, LANDSCAPE_DIGITS if chapter.landscape else PORTRAIT_DIGITS)
        turns = bool(at) and block.table.is_short and used + height > room
        used = height if turns else (used + height) % room
        yield replace(block, turns_page=turns)


def _height(table: Table, digits: int) -> float:
    widths = [share * digits - 2 for share in table.shares]

    def lines(text: str, width: float) -> int:
        letters = max(int(width * _LETTERS), 1)
        return 1 if len(text) <= letters else len(textwrap.wrap(text, letters))

    def row(cells: tuple[Text, ...]) -> float:
        most = max(lines(c.text, w) for c, w in zip(cells, widths, strict=True))
        return most * _LINE + _BETWEEN_ROWS

    notes = lines(" ".join(table.notes), digits) * _NOTE + 3 if table.notes else 0
    body = (_LINE + _BETWEEN_ROWS if r.style == "heading" else row(r.cells) for r in table.rows)
    return _CAPTION + row(table.columns) + sum(body) + notes
