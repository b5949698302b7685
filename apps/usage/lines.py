"""One line of many bills, in cents."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from apps.ratemaking.billing.items import Adjustment
from apps.ratemaking.billing.tracing import Formula
from apps.usage.arrays import Array, size_of, type_for
from apps.usage.integers import divided
from apps.usage.records import MAX_BILL
from apps.usage.regions import Quantities

MAX_CENTS = MAX_BILL * 100

Line = tuple[tuple[Formula, ...], ...]  # cents: for each season, as if it were all; by region


def line_in_cents(line: Line, counts: Quantities, regions: Array, days: Sequence[Array]) -> Array:
    """The seasons' mean, weighted by each row's `days` in them."""
    bottom = lcm(*(formula.bottom for season in line for formula in season))
    planes = [[[n * (bottom // f.bottom) for n in f.plane] for f in season] for season in line]
    bound = max(counts.bound(plane) for season in planes for plane in season)
    every = sum(days[1:], days[0]) if line[1:] else np.array(1)
    dtype = type_for(2 * (bound + bottom) * size_of(every))

    def top_of(season: list[list[int]]) -> Array:
        weights: list[int | Array] = [
            np.array(own, dtype).take(regions) if len(set(own)) > 1 else own[0]
            for own in zip(*season, strict=True)
        ]
        return counts.value(weights, dtype)

    if not line[1:]:
        top = top_of(planes[0])
        if bottom % 2 == 0 and top.min() < 0:
            top -= top < 0  # so that a half goes away from zero
        top += bottom // 2
        top //= bottom  # as `divided` would, in a third of the time
        return top if dtype is not object and bound < MAX_CENTS * bottom else _held(top)
    first, *rest = (top_of(season) * own for season, own in zip(planes, days, strict=True))
    return _held(divided(sum(rest, first), every.astype(dtype) * bottom))


def adjustment_in_cents(
    adjustment: Adjustment, base: Array, is_reversal: Array, days: Mapping[tuple[str, ...], Array]
) -> Array:
    """A percentage or a minimum of `base` cents."""
    is_percent = adjustment.charge.basis == "percent"
    number = adjustment.item.dollars(Fraction(1) if is_percent else adjustment.months * 100)
    top, bottom = number.as_integer_ratio()
    own, every = (np.sum([days[s] for s in each], axis=0) for each in (adjustment.shares, days))
    bound = (size_of(base) + 1) * abs(top) if is_percent else abs(top) + size_of(base) * bottom
    base = base.astype(dtype := type_for(2 * (bound + bottom) * size_of(every)))
    whole = base * top if is_percent else np.maximum(top - base * bottom, 0) * ~is_reversal
    return _held(divided(whole * own, every.astype(dtype) * bottom))


def _held(cents: Array) -> Array:
    """What is too large is refused later. It only has to stay so, within 64 bits."""
    return cents.clip(-MAX_CENTS - 1, MAX_CENTS + 1, out=cents).astype(np.int64, copy=False)
