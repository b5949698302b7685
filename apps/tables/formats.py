"""What a workbook's number format says of a cell's unit."""

import re
from functools import lru_cache

from apps.tables.units import unit_of, units_in

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[[^]]*]|[_*].|General|[eE][+-]|(.)')


@lru_cache(maxsize=1024)
def shown_by(number_format: str) -> tuple[tuple[str, ...], int]:
    """The units that it prints, and the power of ten that its last commas divide by."""
    digits, words = "", [""]
    for quoted, escaped, currency, bare in _TOKEN.findall(number_format):
        if bare == ";":
            break
        if bare and bare in "0#?.,%":
            digits += bare
            words.append("")
        else:
            words[-1] += quoted or escaped or currency or bare
    power = 3 * sum(map(len, re.findall(r"(?<=[0#?]),+(?![0#?,])", digits)))
    text = " ".join(" ".join(words).split()).strip("()+- ")
    if power:  # "K" then tells of the division, and the cell still holds the whole amount
        text = re.sub(r"(?i)(?<![a-z])(k|mm?|b|thousands?|millions?)(?![a-z\d³])", "", text).strip()
    return ((text,) if unit_of(text) or units_in(text) else ()), power
