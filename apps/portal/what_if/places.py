"""Where in a case each input figure's number is held, and the case with other numbers there.

No method is named here. A figure keeps the very `Decimal` that it was given, so in a case whose
numbers are all distinct objects, that object tells where it came from. That serves settings which
share a `Ref`, such as a ladder of tax rates. A whole number or an empty cell is found by its `Ref`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, is_dataclass, replace
from decimal import Decimal
from typing import Any

from apps.ratemaking.cases.case import Case
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.result import Result

Path = tuple[Any, ...]  # fields, indexes and keys, from the case's data down

# What the regulator has settled is no assumption: orders, approved amounts and closed months.
_OPEN = (
    "area", "filings", "determinants", "profiles", "costs", "assets", "factors", "interest",
    "ledger", "variances", "purchases", "throughput", "billed",
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Place:
    paths: tuple[Path, ...]  # several if records share it, as a class's rules do its past caps
    record: Any
    is_whole: bool


def distinct(case: Case) -> Case:
    """An equal case in which no two fields hold the same `Decimal`. Shared lists stay shared."""
    lists: dict[int, tuple[Any, ...]] = {}

    def copied(value: Any) -> Any:
        if isinstance(value, Decimal):
            return Decimal(str(value))
        if isinstance(value, Mapping):
            return {key: copied(each) for key, each in value.items()}
        if type(value) is tuple:
            if id(value) not in lists:
                lists[id(value)] = tuple(map(copied, value))
            return lists[id(value)]
        if is_dataclass(value) and not isinstance(value, type):
            return replace(value, **copied(fields_of(value)))
        return value

    return Case(replace(case.data, **{name: copied(getattr(case.data, name)) for name in _OPEN}))


@dataclass(frozen=True, slots=True)
class _Leaf:
    value: Decimal | int | None
    path: Path
    record: Any
    ref: Ref


def _leaves(value: Any, path: Path, record: Any, ref: Ref) -> Iterator[_Leaf]:
    if value is None or type(value) in (Decimal, int):
        yield _Leaf(value, path, record, ref)
    elif isinstance(value, Mapping) or type(value) is tuple:
        for key, each in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _leaves(each, (*path, key), record, ref)
    elif is_dataclass(value) and not isinstance(value, type):
        if isinstance(own := getattr(value, "ref", None), Ref):
            ref = own
        else:
            name = getattr(value, getattr(value, "keyed_by", ""), "")
            ref = ref.inside(*filter(None, (ref.field, name)))
        for field, each in fields_of(value).items():
            yield from _leaves(each, (*path, field), value, ref.at(field))


def places(case: Case, result: Result) -> dict[str, Place]:
    """By the figure's key. `result` must have been computed from this very `distinct` case."""
    by_object: dict[int, list[_Leaf]] = {}
    by_ref: dict[Ref, list[_Leaf]] = {}
    for name in _OPEN:
        for leaf in _leaves(getattr(case.data, name), (name,), None, Ref("filing")):
            if isinstance(leaf.value, Decimal):
                by_object.setdefault(id(leaf.value), []).append(leaf)
            if isinstance(leaf.path[-1], str):
                by_ref.setdefault(leaf.ref, []).append(leaf)
    found = {}
    for key, figure in result.figures.items():
        named = by_ref.get(figure.source, []) if figure.source else []
        leaves = by_object.get(id(figure.number)) or [
            each for each in named if (each.value or 0) == figure.number and figure.unit != "test"
        ]
        if figure.source and leaves:
            paths = tuple(each.path for each in leaves)
            found[key] = Place(paths, leaves[0].record, isinstance(leaves[0].value, int))
    return found


def changed(case: Case, numbers: Mapping[Path, Decimal | int]) -> Case:
    return Case(_changed(case.data, numbers))


def _changed(value: Any, numbers: Mapping[Path, Decimal | int]) -> Any:
    if () in numbers:
        return numbers[()]
    under: dict[Any, dict[Path, Decimal | int]] = {}
    for (step, *rest), number in numbers.items():
        under.setdefault(step, {})[tuple(rest)] = number
    if isinstance(value, Mapping):
        return {**value, **{key: _changed(value[key], each) for key, each in under.items()}}
    if isinstance(value, tuple):
        return tuple(_changed(v, under[at]) if at in under else v for at, v in enumerate(value))
    return replace(value, **{k: _changed(getattr(value, k), each) for k, each in under.items()})
