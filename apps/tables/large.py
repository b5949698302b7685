"""A table too large to hold as Python objects: its heading, then its rows as frames of text.

Polars splits what is plainly written. Any other stretch goes through the same decoding and
splitting as a small table, so both kinds of file mean the same and fail in the same words.
"""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import IO

import numpy as np
import polars as pl

from apps.tables import workbook
from apps.tables.blocks import DAMAGED, Block, LargeTable, stripped
from apps.tables.cells import (
    MAX_LARGE_BYTES,
    MAX_LINE,
    Line,
    is_typed,
    too_long,
    too_many_rows,
)
from apps.tables.delimited import delimiter_of, lines_of, rows_in, usual_mark
from apps.tables.errors import Place, unreadable
from apps.tables.headings import SEARCH_ROWS
from apps.tables.parquet import open_parquet
from apps.tables.text import decode, encoding_of
from apps.tables.threads import overlapped

MAX_ROWS = 25_000_000
CHUNK_BYTES = 8_000_000

Score = Callable[[Sequence[str]], int]  # how much a row looks like the heading; 0 if not at all

_HEAD_BYTES = 100_000
_ASCII = 128


def open_large(file: str, source: IO[bytes], sheet: str, score: Score) -> LargeTable:
    """CSV, xlsx or Parquet. `sheet` is the name that a workbook's sheet is likeliest to have."""
    size = source.seek(0, 2)
    if size > MAX_LARGE_BYTES:
        raise unreadable(Place(file), f"This file may be {MAX_LARGE_BYTES // 10**9} GB at most.")
    source.seek(0)
    start = source.read(200)
    source.seek(0)

    def likeness(lines: Sequence[Line]) -> int:
        return max((score(cells) for _, cells in lines[:SEARCH_ROWS]), default=0)

    if start.startswith(b"PAR1"):
        return open_parquet(file, source, MAX_ROWS)
    if workbook.is_workbook(start):
        data = source.read(workbook.MAX_UNZIPPED + 1)
        name, lines, rivals = workbook.sheet_like(
            file, data, sheet, lambda lines: min(likeness(lines), 2), workbook.EXCEL_ROWS
        )
        heading = _heading(name, lines, score)
        body = [(n, list(map(unmistakable, cells))) for n, cells in lines if n > heading[0]]
        return replace(
            table_of(name, heading, body, None), rivals=rivals, above=lines[: lines.index(heading)]
        )

    chunks = _chunks(file, _utf8(file, source, encoding_of(start)))
    head = decode(file, next(chunks, b""))
    if not head.strip():
        raise unreadable(Place(file), "This file is empty.")
    delimiter = delimiter_of(head, likeness)
    lines = list(lines_of(file, head, delimiter))
    heading = _heading(file, lines, score)
    estimate = size * head.count("\n") // min(size, _HEAD_BYTES)
    _check_rows(file, source, estimate)
    width, after = len(heading[1]), rows_in(head, delimiter) + 1
    first = _from_text(file, [line for line in lines if line[0] > heading[0]], width, delimiter)
    blocks = chain([first], _blocks(file, chunks, delimiter, width, after))
    return LargeTable(
        file, heading, usual_mark(delimiter), estimate, blocks, above=lines[: lines.index(heading)]
    )


def table_of(name: str, heading: Line, body: Sequence[Line], mark: str | None) -> LargeTable:
    return LargeTable(name, heading, mark, len(body), iter([_from_lines(body, len(heading[1]))]))


def _heading(file: str, lines: Sequence[Line], score: Score) -> Line:
    if not lines:
        raise unreadable(Place(file), "This file is empty.")
    return max(lines[:SEARCH_ROWS], key=lambda line: score(line[1]))


def unmistakable(cell: str) -> str:
    """A workbook's number 1.234 must not be taken for a thousand and more."""
    return f"{cell}0" if is_typed(cell) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", cell) else cell


def _names(columns: int) -> dict[str, type[pl.String]]:
    return {str(index): pl.String for index in range(columns)}


def _from_lines(lines: Sequence[Line], width: int) -> Block:
    def padded(cells: list[str]) -> list[str | None]:
        beyond = next(filter(None, cells[width:]), None)
        return [*(c or None for c in cells[:width]), *[None] * (width - len(cells)), beyond]

    rows = [(number, *padded(cells)) for number, cells in lines]
    return Block(pl.DataFrame(rows, {"row": pl.UInt32, **_names(width + 1)}, orient="row"))


def _from_text(file: str, lines: Sequence[Line], width: int, delimiter: str) -> Block:
    """Two stray quotation marks make one cell of all the rows between them."""
    for number, cells in lines:
        for at, cell in enumerate(cells, 1):
            if "\n" in cell and cell.count(delimiter) >= width - 1:
                message = "A quotation mark opens here, and takes in the rows below."
                raise unreadable(Place(file, number, at), message)
    return _from_lines(lines, width)


