"""An order's corrections, in words."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from apps.documents.parts.phrases import charge_in_words
from apps.ratemaking.dates import long_date
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Correction, Order

_DATES = {
    "decided_on": "decision date",
    "effective": "effective date",
    "implemented_on": "implementation date",
}


@dataclass(frozen=True, slots=True)
class Told:
    correction: Correction
    changes: list[str]


def what_changed(was: Order, now: Order) -> Iterator[str]:
    for name, label in _DATES.items():
        if (old := getattr(was, name)) != (new := getattr(now, name)):
            yield f"The {label} is {long_date(new)}, not {long_date(old)}."
    if was.status != now.status:
        yield f"It is {now.status}, not {was.status}."
    for before, after in zip(was.charges, now.charges, strict=False):
        name = f"Class {after.rate_class}, {after.full_label}"
        if (before.rate, before.floor, before.ceiling) != (after.rate, after.floor, after.ceiling):
            yield f"{name}: {charge_in_words(after)}, not {charge_in_words(before)}."
        for field, verb in (("start", "starts"), ("until", "ends")):
            if (day := getattr(after, field)) != getattr(before, field):
                yield (
                    f"{name} {verb} on {long_date(day)}."
                    if day
                    else f"{name} has no day of its own on which it {verb}."
                )


def corrections_of(data: AreaData, docket: str = "") -> list[Told]:
    """Of one order or of all, the latest first."""
    told, seen = [], Counter[str]()
    for each in data.corrections:
        seen[each.docket] += 1
        following = [] if each.rescinds else data.versions(each.docket)[seen[each.docket] :]
        if docket in ("", each.docket):
            told.append(Told(each, list(what_changed(each.was, following[0])) if following else []))
    return told[::-1]
