"""Factors that are made of each other, as parts of the external ones.

It is Gaussian elimination on figures, so the workbook has each step and no circular reference.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from apps.ratemaking.graph.figures import Value, constant, total
from apps.ratemaking.methods.cost_of_service.lines import factor_name
from apps.ratemaking.records.study import naturally
from apps.ratemaking.workings import Workings

Parts = Mapping[str, Value]  # a factor, as a fraction of each of some others
_ITSELF = constant(-1)
_NOTHING = Decimal("1e-18")  # of a sum's largest term: what is left of it is only rounding


class UnsolvableError(Exception):
    def __init__(self, factors: list[str]) -> None:
        self.factors = factors


def solve(w: Workings, made_of: Mapping[str, Parts]) -> dict[str, Parts]:
    """Any name that is not a key of `made_of` is an external factor."""
    solved: dict[str, Parts] = {}  # each in terms of externals and of those after it
    for factor in _sources_first(made_of):
        terms = {name: [part] for name, part in made_of[factor].items()}
        terms.setdefault(factor, []).insert(0, _ITSELF)
        for known, parts in solved.items():
            if known in terms:
                through = _step(w, factor, "through", known, total(terms.pop(known)))
                for name, part in parts.items():
                    terms.setdefault(name, []).append(through * part)
        subject = _subject(factor, {name: own for name, own in terms.items() if name in made_of})
        if subject is None:
            ring = (name for name in _reached(made_of, factor) if factor in _reached(made_of, name))
            raise UnsolvableError(sorted({factor, *ring}, key=naturally))
        own = total(terms.pop(subject))
        scale = None if own is _ITSELF else _step(w, factor, "rest", subject, -own)
        solved[subject] = {
            name: _step(w, factor, "part", name, total(each) / scale if scale else total(each))
            for name, each in terms.items()
        }
    return _substituted(w, solved)


def _subject(factor: str, terms: Mapping[str, list[Value]]) -> str | None:
    """The factor to solve an equation for: its own, unless that cancels out of it."""
    sizes = {
        name: size
        for name, own in terms.items()
        if (size := abs(total(own).number))
        > _NOTHING * max(Decimal(1), *(abs(each.number) for each in own))
    }
    return factor if factor in sizes else max(sizes, key=sizes.__getitem__, default=None)


def _step(w: Workings, factor: str, kind: str, other: str, value: Value) -> Value:
    if isinstance(value.formula, str):
        return value
    what = {
        "through": "fraction that comes through",
        "rest": "fraction that is not from",
        "part": "fraction from",
    }
    label = f"Solving {factor_name(w, factor)}: {what[kind]} {factor_name(w, other)}"
    return w.name(f"cost/solving/{factor}/{kind}/{other}", value, label, "factor")


def _substituted(w: Workings, solved: Mapping[str, Parts]) -> dict[str, Parts]:
    traced: dict[str, Parts] = {}
    for factor in reversed(list(solved)):
        terms: dict[str, list[Value]] = {}
        for name, part in solved[factor].items():
            if name not in traced:
                terms.setdefault(name, []).append(part)
            for external, inner in traced.get(name, {}).items():
                terms.setdefault(external, []).append(part * inner)
        traced[factor] = {
            name: w.name(
                f"cost/factor/{factor}/traced/{name}",
                total(terms[name]),
                f"{factor_name(w, factor)}: fraction that follows {factor_name(w, name)}",
                "factor",
            )
            for name in sorted(terms, key=naturally)
        }
    return traced


def _sources_first(made_of: Mapping[str, Parts]) -> Iterator[str]:
    """A factor reaches all that its sources do, so it comes after them, but in a ring."""
    yield from sorted(made_of, key=lambda name: (len(_reached(made_of, name)), naturally(name)))


def _reached(made_of: Mapping[str, Parts], start: str) -> set[str]:
    found, waiting = {start}, [start]
    while waiting:
        new = (made_of[waiting.pop()].keys() & made_of.keys()) - found
        found |= new
        waiting += new
    return found
