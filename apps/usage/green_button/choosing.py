"""A service's gas, with each day of it taken once and from its best reading."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from apps.ratemaking.dates import YEARS, Month
from apps.usage.green_button.clock import DAY, local_time, moment_of
from apps.usage.green_button.dials import from_dial
from apps.usage.green_button.services import ESTIMATED, NOT_USED, Reading, Series

_ORIGIN = date(YEARS[0], 1, 1)
_SHORT = 8  # days; anything longer is a bill
_WORTH_A_BILL = 25  # days


class Span(NamedTuple):
    first: date
    last: date
    volume: Decimal
    unit: str
    trust: int

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def bits(self) -> int:
        """Its days, as a set that is quick to join and to meet."""
        return ((1 << self.days) - 1) << (self.first - _ORIGIN).days

    def lies_in(self, covered: int) -> bool:
        return 2 * (self.bits & covered).bit_count() > self.days


class _Way(NamedTuple):
    """One of the ways in which a file gives a service's gas."""

    spans: list[Span]
    seen: Counter[str]
    is_dial: bool
    is_billed: bool

    @property
    def merit(self) -> tuple[bool, int, bool, int]:
        tens_of_days = _covered(self.spans).bit_count() // 10
        return not self.is_dial, tens_of_days, self.is_billed, -len(self.spans)


def gas_of(series: list[Series], clock: dict[str, str], seen: Counter[str]) -> list[Span]:
    """Counts in `seen` what a reader should be told, by the code of its finding."""
    usable = [each for each in series if each.is_of_gas_used] or series[:1]
    ways = sorted((_way(each, clock) for each in usable), key=attrgetter("merit"), reverse=True)
    taken: list[Span] = []
    for way in ways:
        more = _beside(taken, way.spans, seen)
        if more or not taken:
            seen.update(way.seen)
        taken += more
    if len({each.days > _SHORT for each in taken}) > 1 and ways[1:]:
        taken = list(_in_months(taken))
    seen["estimated"] += sum(each.trust <= ESTIMATED for each in taken)
    return sorted(taken)


def _covered(spans: Iterable[Span]) -> int:
    covered = 0
    for each in spans:
        covered |= each.bits
    return covered


def _beside(taken: list[Span], spans: list[Span], seen: Counter[str]) -> list[Span]:
    """Those for days that are not yet taken. A better one takes its own period's place."""
    if not taken:
        return spans
    places = {each[:2]: at for at, each in enumerate(taken)}
    for span in spans:
        at = places.get(span[:2])
        if at is not None and taken[at].trust <= ESTIMATED < span.trust:
            taken[at] = span
    covered = _covered(taken)
    # Two bills may share the day on which the meter was read.
    more = [each for each in spans if (each.bits & covered).bit_count() <= (each.days > _SHORT)]
    is_stub = _covered(more).bit_count() < _WORTH_A_BILL and all(e.days <= _SHORT for e in more)
    if is_stub and taken[0].days > _SHORT:
        more = []  # the days since the last bill
    seen["volume-taken"] += len(spans) - len(more)
    return more


def _in_months(spans: list[Span]) -> Iterator[Span]:
    """Among bills, short readings become a bill for each calendar month."""

    def month_of(span: Span) -> tuple[Month, str] | Span:
        return span if span.days > _SHORT else (Month.of(span.first), span.unit)

    for _, group in groupby(sorted(spans), month_of):
        own = list(group)
        volume, trust = sum((e.volume for e in own), Decimal(0)), min(e.trust for e in own)
        yield own[0]._replace(last=own[-1].last, volume=volume, trust=trust)


def _way(series: Series, clock: dict[str, str]) -> _Way:
    seen = Counter[str]()
    readings = _best_of_each_period(series.readings, seen)
    used = from_dial(readings, seen) if series.is_marked_as_dial else None
    seen["not-a-dial" if used is None else "dial"] += series.is_marked_as_dial
    spans = _spans(readings if used is None else used, series, clock)
    return _Way(list(_not_bettered(spans, seen)), seen, used is not None, series.is_billed)


def _best_of_each_period(readings: list[Reading], seen: Counter[str]) -> list[Reading]:
    """Downloads repeat a reading where their blocks overlap, and keep an estimate beside it."""
    seen["forecast"] += len({each for each in readings if each.trust == NOT_USED})
    reversals = {each.start for each in readings if each.value < 0}  # added to what they reverse
    best: dict[tuple[int, int], dict[object, Reading]] = defaultdict(dict)
    for each in (each for each in readings if each.trust != NOT_USED):
        parts = best[each.start, each.seconds]
        part = each if each.start in reversals else each.part
        other = parts.setdefault(part, each)
        if each.value != other.value:
            seen["read-twice" if each.trust == other.trust else "bettered"] += 1
        if each.trust >= other.trust:
            parts[part] = each
    return [
        Reading(*period, _total(parts.values()), _least(parts.values()))
        for period, parts in sorted(best.items())
    ]


def _total(readings: Iterable[Reading]) -> Decimal:
    return sum((each.value for each in readings), Decimal(0))


def _least(readings: Iterable[Reading]) -> int:
    return min(each.trust for each in readings)


def _spans(readings: list[Reading], series: Series, clock: dict[str, str]) -> Iterator[Span]:
    unit, size = series.unit
    # With no clock given, a download in the Americas starts at its own midnight.
    behind = min(series.readings).start % DAY
    offset = int(clock.get("tzOffset") or (-behind if 3 * 3600 <= behind <= 11 * 3600 else 0))
    hours: dict[date, list[Reading]] = defaultdict(list)
    for each in readings:
        if (days := (each.seconds + 3600) // DAY) < 1:
            hours[local_time(each.start + offset, clock).date()].append(each)
            continue
        moment_of(each.end)  # refuses a length past any date
        # It starts at a midnight, whether the file's or Greenwich's, or in the gas day's morning.
        first = moment_of(each.start + offset + 10 * 3600).date()
        last = first + timedelta(max(days, (each.seconds + DAY // 2) // DAY) - 1)
        yield Span(first, last, each.value * size, unit, each.trust)
    for day, own in hours.items():
        yield Span(day, day, _total(own) * size, unit, _least(own))


def _not_bettered(spans: Iterable[Span], seen: Counter[str]) -> Iterator[Span]:
    """An estimate's dates may differ a little from those of the reading that replaces it."""
    covered, trust = 0, attrgetter("trust")
    for _, group in groupby(sorted(spans, key=trust, reverse=True), trust):
        own = list(group)
        kept = [each for each in own if not each.lies_in(covered)]
        seen["bettered"] += len(own) - len(kept)
        covered |= _covered(kept)
        yield from kept
