"""The entries of a Green Button feed, and which belongs to which."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

MAX_OPEN = 1_000_000  # elements held at once
_PARTS = "tou", "cpp", "consumptionTier"


class Given(NamedTuple):
    """A reading as the file has it, which may leave its period and its quality to be implied."""

    start: int | None
    seconds: int | None
    value: Decimal
    qualities: tuple[str, ...] = ()
    part: tuple[str | None, ...] = ()  # its time of use or its block, if a period's gas is in parts


@dataclass
class Entry:
    kind: str
    own: str  # its address
    up: str
    related: list[str]
    facts: dict[str, str]  # the text of its elements, by their last two names
    readings: list[Given]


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


def given_in(facts: dict[str, str], period: str, value: str) -> Given:
    if value not in facts:
        raise ValueError("A reading lacks its value.")
    if not (number := Decimal(facts[value])).is_finite() or abs(number.adjusted()) > 24:
        raise InvalidOperation
    return Given(*period_in(facts, period), number, (), tuple(map(facts.get, _PARTS)))


def period_in(facts: dict[str, str], name: str) -> tuple[int | None, int | None]:
    """Its start and its length, in seconds."""
    start, seconds = (
        int(Decimal(text[:20])) if (text := facts.get(f"{name}/{each}")) else None
        for each in ("start", "duration")
    )
    # Some utilities write milliseconds.
    return start // 1000 if start and start > 10**11 else start, seconds


def _interval_reading(element: Element) -> Given:
    facts = _facts(element)
    given = given_in(facts, "timePeriod", "value")
    if "ReadingQuality/quality" not in facts:
        return given
    qualities = ((each.text or "").strip() for each in element.iter() if _name(each) == "quality")
    return given._replace(qualities=tuple(qualities))


def entries_in(source: IO[bytes]) -> Iterator[Entry]:
    readings: dict[Element, Given] = {}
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
            readings[element] = _interval_reading(element)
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
