"""The entries of a Green Button feed, and which belongs to which."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

MAX_OPEN = 1_000_000  # elements held at once


class Reading(NamedTuple):
    start: int
    seconds: int
    value: Decimal


@dataclass
class Entry:
    kind: str
    own: str  # its address
    up: str
    related: list[str]
    facts: dict[str, str]  # the text of its elements, by their last two names
    readings: list[Reading]


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _facts(element: Element) -> dict[str, str]:
    found = {}
    for parent in element.iter():
        for child in parent:
            if text := (child.text or "").strip():
                found[_name(child) if parent is element else f"{_name(parent)}/{_name(child)}"] = (
                    text
                )
    return found


def reading_of(facts: dict[str, str], period: str, value: str) -> Reading:
    if not {f"{period}/start", f"{period}/duration", value} <= facts.keys():
        raise ValueError("A reading lacks its period or its value.")
    if not (number := Decimal(facts[value])).is_finite() or abs(number.adjusted()) > 24:
        raise InvalidOperation
    start = int(Decimal(facts[f"{period}/start"][:20]))
    start = start // 1000 if start > 10**11 else start  # some utilities write milliseconds
    return Reading(start, int(facts[f"{period}/duration"]), number)


def entries_in(source: IO[bytes]) -> Iterator[Entry]:
    readings: dict[Element, Reading] = {}
    path: list[Element] = []
    held = 0
    for event, element in iterparse(source, ("start", "end"), forbid_dtd=True):
        if event == "start":
            path.append(element)
            if (held := held + 1) > MAX_OPEN or len(path) > 50:
                raise ValueError("One of its entries is too large.")
            continue
        path.pop()
        if _name(element) == "IntervalReading" and path:
            readings[element] = reading_of(_facts(element), "timePeriod", "value")
            held -= sum(1 for _ in element.iter())
            element.clear()
        elif _name(element) == "entry":
            links = defaultdict(list)
            for link in (each for each in element if _name(each) == "link"):
                links[link.get("rel")].append(link.get("href", "").rstrip("/"))
            own, up = ("".join(links[name][:1]) for name in ("self", "up"))
            for body in (b for each in element if _name(each) == "content" for b in each):
                theirs = [readings[each] for each in body if each in readings]
                yield Entry(_name(body), own, up, links["related"], _facts(body), theirs)
            readings, held = {}, 0
            element.clear()


class Owners:
    """Finds an entry's owner by their links or, where a file has none, by their order."""

    def __init__(self, entries: list[Entry], kind: str) -> None:
        self.all = [each for each in entries if each.kind == kind]
        self._linked: dict[str, list[Entry]] = defaultdict(list)
        self._before: dict[int, Entry | None] = {}
        last = next(iter(self.all), None)
        for each in entries:
            last = self._before[id(each)] = each if each.kind == kind else last
        for each in self.all:
            for address in {each.own, *each.related} - {""}:
                self._linked[address].append(each)

    def of(self, entry: Entry) -> Entry | None:
        parts = entry.own.split("/")[:30]
        above = ("/".join(parts[:at]) for at in range(len(parts), 0, -1))
        addresses = [*above, entry.up, *entry.related]
        alone = (
            self._linked[each][0] for each in addresses if len(self._linked.get(each, ())) == 1
        )
        return next(alone, self._before[id(entry)])

    def named_by(self, entry: Entry | None) -> Entry | None:
        related = entry.related if entry else ()
        return next(
            (e for each in related for e in self._linked.get(each, ()) if e.own == each), None
        )
