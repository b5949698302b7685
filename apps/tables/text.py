"""Bytes to text, however the file was saved."""

import re
import unicodedata

import chardet

from apps.tables.errors import Place, ReadError, unreadable

# Left to choose among all code pages, a detector takes a lone ¢ or ³ for Cyrillic or Thai.
_ENCODINGS = "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"
# Nearly any bytes are valid Windows-1252. Damaged UTF-8 and other alphabets come out as this.
_NONSENSE = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80|[\x80-\x9f\xa1-\xff]{4}")
CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")


def decode(file: str, data: bytes, first: int = 1) -> str:
    """UTF-8, UTF-16 or Windows-1252, with line ends made `\\n`. Its first row is `first`."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise unreadable(Place(file), "This is a workbook or an archive, not text. Save it as CSV.")
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        raise _damaged(file, data, encoding, first) from None
    if encoding == "cp1252" and _NONSENSE.search(data):
        raise _damaged(file, data, "utf-8", first)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := CONTROL.search(text):
        place = Place(file, text.count("\n", 0, control.start()) + first)
        raise unreadable(place, f"There is a control character here (U+{ord(control[0]):04X}).")
    return normalized(text)


def normalized(text: str) -> str:
    """Without the marks that pasting brings along and nobody can see."""
    return text if text.isascii() else unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def encoding_of(data: bytes) -> str:
    """What is not text at all is called UTF-8, and fails as that at its first bad byte."""
    found = chardet.detect(
        data,
        max_bytes=len(data) + 1,
        include_encodings=_ENCODINGS,
        no_match_encoding="utf-8",
        compat_names=False,
    )
    return found["encoding"] or "utf-8"


def _damaged(file: str, data: bytes, encoding: str, first: int) -> ReadError:
    row = data.decode(encoding, "replace").partition("\ufffd")[0].count("\n") + first
    message = "The text here is damaged, or in another encoding. Save it as UTF-8."
    return unreadable(Place(file, row), message)
