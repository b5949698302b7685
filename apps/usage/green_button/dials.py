"""The gas that went through a meter, from the readings of its dial."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from apps.usage.green_button.services import Reading

_LIKELY = 3  # times the largest rise: the most that a fall may stand for
_RISES_TO_A_FALL = 6  # with so many, it is a dial whatever its falls mean


def from_dial(readings: Sequence[Reading], seen: Counter[str]) -> list[Reading] | None:
    """None if these are not of a dial: some utilities mark ordinary usage so."""
    steps = [b.value - a.value for a, b in pairwise(readings)]
    rises = [each for each in steps if each >= 0]
    falls, most = len(steps) - len(rises), _LIKELY * max(rises, default=Decimal(0))
    if not rises or falls > len(rises) or (len(steps) == 1 and most >= readings[0].value):
        return None
    used, events, dial = [], Counter[str](), readings[0].value
    for before, now in pairwise(readings):
        event, gas = _step(dial, now.value, most)
        events[event] += 1
        dial = dial if event == "dial-over-read" else now.value
        if gas is not None:
            trust = min(before.trust, now.trust)
            used.append(Reading(before.end, now.end - before.end, gas, trust))
    is_doubtful = events["dial-over-read"] or events["dial-unknown"]
    if is_doubtful and len(rises) < _RISES_TO_A_FALL * falls:
        return None
    seen.update(events)
    return used


def _step(was: Decimal, now: Decimal, most: Decimal) -> tuple[str, Decimal | None]:
    """What happened between two readings, and the gas that was used if it can be told."""
    if now >= was:
        return "", now - was
    full = Decimal(10) ** (was.adjusted() + 1)
    is_far_round = was > most  # a dial stands well above what one period adds to it
    if is_far_round and now < was / 2 and full - was + now <= max(most, full / 10):
        return "dial-rolled", full - was + now
    if is_far_round and now < was / 2 and now <= most:
        return "dial-replaced", now
    return ("dial-over-read", Decimal(0)) if was - now <= most else ("dial-unknown", None)