def _check_rows(file: str, source: IO[bytes], estimate: int) -> None:
    """Count first if the file looks too long, so that it is refused before it is worked on."""
    if estimate > MAX_ROWS * 0.7:
        at = source.tell()
        source.seek(0)
        rows = sum(part.count(b"\n") for part in iter(lambda: source.read(CHUNK_BYTES), b""))
        source.seek(at)
        if rows > MAX_ROWS:
            raise too_many_rows(file, MAX_ROWS)


def _utf8(file: str, source: IO[bytes], encoding: str) -> Iterator[bytes]:
    """The file in pieces, a small one first, in an encoding whose line ends are single bytes."""
    pieces = chain([source.read(_HEAD_BYTES)], iter(lambda: _piece(source), b""))
    if not encoding.startswith(("utf-16", "utf-32")):
        yield from pieces
        return
    row = 1
    try:
        for text in codecs.iterdecode(pieces, encoding):
            yield text.encode()
            row += text.count("\n")
    except UnicodeError:
        message = "The text from here on is damaged, or in another encoding. Save it as UTF-8."
        raise unreadable(Place(file, row), message) from None


def _piece(source: IO[bytes]) -> bytes:
    """It usually ends with a row, and then need not be copied to be cut."""
    at = source.tell()
    source.seek(at + CHUNK_BYTES)
    rest = source.readline(1000)
    source.seek(at)
    return source.read(CHUNK_BYTES + len(rest))


def _chunks(file: str, pieces: Iterator[bytes]) -> Iterator[bytes]:
    """The same bytes, cut between rows."""
    held, piece = b"", next(pieces, b"")
    for following in pieces:
        if end := _last_row_end(held, piece):
            yield held + piece[:end]
            held = piece[end:]
        elif len(held := held + piece) > MAX_LINE:
            raise too_long(Place(file))
        piece = following
    yield held + piece


def _last_row_end(held: bytes, piece: bytes) -> int:
    mark = b"\n" if b"\n" in piece else b"\r"
    last = end = piece.rfind(mark, 0, len(piece) - (mark == b"\r")) + 1
    quotes = held.count(b'"') + (piece.count(b'"', 0, end) if b'"' in piece else 0)
    for _ in range(100):  # back out of a quoted cell that has line ends in it
        if not end or quotes % 2 == 0:
            return end or last
        earlier = piece.rfind(mark, 0, end - 1) + 1
        quotes, end = quotes - piece.count(b'"', earlier, end), earlier
    return last


def _blocks(
    file: str, chunks: Iterator[bytes], delimiter: str, width: int, row: int
) -> Iterator[Block]:
    def attempt(chunk: bytes) -> tuple[bytes, Block | None]:
        top = _top_byte(chunk)
        is_clean = top < _ASCII and not _has_odd_ends(chunk)
        return chunk, _split(chunk, top, delimiter, width) if is_clean else None

    for chunk, plain in overlapped(attempt, chunks):
        text = "" if plain else decode(file, chunk, row)
        if block := plain or _split(data := text.encode(), _top_byte(data), delimiter, width):
            yield replace(block, cells=block.cells.with_row_index("row", row))
            row += block.cells.height
        else:
            yield _from_text(file, list(lines_of(file, text, delimiter, row)), width, delimiter)
            row += rows_in(text, delimiter)
        if row > MAX_ROWS + 1:
            raise too_many_rows(file, MAX_ROWS)


def _top_byte(chunk: bytes) -> int:
    """One pass that spares the search for every byte above it: in most files, all the letters."""
    return int(np.frombuffer(chunk, np.uint8).max(initial=0))


def _has_odd_ends(chunk: bytes) -> bool:
    has_bare_return = b"\r" in chunk and _matches(chunk, r"\r([^\n]|$)")
    return has_bare_return or b"\x00" in chunk or chunk.endswith(b"\x1a")


def _matches(chunk: bytes, pattern: str) -> bool:
    return bool(pl.Series([chunk]).cast(pl.String).str.contains(pattern).item())


def _split(chunk: bytes, top: int, delimiter: str, width: int) -> Block | None:
    """None if it has too many cells or odd quotes, where polars and a spreadsheet could differ."""
    mark = rf"\x{ord(delimiter):02x}"
    cell = rf"""(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)"""
    is_quoted = b'"' in chunk
    if is_quoted and not _matches(chunk, rf"\A(?:{cell}(?:{mark}|\r?\n))*{cell}\z"):
        return None
    for columns in (width, width + 1):
        with suppress(*DAMAGED):
            cells = pl.read_csv(
                chunk,
                has_header=False,
                separator=delimiter,
                quote_char='"' if is_quoted else None,
                schema=_names(columns),
                missing_columns="insert",
                raise_if_empty=False,
            )
            has_spaces = top >= _ASCII or b" " in chunk or (delimiter != "\t" and b"\t" in chunk)
            is_bare = not any(letter <= top and letter in chunk for letter in b"lLgGwN#+'=")
            return Block(stripped(cells) if is_quoted or has_spaces else cells, is_bare)
    return None
