"""The services in a Green Button feed, each with its series of readings."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from apps.ratemaking.dates import months_after
from apps.usage.green_button.clock import DAY, moment_of
from apps.usage.green_button.entries import Entry, Given, Owners, given_in, period_in

_GAS, _NATURAL_GAS = "1", "7"  # as a service's kind, and as a commodity
_OF_THE_DIAL = "1", "2", "3", "9"  # the ways of accumulating that give a meter's running total
_OF_USAGE = "0", "12", "26"  # qualifiers; the others mark a peak, an average or a threshold
_LAST, _CURRENT = "overallConsumptionLastPeriod", "currentBillingPeriodOverAllConsumption"
# By the standard's code: our unit, and how many of that one of these is.
UNITS = {
    **dict.fromkeys(["42", "166", "167"], ("m3", Decimal(1))),
    **dict.fromkeys(["119", "120", "121"], ("ft3", Decimal(1))),
    "169": ("therms", Decimal(1)),
    "132": ("therms", Decimal("0.00001")),
    "31": ("MJ", Decimal("0.000001")),
    "72": ("MJ", Decimal("0.0036")),
}

NOT_USED, ESTIMATED, UNSTATED = 0, 2, 4
# The standard's qualities, from the least trusted to the most.
_TRUST = {
    **dict.fromkeys(["12", "15"], NOT_USED),  # forecast, or normalized for weather
    "10": 1,  # questionable
    **dict.fromkeys(["8", "9"], ESTIMATED),
    **dict.fromkeys(["11", "13", "14"], 3),  # derived, mixed or raw
    **dict.fromkeys(["0", "17"], 5),  # valid
    **dict.fromkeys(["7", "18"], 6),  # put right by a person, or verified
    "19": 7,  # fit to bill
}


class Reading(NamedTuple):
    start: int
    seconds: int
    value: Decimal
    trust: int
    part: tuple[str | None, ...] = ()

    @property
    def end(self) -> int:
        return self.start + self.seconds


@dataclass
class Series:
    """Readings of one service that follow on one another."""

    facts: dict[str, str]
    is_billed: bool = False
    readings: list[Reading] = field(default_factory=list)

    @property
    def is_marked_as_dial(self) -> bool:
        return self.facts.get("accumulationBehaviour") in _OF_THE_DIAL

    @property
    def is_of_gas_used(self) -> bool:
        return self.facts.get("uom") in UNITS and self.facts.get("dataQualifier", "0") in _OF_USAGE

    @property
    def unit(self) -> tuple[str, Decimal]:
        """Our unit, and how many of it a value of 1 is."""
        if (code := self.facts.get("uom", "")) not in UNITS:
            raise ValueError(
                f"Its gas is in the unit with the code {code or 'left out'}, which is none for gas."
            )
        return UNITS[code][0], UNITS[code][1] * _multiplier(self.facts)


def services_in(entries: list[Entry]) -> list[tuple[dict[str, str], list[Series]]]:
    """The facts of each usage point, and its series."""
    points, meters, types = (
        Owners(entries, k) for k in ("UsagePoint", "MeterReading", "ReadingType")
    )
    keys = list(map(id, points.all)) or [id(None)]
    series: dict[int, dict[object, Series]] = {key: {} for key in keys}
    summaries: dict[int, list[Entry]] = {key: [] for key in keys}
    for entry in entries:
        if entry.readings:
            meter = meters.of(entry)
            if (kind := types.named_by(meter) or types.of(entry)) is None:
                raise ValueError("It does not give the unit of its readings.")
            own = series[id(points.of(meter or entry))]
            found = own.setdefault((id(meter), id(kind)), Series(kind.facts))
            found.readings += _in_block(entry, kind.facts)
        elif entry.kind.endswith("UsageSummary"):
            summaries[id(points.of(entry))].append(entry)
    facts_of = {id(each): each.facts for each in points.all}
    return [
        (facts_of.get(key, {}), [*_joined(list(series[key].values())), *_billed(summaries[key])])
        for key in keys
    ]


def _reading(given: Given, quality: str) -> Reading:
    if given.start is None or given.seconds is None or given.seconds < 0:
        raise ValueError("A reading lacks its period.")
    trust = min(_TRUST.get(each, UNSTATED) for each in given.qualities or [quality])
    return Reading(given.start, given.seconds, given.value, trust, given.part)


def _in_block(block: Entry, kind: dict[str, str]) -> Iterator[Reading]:
    """Readings with no period of their own follow on one another from the start of their block."""
    start, whole = period_in(block.facts, "interval")
    length = int(kind.get("intervalLength") or 0) or (whole and whole // len(block.readings))
    for given in block.readings:
        start = start if given.start is None else given.start
        seconds = _length_from(start, length) if given.seconds is None else given.seconds
        timed = given._replace(start=start, seconds=seconds)
        yield (reading := _reading(timed, kind.get("defaultQuality", "")))
        start = reading.end


def _length_from(start: int | None, length: int | None) -> int | None:
    """A length of about a month stands for calendar months."""
    if start is None or length is None or not 28 * DAY < length <= 31 * DAY:
        return length
    first = moment_of(start + DAY // 2).date()
    return (months_after(first, 1) - first).days * DAY


def _joined(series: list[Series]) -> list[Series]:
    """Some utilities start a new series for each bill."""
    joined: list[Series] = []
    latest: dict[object, Series] = {}
    for each in sorted(series, key=lambda each: min(each.readings)):
        readings, kind = sorted(each.readings), frozenset(each.facts.items())
        if (before := latest.get(kind)) and _goes_on(before, readings):
            before.readings += readings
        else:
            latest[kind] = replace(each, readings=readings)
            joined.append(latest[kind])
    return joined


def _goes_on(series: Series, readings: list[Reading]) -> bool:
    last, first = series.readings[-1], readings[0]
    # Another meter's dial may stand anywhere, so a rise from this one's would mean nothing.
    may_be_another_dial = series.is_marked_as_dial and readings[1:] and first.value > last.value
    return first.start > last.start + last.seconds // 2 and not may_be_another_dial


def _billed(summaries: list[Entry]) -> list[Series]:
    """A summary's gas is that of its last period, unless the utility puts none of its gas there."""
    has_last = any(Decimal(each.facts.get(f"{_LAST}/value", 0)) for each in summaries)
    names = (_LAST, _CURRENT) if has_last else (_CURRENT, _LAST)
    by_unit: dict[str, Series] = {}
    for entry in summaries:
        for name in [each for each in names if f"{each}/value" in entry.facts][:1]:
            facts = {k: entry.facts.get(f"{name}/{k}", "") for k in ("uom", "powerOfTenMultiplier")}
            given = given_in(entry.facts, "billingPeriod", f"{name}/value")
            # Each summary has its own multiplier, so it is applied here.
            given = given._replace(value=given.value * _multiplier(facts))
            series = by_unit.setdefault(facts["uom"], Series({"uom": facts["uom"]}, is_billed=True))
            series.readings.append(_reading(given, entry.facts.get("qualityOfReading", "")))
    return list(by_unit.values())


def _multiplier(facts: dict[str, str]) -> Decimal:
    if abs(power := int(facts.get("powerOfTenMultiplier") or 0)) > 12:
        raise ValueError(f"10 to the power of {power} is no multiplier.")
    return Decimal(10) ** power


def is_gas(point: dict[str, str], series: list[Series]) -> bool:
    if kind := point.get("ServiceCategory/kind"):
        return kind == _GAS
    if commodities := {each.facts["commodity"] for each in series if "commodity" in each.facts} - {
        "0"
    }:
        return _NATURAL_GAS in commodities
    return any(each.facts.get("uom") in UNITS.keys() - {"72"} for each in series)
