"""An order's corrections, in words."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from apps.documents.parts.phrases import charge_in_words
from apps.ratemaking.dates import long_date
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Correction, Order
from apps.ratemaking.tariff.fold import statuses

_DATES = {
    "decided_on": "decision date",
    "effective": "effective date",
    "implemented_on": "implementation date",
}


@dataclass(frozen=True, slots=True)
class Told:
    correction: Correction
    changes: list[str]  # of one that stands, only what is still true
    stands: bool  # False once its order is rescinded, or a rescinded docket is approved again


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
    dockets = [docket] if docket else dict.fromkeys(each.docket for each in data.corrections)
    told = {name: _of_order(data, name) for name in dockets}
    return [next(told[each.docket]) for each in data.corrections if each.docket in told][::-1]


def _of_order(data: AreaData, docket: str) -> Iterator[Told]:
    """Oldest first. Each correction is of the version with the same index."""
    own = [each for each in data.corrections if each.docket == docket]
    versions = data.versions(docket)
    for at, each in enumerate(own):
        following = versions[at + 1 :]
        if each.rescinds or not following:
            yield Told(each, [], stands=not following)
            continue
        changes = list(what_changed(each.was, following[0]))
        stands = not any(later.rescinds for later in own[at:])
        if stands:
            now = following[-1]
            now = replace(now, status=statuses(data.orders).get(docket, now.status))
            still_true = set(what_changed(each.was, now))
            changes = [change for change in changes if change in still_true]
        yield Told(each, changes, stands)


def no_longer_standing(told: Iterable[Told]) -> list[Told]:
    return [each for each in told if not each.stands]
