"""A Green Button (ESPI) download as a table of the gas in it."""

from collections import Counter
from decimal import InvalidOperation
from typing import IO
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException

from apps.ratemaking.result import Finding
from apps.tables.cells import Line
from apps.tables.errors import Place, unreadable
from apps.usage.green_button.choosing import gas_of
from apps.usage.green_button.entries import entries_in
from apps.usage.green_button.services import is_gas, services_in

MAX_BYTES = 100_000_000
HEADING = ["account", "start", "end", "volume", "unit"]

# Each is followed by its count.
_NOTES = {
    "other-services": "Services that are not gas, or have no readings, are passed over",
    "volume-taken": "The same gas is given in several ways. The one that covers the most days is "
    "used. Readings passed over",
    "forecast": "Readings that are forecast, or normalized for weather, are left out",
    "bettered": "Readings are left out where a better one covers their period",
    "estimated": "Estimated or questionable readings are used where there is no better one",
    "dial": "Series of a meter’s dial are taken as differences from their first readings",
    "dial-rolled": "Falls of the meter’s dial are taken as its passing zero",
}
_WARNINGS = {
    "read-twice": "The later is used of two readings of one period that differ",
    "dial-replaced": "Falls of the meter’s dial are taken as a new meter that started at zero, so "
    "they lack the old one’s last gas",
    "dial-over-read": "Readings below the one before are taken to put it right, and count no gas",
    "dial-unknown": "Periods in which the meter’s dial fell for no clear reason are left out",
    "not-a-dial": "Series that are marked as a meter’s dial, but do not rise like one, are taken "
    "as gas used",
}


def read_green_button(file: str, source: IO[bytes]) -> tuple[list[Line], list[Finding]]:
    """Rows under `HEADING`, each numbered by its place among the gas readings."""
    place, seen = Place(file), Counter[str]()
    if source.seek(0, 2) > MAX_BYTES:
        raise unreadable(place, f"A Green Button file may be {MAX_BYTES // 10**6} MB at most.")
    source.seek(0)
    try:
        entries = list(entries_in(source))
        clock = next((e.facts for e in entries if e.kind == "LocalTimeParameters"), {})
        services = services_in(entries)
        gas = [own for point, own in services if own and is_gas(point, own)]
        rows = [
            [f"service {n}", str(span.first), str(span.last), f"{span.volume:f}", span.unit]
            for n, own in enumerate(gas, 1)
            for span in gas_of(own, clock, seen)
        ]
    except DefusedXmlException:
        raise unreadable(
            place, "This XML declares a document type, which Green Button never does."
        ) from None
    except (ParseError, LookupError, ValueError, OverflowError, InvalidOperation) as error:
        reason = "A number in it is not one." if isinstance(error, InvalidOperation) else error
        raise unreadable(place, f"This Green Button file cannot be read: {reason}") from None
    if not rows:
        but = " but forecast or normalized ones" * bool(seen["forecast"])
        raise unreadable(place, f"This Green Button file has no readings of gas{but}.")
    seen["other-services"] = len(services) - len(gas)
    findings = [
        Finding(code, "note" if code in _NOTES else "warning", f"{words}: {seen[code]:,}.")
        for code, words in (_NOTES | _WARNINGS).items()
        if seen[code]
    ]
    return list(enumerate(rows, 1)), findings
