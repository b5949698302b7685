"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata

from apps.tables.errors import Place, unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_WESTERN = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80|[\x80-\x9f\xa1-\xff]{4}")
CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")


def decode(file: str, data: bytes, first: int = 1) -> str:
    """UTF-8, UTF-16 or Windows-1252, with line ends made `\\n`. Its first row is `first`."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise unreadable(Place(file), "This is a workbook or an archive, not text. Save it as CSV.")
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        row = data[: error.start].decode(encoding, "ignore").count("\n") + first
        raise unreadable(
            Place(file, row), "The text here is damaged, or in another encoding. Save it as UTF-8."
        ) from None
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
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head.count(0) * 3 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Damaged UTF-8 and other alphabets' code pages would pass for Windows-1252, as nonsense.
        # Reading them as UTF-8 fails at the first bad byte, which is the place to report.
        return "utf-8" if _NOT_WESTERN.search(data) else "cp1252"
    return "utf-8"
