"""Two results side by side: which inputs differ, and which figures moved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from apps.documents.pages.headlines import headlines
from apps.ratemaking.cases.case import Case
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import DASH, shown, with_unit, words
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.methods import METHODS
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.result import Result

# The figures that a reader would call results, as against steps on the way.
_RESULTS = re.compile("|".join(["rate/.*", *(method.wording.results for method in METHODS)]))
_NOT_INPUTS = (
    *("docket", "order", "title", "status", "filed", "printed", "decided", "interim"),
    *("reason", "reasons", "decision", "applied", "pending", "carried", "publish_memos", "waiting"),
)


@dataclass(frozen=True, slots=True)
class Difference:
    label: str
    first: str
    second: str
    change: str = ""
    key: str = ""


@dataclass(frozen=True, slots=True)
class Comparison:
    headlines: list[Difference]
    inputs: list[Difference]
    figures: list[Difference]


class _Setting(NamedTuple):
    name: str
    text: str
    part_of: str  # the name of its rider or charge, if it has one


def difference(one: Figure | None, other: Figure | None) -> Difference:
    figure = other or one
    assert figure is not None
    change = shown(other._replace(number=other.number - one.number)) if one and other else ""
    texts = (with_unit(each) if each else DASH for each in (one, other))
    return Difference(figure.label, next(texts), next(texts), change, other.key if other else "")


def _numeric_inputs(case: Case, result: Result) -> dict[str, Figure]:
    own = f"input/charge/{case.filing.docket}/"
    return {key.replace(own, "input/stated/"): f for key, f in result.figures.items() if f.source}


def _settings(value: Any, path: str, part_of: str = "") -> Iterator[_Setting]:
    """A filing's settings that are not figures (dates, rules, words), each under its name."""
    if hasattr(value, "__dataclass_fields__"):
        for name, part in fields_of(value, without=_NOT_INPUTS).items():
            yield from _settings(part, f"{path}, {words(name)}" if path else words(name), part_of)
    elif isinstance(value, dict):
        for name, part in value.items():
            yield from _settings(part, f"{path} {name}", part_of)
    elif isinstance(value, tuple) and value and hasattr(value[0], "__dataclass_fields__"):
        for part in value:
            names = (
                getattr(part, each, "")
                for each in ("rate_class", "code", "season", "name", "year", "title")
            )
            own = " ".join([path, *map(str, filter(None, names))])
            if label := getattr(part, "label", ""):
                within = getattr(part, "rate_class", "")
                yield _Setting(own, f"{label}, class {within}" if within else label, own)
            yield from _settings(part, own, own if label else part_of)
    elif isinstance(value, tuple):
        yield _Setting(path, ", ".join(map(str, value)), part_of)
    elif isinstance(value, bool):
        yield _Setting(path, "yes" if value else "no", part_of)
    elif isinstance(value, str | date | int):
        yield _Setting(path, long_date(value) if isinstance(value, date) else str(value), part_of)


def _changed_settings(first: Case, second: Case) -> Iterator[Difference]:
    """A rider or a charge that only one of them has is one change, not one for each field."""
    old, new = ({s.name: s for s in _settings(case.filing, "")} for case in (first, second))
    for name, each in (old | new).items():
        was, now = (side[name].text if name in side else "" for side in (old, new))
        if each.part_of and not (each.part_of in old and each.part_of in new):
            if name == each.part_of:
                yield Difference(each.text, *(("Included", "Removed") if was else (DASH, "Added")))
        elif was != now and name != each.part_of:
            yield Difference(name.capitalize(), was or DASH, now or DASH)


def compare(first: tuple[Case, Result], second: tuple[Case, Result]) -> Comparison:
    (_, one), (_, other) = first, second
    was, now = (_numeric_inputs(*side) for side in (first, second))
    inputs = [
        difference(was.get(key), now.get(key))
        for key in was | now
        if key not in was or key not in now or was[key].number != now[key].number
    ]
    inputs += _changed_settings(first[0], second[0])
    results = (key for key in {**one.figures, **other.figures} if _RESULTS.fullmatch(key))
    moved = (difference(one.figures.get(key), other.figures.get(key)) for key in results)
    before, after = ({line.label: line.text for line in headlines(each)} for each in (one, other))
    return Comparison(
        [
            Difference(label, before.get(label, DASH), after.get(label, DASH))
            for label in before | after
        ],
        inputs,
        [each for each in moved if each.first != each.second],
    )
