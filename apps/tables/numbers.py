"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal

from apps.tables.errors import AmbiguousError

MAX_DIGITS = 15  # before the decimal mark
MAX_PLACES = 20

_DASHES = "-–—−‐"
_DECORATION = re.compile(r"^(?:CAD|C\$|CA\$|\$)\s*|\s*(?:CAD|\$)$", re.IGNORECASE)
_SPACED = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_PATTERNS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?(?:[eE][+-]?\d{1,3})?", re.ASCII),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?(?:[eE][+-]?\d{1,3})?", re.ASCII),
}


def _unsigned(text: str) -> tuple[bool, str]:
    """Take off the sign, the currency and the spaces between thousands."""
    text = _DECORATION.sub("", text)
    negative = True
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    elif text[:1] and text[0] in _DASHES:
        text = text[1:]
    elif text.endswith("-"):
        text = text[:-1]
    else:
        negative, text = False, text.removeprefix("+")
    return negative, _SPACED.sub("", _DECORATION.sub("", text.strip()))


def _readings(digits: str) -> dict[str, Decimal]:
    """What the text means under each decimal mark that it fits."""
    if not re.match(r"[.,]?\d", digits):
        return {}
    return {
        mark: Decimal(digits.replace("," if mark == "." else ".", "").replace(mark, "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(digits)
    }


def decimal_mark(cells: Iterable[str], usual: str | None, answer: str | None = None) -> str | None:
    """The mark that a file's numbers show. None leaves 1,234 and 1.234 undecided.

    `usual` is the one that such a file has. One cell against it, or against the user's `answer`,
    may be a slip, so it never decides how the others are read.
    """
    shown = set()
    for cell in cells:
        readings = _readings(_unsigned(cell.removesuffix("%").strip())[1])
        if len(readings) == 1:
            shown |= set(readings)
    if usual and shown <= {usual}:
        return usual
    return answer or (shown.pop() if len(shown) == 1 and not usual else None)


def parse_number(text: str, mark: str | None = ".") -> Decimal:
    if _DECORATION.sub("", text) in tuple(_DASHES):
        return Decimal(0)
    negative, digits = _unsigned(text)
    readings = _readings(digits)
    if not readings:
        raise ValueError(f'"{text}" is not a number.')
    if mark in readings:
        number = readings[mark]
    elif len(set(readings.values())) > 1:
        raise AmbiguousError(
            "decimal_mark",
            f'"{text}" could be {readings["."]} or {readings[","]}, and the file does not settle '
            "which. Say which is the decimal mark, or use no thousands separators.",
        )
    elif mark and "," in readings:
        raise ValueError(f'"{text}" is not a number. Use a point for decimals.')
    else:
        number = next(iter(readings.values()))
    return within_limits(number.copy_negate() if negative and number else number)


def within_limits(number: Decimal) -> Decimal:
    if not number.is_finite():
        raise ValueError(f'"{number}" is not a number.')
    _, digits, exponent = number.as_tuple()
    # A binary float written out in full, such as 16.231200000000001, stands for its short form.
    if len(digits) > 15 and re.search(r"(0{6}|9{6})\d{1,3}$", "".join(map(str, digits))):
        short = number.normalize(Context(prec=15))
        if int(exponent) < -2 and len(short.as_tuple().digits) <= 12:
            number = short
    if number.adjusted() >= MAX_DIGITS or int(number.as_tuple().exponent) < -MAX_PLACES:
        raise ValueError(
            f"{number} has too many digits: the limits are {MAX_DIGITS} before the decimal point "
            f"and {MAX_PLACES} after it."
        )
    return Decimal(f"{number:f}")


def parse_integer(text: str, mark: str | None = ".") -> int:
    number = parse_number(text, mark)
    if number != number.to_integral_value():
        raise ValueError(f'"{text}" is not a whole number.')
    return int(number)
