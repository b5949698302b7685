"""Telling a slip of the keyboard from a name that is only similar."""

from collections.abc import Iterable
from itertools import takewhile

_SHORTEST = 4  # shorter names are too often a letter apart on purpose


def meant_by(name: str, others: Iterable[str]) -> str:
    """The first of `others` that is one letter, or one swap of letters, away from `name`."""
    return next((other for other in others if _is_slip(name, other)), "")


def _alike_for(one: str, other: str) -> int:
    """How many characters two names begin with in common."""
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))))


def _is_slip(one: str, other: str) -> bool:
    if min(len(one), len(other)) < _SHORTEST:
        return False
    start = _alike_for(one, other)
    end = _alike_for(one[start:][::-1], other[start:][::-1])
    typed, meant = one[start : len(one) - end], other[start : len(other) - end]
    # Such as plant_1 beside plant_2, or meter_a beside meter_b.
    is_numbering = not (typed + meant).isalpha() or (not end and not one[start - 1].isalpha())
    is_swap = len(typed) == 2 and typed == meant[::-1]
    return not is_numbering and (max(len(typed), len(meant)) == 1 or is_swap)
