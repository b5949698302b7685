"""What a load has taken out of an area, found by comparing the area before and after.

A row or a setting whose value changed is not taken out. A ledger entry has no key, so one that
changed is: nothing tells it apart from one entry lost and another gained.
"""

import tomllib
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any

from apps.core.errors import RefusedError
from apps.folders import layout
from apps.folders.to_toml import area_toml, record_toml
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Order

_DERIVED = "carried", "disposed"  # keys that Ratecase keeps up itself
_SHOWN = 60  # characters of a value


class RemovalError(RefusedError):
    """The folder lacks things that are stored, and nobody has asked to remove them."""

    def __init__(self, removals: Sequence[str]) -> None:
        lines = (f"  {each}" for each in removals)
        super().__init__("\n".join(["Nothing was loaded, because it would remove these:", *lines]))
        self.removals = removals


def removals(before: AreaData, after: AreaData) -> list[str]:
    """A line for each row or setting that is gone, which begins with the name of its file."""
    found = list(_settings("area.toml", area_toml(before), area_toml(after)))
    for table in layout.FLAT:
        old, new = getattr(before, table.table), getattr(after, table.table)
        found += _rows(table.file, table, old, new, attrgetter("ref") if table.unique else _whole)
    for order in before.orders:
        if not order.approved and (now := after.order(order.docket)):
            found += _provisions(order, now)
    for draft in before.filings:
        if draft.status == "draft" and (loaded := after.filing(draft.docket)):
            name, figure = f"filings/{draft.docket}", attrgetter("figure", "where")
            found += _settings(f"{name}.toml", record_toml(draft), record_toml(loaded))
            found += _provisions(draft, after.order(draft.docket) or loaded)
            found += _rows(
                f"{name}.printed.csv", layout.PRINTED, draft.printed, loaded.printed, figure
            )
    return found


def _whole(row: Hashable) -> Hashable:
    return row


def _provisions(old: Order | Filing, new: Order | Filing) -> Iterator[str]:
    charges, terms = layout.CHARGES, layout.TERMS
    yield from _rows(charges.file, charges, old.charges, new.charges, attrgetter("identity"))
    yield from _rows(terms.file, terms, old.terms, new.terms, attrgetter("code"))


def _rows(
    file: str,
    table: layout.Layout,
    old: Iterable[Any],
    new: Iterable[Any],
    key: Callable[[Any], Hashable],
) -> Iterator[str]:
    left = Counter(map(key, new))
    for row in old:
        left[key(row)] -= 1
        if left[key(row)] < 0:
            cells = ((column.name, getattr(row, column.key)) for column in table.columns)
            said = (f"{name} {_shown(cell)}" for name, cell in cells if cell not in (None, "", ()))
            yield f"{file}: {', '.join(said)}"


def _settings(file: str, old: str, new: str) -> Iterator[str]:
    return (f"{file}: {each}" for each in _lacking(tomllib.loads(old), tomllib.loads(new), ""))


def _lacking(old: Mapping[str, Any], new: Mapping[str, Any], path: str) -> Iterator[str]:
    """The keys, and the items of lists, that one TOML table has and another lacks."""
    for key, value in old.items():
        if key in _DERIVED:
            continue
        if isinstance(value, dict) and key in new:
            yield from _lacking(value, new[key], f"{path}{key}.")
        elif isinstance(value, dict):
            yield f"{path}{key}"
        elif isinstance(value, list):
            yield from (f"{_shown(each)} in {path}{key}" for each in _lost_items(key, old, new))
        elif key not in new:
            yield f"{path}{key} = {_shown(value)}"


def _lost_items(key: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Any]:
    items, now = old[key], new.get(key, [])
    if key == "attachments":
        kept = {each["sha256"] for each in now}
        return [each["title"] for each in items if each["sha256"] not in kept]
    if len(now) >= len(items):
        return []  # its values have changed, as a season's days might
    # A charge that has gone from `escalate` to `hold` has another rule, and has not lost one.
    moved = [
        each
        for other, values in new.items()
        if isinstance(values, list)
        for each in values
        if each not in old.get(other, [])
    ]
    return [each for each in items if each not in now and each not in moved]


def _shown(value: object) -> str:
    words = map(str, value) if isinstance(value, tuple) else str(value).split()
    text = " ".join(words)
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]}..."
