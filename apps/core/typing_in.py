"""Numbers and names as people type them in a form or a grid."""

import re
from collections.abc import Iterable, Mapping

from apps.ratemaking.graph.display import unit_sign
from apps.tables.columns import folded

_NUMBER_AND_UNIT = re.compile(r"([^A-Za-z%¢/]+)([A-Za-z%¢/].*?)(\)?)")
_SIGNS = {"%": ("%", "percent"), "c": ("c", "cents"), "$": ("",)}  # as they follow a number


def unit_in(label: object) -> str:
    """The unit that a label ends with: `%` for "inflation (%)"."""
    match = re.search(r"\(([^()]+)\)$", str(label))
    return match[1] if match else ""


def without_unit(text: str, unit: str) -> str:
    """The number alone, if it was typed with its unit or that unit's sign: 2.5 for "2.5%".

    Raises ValueError for the sign of another unit, which could be out by a factor of a hundred.
    """
    money, _, each = folded(unit).partition("/")
    money = "%" if money.startswith("%") else money
    match = _NUMBER_AND_UNIT.fullmatch(text)
    suffix = folded(match[2]) if match else ""
    if money in _SIGNS:
        typed = {"$"} if "$" in text else set()
        typed |= {sign for sign in ("%", "c") if suffix.partition("/")[0] in _SIGNS[sign]}
        if other := typed - {money}:
            sign = min(other).replace("c", "¢")
            raise ValueError(f'"{text}" is in {sign}, but this is in {unit_sign(unit)}.')
    endings = ("", f"/{each}", f"per{each}") if each else ("",)
    own = {sign + ending for sign in _SIGNS.get(money, ()) for ending in endings} | {folded(unit)}
    return f"{match[1].strip()}{match[3]}" if match and suffix in own else text


def code_for(text: str, names: Mapping[str, Iterable[str]]) -> str:
    """The code that `text` is or names, in any case. If none does, or several do, it stays.

    `names` has the other names of each code. A code goes before another's name.
    """
    if text in names:
        return text
    wanted = folded(text)
    found = [code for code in names if folded(code) == wanted] or [
        code for code, own in names.items() if wanted in map(folded, own)
    ]
    return found[0] if len(found) == 1 else text
