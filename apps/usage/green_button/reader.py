"""A Green Button (ESPI) download as a table of the gas in it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal, InvalidOperation
from itertools import pairwise
from typing import IO
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException

from apps.ratemaking.result import Finding
from apps.tables.cells import Line
from apps.tables.errors import Place, unreadable
from apps.usage.green_button.clock import DAY, local_time, moment_of
from apps.usage.green_button.entries import Entry, Owners, Reading, entries_in, reading_of

MAX_BYTES = 100_000_000
HEADING = ["account", "start", "end", "volume", "unit"]

_GAS, _NATURAL_GAS = "1", "7"  # as a service's kind, and as a commodity
_OF_THE_DIAL = "1", "2", "3", "9"  # the ways of accumulating that give a meter's running total
# By the standard's code: our unit, and how many of that one of these is.
_UNITS = {
    **dict.fromkeys(["42", "166", "167"], ("m3", Decimal(1))),
    **dict.fromkeys(["119", "120", "121"], ("ft3", Decimal(1))),
    "169": ("therms", Decimal(1)),
    "132": ("therms", Decimal("0.00001")),
    "31": ("MJ", Decimal("0.000001")),
    "72": ("MJ", Decimal("0.0036")),
}


@dataclass
class _Series:
    """Readings of one usage point that follow on one another."""

    facts: dict[str, str]
    is_billed: bool = False
    readings: list[Reading] = field(default_factory=list)

    @property
    def merit(self) -> tuple[bool, bool, int, bool, int]:
        days = sum(each.seconds for each in set(self.readings)) // (10 * DAY)
        return (
            not self.is_dial,
            self.facts.get("uom") in _UNITS,
            days,
            self.is_billed,
            -len(self.readings),
        )

    @property
    def is_dial(self) -> bool:
        """Some utilities mark ordinary usage so, and only a dial never falls."""
        rises = all(a.value <= b.value for a, b in pairwise(sorted(self.readings)))
        return (
            self.facts.get("accumulationBehaviour") in _OF_THE_DIAL
            and self.readings[2:] != []
            and rises
        )


def read_green_button(file: str, source: IO[bytes]) -> tuple[list[Line], list[Finding]]:
    """Rows under `HEADING`, each numbered by its place among the gas readings."""
    place = Place(file)
    if source.seek(0, 2) > MAX_BYTES:
        raise unreadable(place, f"A Green Button file may be {MAX_BYTES // 10**6} MB at most.")
    source.seek(0)
    try:
        entries = list(entries_in(source))
        clock = next((e.facts for e in entries if e.kind == "LocalTimeParameters"), {})
        points = _points(entries)
        gas = [own for point, own in points if own and _is_gas(point, own)]
        chosen = [max(own, key=lambda each: each.merit) for own in gas]
        rows = [
            [f"service {n}", *row] for n, own in enumerate(chosen, 1) for row in _rows(own, clock)
        ]
    except DefusedXmlException:
        raise unreadable(
            place, "This XML declares a document type, which Green Button never does."
        ) from None
    except (ParseError, LookupError, ValueError, OverflowError, InvalidOperation) as error:
        reason = "A number in it is not one." if isinstance(error, InvalidOperation) else error
        raise unreadable(place, f"This Green Button file cannot be read: {reason}") from None
    if not rows:
        raise unreadable(place, "This Green Button file has no readings of gas.")
    findings = []
    if others := len(points) - len(gas):
        message = f"Services that are not gas, or have no readings, are passed over: {others}."
        findings.append(Finding("other-services", "note", message))
    if any(own[1:] for own in gas):
        message = (
            "The same gas is given in several ways. The one that covers the most days is used."
        )
        findings.append(Finding("volume-taken", "note", message))
    return list(enumerate(rows, 1)), findings


def _points(entries: list[Entry]) -> list[tuple[dict[str, str], list[_Series]]]:
    points, meters, types = (
        Owners(entries, k) for k in ("UsagePoint", "MeterReading", "ReadingType")
    )
    series: dict[int, dict[object, _Series]] = {
        key: {} for key in list(map(id, points.all)) or [id(None)]
    }
    for entry in entries:
        if entry.readings:
            meter = meters.of(entry)
            if (kind := types.named_by(meter) or types.of(entry)) is None:
                raise ValueError("It does not give the unit of its readings.")
            own = series[id(points.of(meter or entry))]
            own.setdefault((id(meter), id(kind)), _Series(kind.facts)).readings += entry.readings
        elif entry.kind.endswith("UsageSummary"):
            names = "overallConsumptionLastPeriod", "currentBillingPeriodOverAllConsumption"
            for name in [each for each in names if f"{each}/value" in entry.facts][:1]:
                facts = {
                    k: entry.facts.get(f"{name}/{k}", "") for k in ("uom", "powerOfTenMultiplier")
                }
                reading = reading_of(entry.facts, "billingPeriod", f"{name}/value")
                own = series[id(points.of(entry))]
                # Each summary has its own multiplier, so it is applied here.
                billed = own.setdefault(
                    facts["uom"], _Series({"uom": facts["uom"]}, is_billed=True)
                )
                billed.readings.append(reading._replace(value=reading.value * _multiplier(facts)))
    facts_of = {id(each): each.facts for each in points.all}
    return [(facts_of.get(key, {}), list(own.values())) for key, own in series.items()]


def _multiplier(facts: dict[str, str]) -> Decimal:
    if abs(power := int(facts.get("powerOfTenMultiplier") or 0)) > 12:
        raise ValueError(f"10 to the power of {power} is no multiplier.")
    return Decimal(10) ** power


def _is_gas(point: dict[str, str], series: list[_Series]) -> bool:
    if kind := point.get("ServiceCategory/kind"):
        return kind == _GAS
    if commodities := {each.facts["commodity"] for each in series if "commodity" in each.facts} - {
        "0"
    }:
        return _NATURAL_GAS in commodities
    return any(each.facts.get("uom") in _UNITS.keys() - {"72"} for each in series)


def _rows(series: _Series, clock: dict[str, str]) -> Iterator[list[str]]:
    if (code := series.facts.get("uom", "")) not in _UNITS:
        raise ValueError(
            f"Its gas is in the unit with the code {code or 'left out'}, which is none for gas."
        )
    unit, size = _UNITS[code][0], _UNITS[code][1] * _multiplier(series.facts)
    readings = sorted(set(series.readings))  # downloads repeat a reading where their blocks overlap
    if series.is_dial:
        readings = [b._replace(value=b.value - a.value) for a, b in pairwise(readings)]
    # With no clock given, a download in the Americas starts at its own midnight.
    behind = readings[0].start % DAY
    offset = int(clock.get("tzOffset") or (-behind if 3 * 3600 <= behind <= 11 * 3600 else 0))
    hours: dict[date, Decimal] = defaultdict(Decimal)
    for start, seconds, value in readings:
        if (days := (seconds + 3600) // DAY) < 1:
            hours[local_time(start + offset, clock).date()] += value
            continue
        # It starts at a midnight, whether the file's or Greenwich's, or in the gas day's morning.
        first = moment_of(start + offset + 10 * 3600).date()
        last = first + timedelta(max(days, (seconds + DAY // 2) // DAY) - 1)
        yield [str(first), str(last), f"{value * size:f}", unit]
    yield from ([str(day), str(day), f"{value * size:f}", unit] for day, value in hours.items())
