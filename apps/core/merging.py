"""Two people's changes to the same values, put together."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value")

CLASHED = (
    "Someone else changed the same thing while you were editing, so nothing of yours is saved yet. "
    "Their other changes are now shown beside yours. Save again to keep what is shown."
)


def merged(
    opened: Mapping[_Key, _Value], mine: Mapping[_Key, _Value], theirs: Mapping[_Key, _Value]
) -> tuple[dict[_Key, _Value], list[_Key]]:
    """Their values under my changes, and the keys that we changed in different ways.

    A key that is absent has been removed, or not yet added.
    """
    values, clashes = {}, []
    for key in {**mine, **theirs}:
        was, own, other = (each.get(key) for each in (opened, mine, theirs))
        source = theirs if own == was else mine
        if key in source:
            values[key] = source[key]
        if own != was and other not in (was, own):
            clashes.append(key)
    return values, clashes


def both_values(what: str, mine: object, theirs: object) -> str:
    own, other = (f"“{each}”" if each else "empty" for each in (mine, theirs))
    return f"{what}: yours is {own}, and theirs is {other}."


def removed_by_one(what: str, *, by_me: bool) -> str:
    if by_me:
        return f"{what}: you removed it, and they changed it."
    return f"{what}: you changed it, and they removed it."


def told(clashes: Iterable[str]) -> list[str]:
    """Nothing, if there are none."""
    found = list(clashes)
    return [CLASHED, *found] if found else []
