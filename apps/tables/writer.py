"""Writing a table that a spreadsheet opens safely and `reader` reads back the same."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from apps.ratemaking.graph.display import plain

# A spreadsheet would run such text as a formula; an apostrophe before it keeps it text.
FORMULA = re.compile(r"'*\s*[=+\-@]")


def escaped(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) else text


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, tuple | list):
        value = " ".join(value)
    return escaped(value) if isinstance(value, str) else str(value)


def write_table(
    headings: Sequence[str], rows: Iterable[Iterable[object]], delimiter: str = ","
) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator="\n")
    writer.writerow(headings)
    writer.writerows([cell_text(value) for value in row] for row in rows)
    return buffer.getvalue()


def encode(text: str) -> bytes:
    """Excel needs a byte-order mark to read UTF-8, so anything beyond ASCII gets one."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
