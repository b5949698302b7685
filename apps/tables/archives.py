"""A large table that comes compressed, as .gz or in a .zip."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from tempfile import TemporaryFile
from typing import IO

from apps.ratemaking.graph.display import listed
from apps.tables.cells import MAX_LARGE_BYTES
from apps.tables.errors import Place, unreadable

_TABLES = ".csv", ".tsv", ".txt", ".xlsx", ".parquet", ".xml"
_NOT_GAS = re.compile(r"electric|water|retail_?customer", re.IGNORECASE)
_DAMAGE = (
    zipfile.BadZipFile,
    gzip.BadGzipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    ValueError,
)


@contextmanager
def unpacked(file: str, source: IO[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    """The name and the content of the table inside; or the file itself, if it is no archive."""
    source.seek(0)
    start = source.read(4)
    source.seek(0)
    if not start.startswith((b"\x1f\x8b", b"PK\x03\x04")):
        yield file, source
        return
    with TemporaryFile() as copy:
        try:
            name, inner = (
                _member(file, source)
                if start[0] == ord("P")
                else (file, gzip.GzipFile(fileobj=source, mode="rb"))
            )
            while inner and (piece := inner.read(1 << 20)):
                if copy.tell() + len(piece) > MAX_LARGE_BYTES:
                    message = f"Unpacked, this file may be {MAX_LARGE_BYTES // 10**9} GB at most."
                    raise unreadable(Place(file), message)
                copy.write(piece)
        except (*_DAMAGE, OSError):
            raise unreadable(Place(file), "This archive is damaged. Download it again.") from None
        (copy if inner else source).seek(0)
        yield name, copy if inner else source


def _member(file: str, source: IO[bytes]) -> tuple[str, IO[bytes] | None]:
    """None for a workbook, which is a zip too."""
    if not file.lower().endswith(".zip"):
        return file, None
    archive = zipfile.ZipFile(source)
    if "[Content_Types].xml" in archive.namelist():
        return file, None
    tables = [
        each
        for each in archive.infolist()
        if each.filename.lower().endswith(_TABLES)
        and not PurePosixPath(each.filename).name.lower().startswith((".", "readme"))
    ]
    # A utility's download has its electricity, or the customer's details, beside the gas.
    tables = [each for each in tables if not _NOT_GAS.search(each.filename)] or tables
    if len(tables) != 1:
        names = listed(each.filename for each in tables[:5])
        found = f"several files that could be the usage, such as {names}" if tables else "no table"
        raise unreadable(Place(file), f"This zip has {found}. Unpack it, and give the one to read.")
    if tables[0].flag_bits & 1:
        raise unreadable(Place(file), "This zip needs a password. Unpack it first.")
    return f"{file}/{tables[0].filename}", archive.open(tables[0])
