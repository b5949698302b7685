"""Two results side by side: which inputs differ, and which figures moved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from apps.documents.pages.headlines import headlines
from apps.ratemaking.cases.case import Case
from apps.ratemaking.graph.display import DASH, shown, with_unit, words
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.methods import METHODS
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.result import Result

# The figures that a reader would call results, as against steps on the way.
_RESULTS = re.compile("|".join(["rate/.*", *(method.wording.results for method in METHODS)]))
_NOT_INPUTS = (
    *("docket", "order", "title", "status", "filed", "printed", "decided", "interim"),
    *("reason", "reasons", "decision", "pending", "carried", "publish_memos"),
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


def difference(one: Figure | None, other: Figure | None) -> Difference:
    figure = other or one
    assert figure is not None
    change = shown(other._replace(number=other.number - one.number)) if one and other else ""
    texts = (with_unit(each) if each else DASH for each in (one, other))
    return Difference(figure.label, next(texts), next(texts), change, other.key if other else "")


def _numeric_inputs(case: Case, result: Result) -> dict[str, Figure]:
    own = f"input/charge/{case.filing.docket}/"
    return {key.replace(own, "input/stated/"): f for key, f in result.figures.items() if f.source}


def _settings(value: Any, path: str) -> Iterator[tuple[str, str]]:
    """A filing's settings that are not figures (dates, rules, words), each under its name."""
    if hasattr(value, "__dataclass_fields__"):
        for name, part in fields_of(value, without=_NOT_INPUTS).items():
            yield from _settings(part, f"{path}, {words(name)}" if path else words(name))
    elif isinstance(value, dict):
        for name, part in value.items():
            yield from _settings(part, f"{path} {name}")
    elif isinstance(value, tuple) and value and hasattr(value[0], "__dataclass_fields__"):
        for part in value:
            names = (
                getattr(part, each, "")
                for each in ("rate_class", "code", "season", "name", "year", "title")
            )
            yield from _settings(part, " ".join([path, *map(str, filter(None, names))]))
    elif isinstance(value, tuple):
        yield path, " ".join(map(str, value))
    elif isinstance(value, str | date | bool | int) and not isinstance(value, Decimal):
        yield path, {True: "yes", False: "no"}[value] if isinstance(value, bool) else str(value)


def compare(first: tuple[Case, Result], second: tuple[Case, Result]) -> Comparison:
    (_, one), (_, other) = first, second
    was, now = (_numeric_inputs(*side) for side in (first, second))
    inputs = [
        difference(was.get(key), now.get(key))
        for key in was | now
        if key not in was or key not in now or was[key].number != now[key].number
    ]
    old, new = (dict(_settings(side[0].filing, "")) for side in (first, second))
    inputs += [
        Difference(name.capitalize(), old.get(name) or DASH, new.get(name) or DASH)
        for name in old | new
        if old.get(name, "") != new.get(name, "")
    ]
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
