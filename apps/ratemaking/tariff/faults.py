"""What can be wrong with a band, a set of seasons or a ladder of blocks."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.display import brief, words
from apps.ratemaking.records.tariff import Charge, Season

_LEAP_YEAR = [date(2000, 1, 1) + timedelta(days) for days in range(366)]


def band_fault(charge: Charge) -> str:
    rate, floor, ceiling = charge.rate, charge.floor, charge.ceiling
    if floor is not None and ceiling is not None and floor > ceiling:
        return f"The floor of {floor} is above the ceiling of {ceiling}."
    if rate is not None and floor is not None and rate < floor:
        return f"The rate of {rate} is below its floor of {floor}."
    if rate is not None and ceiling is not None and rate > ceiling:
        return f"The rate of {rate} is above its ceiling of {ceiling}."
    return ""


@lru_cache(maxsize=256)
def season_fault(seasons: tuple[Season, ...]) -> str:
    for day in _LEAP_YEAR if seasons else ():
        holding = [words(season.code) for season in seasons if season.contains(day)]
        name = f"{MONTH_NAMES[day.month - 1]} {day.day}"
        if not holding:
            return f"no season covers {name}."
        if len(holding) > 1:
            return f"the seasons {holding[0]} and {holding[1]} overlap on {name}."
    return ""


def ladder_faults(ladder: Sequence[Charge]) -> Iterator[tuple[Charge, str, str]]:
    """The charge, its field, and what is wrong with it."""
    for number, charge in enumerate(ladder, 1):
        if charge.block != number:
            yield charge, "block", f"stands where block {number} should."
            return
    if ladder[-1].has_limit:
        yield ladder[-1], "up_to", "is the last block, so it must have no limit."
    for lower, upper in pairwise(ladder):
        sizes = [(c.up_to or 0, c.up_to_days or 0) for c in (lower, upper)]
        if not lower.has_limit:
            yield lower, "up_to", "has no limit, yet another block follows it."
        elif not upper.has_limit:
            continue
        elif lower.up_to and (lower.per == "day") != (upper.per == "day"):
            yield upper, "per", f"must have its limit per {lower.per or 'month'}, as the one below."
        elif sizes[1] <= sizes[0]:
            yield upper, "up_to", f"must have a limit above {brief(lower.up_to or Decimal(0))}."
        elif sizes[1][1] < sizes[0][1]:
            yield upper, "up_to_days", f"must add at least {sizes[0][1]} days, as the one below."
