"""The assumptions that an address gives, checked and computed."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import takewhile

from apps.portal.what_if.baseline import Assumption, Baseline
from apps.portal.what_if.places import Path, changed
from apps.ratemaking.cases.area_problems import case_problems
from apps.ratemaking.cases.case import Case
from apps.ratemaking.compute import compute
from apps.ratemaking.graph.display import plain
from apps.ratemaking.problems import CaseError, Problem, Ref
from apps.ratemaking.result import Result
from apps.tables.numbers import parse_integer, parse_number

logger = logging.getLogger(__name__)

MOST_CHANGE = 1000  # percent, of a sweep
_MOST_SUSPECTS = 6
_NO_ANSWER = "The calculation has no answer with this. Try a value nearer to the filed one."


@dataclass(slots=True)
class Trial:
    texts: dict[str, str] = field(default_factory=dict)  # by name, what differs from the filing
    numbers: dict[str, Decimal] = field(default_factory=dict)  # those of them that can be read
    errors: dict[str, str] = field(default_factory=dict)
    result: Result | None = None


def read(baseline: Baseline, given: Mapping[str, str]) -> Trial:
    """Without computing. The same assumptions always give the same `texts`."""
    trial = Trial()
    for name, each in baseline.assumptions.items():
        if not (text := given.get(name, "").strip()):
            continue
        try:
            number = _number(each, text)
        except ValueError as error:
            trial.texts[name], trial.errors[name] = text, str(error)
        else:
            trial.texts[name], trial.numbers[name] = plain(number), number
    # A row's filed value is no change, unless it holds that row out of a sweep.
    swept = {
        n for name, by in trial.numbers.items() if by for n in baseline.assumptions[name].moves
    }
    for name, number in list(trial.numbers.items()):
        if number == baseline.assumptions[name].filed and name not in swept:
            del trial.texts[name], trial.numbers[name]
    return trial


def _number(assumption: Assumption, text: str) -> Decimal:
    text = text.removesuffix("%").strip() if assumption.unit.startswith("%") else text
    if assumption.place and assumption.place.is_whole:
        return Decimal(parse_integer(text))
    number = parse_number(text)
    if assumption.moves and not -100 <= number <= MOST_CHANGE:
        raise ValueError(f"Give a change from −100 to {MOST_CHANGE:,} percent.")
    return number


def tried(baseline: Baseline, given: Mapping[str, str]) -> Trial:
    trial = read(baseline, given)
    if trial.errors or not trial.numbers:
        return trial
    try:
        trial.result = compute(_case(baseline, trial.numbers))
    except CaseError as error:
        for problem in error.problems[:_MOST_SUSPECTS]:
            trial.errors.setdefault(_blamed(baseline, trial.numbers, problem), problem.message)
    except (ArithmeticError, ValueError):  # the engine should have refused it, and said why
        logger.exception("%s has no answer with %r", baseline.case.filing.docket, trial.texts)
        trial.errors = dict.fromkeys(trial.numbers, _NO_ANSWER)
    return trial


def _case(baseline: Baseline, numbers: Mapping[str, Decimal]) -> Case:
    """A row that is given its own value is left out of the sweeps."""
    assumptions = baseline.assumptions
    values: dict[str, Decimal] = {}
    for name, percent in numbers.items():
        for each in assumptions[name].moves:
            values[each] = values.get(each, assumptions[each].filed) * (100 + percent) / 100
    placed: dict[Path, Decimal | int] = {}
    for name, number in {**values, **numbers}.items():
        if place := assumptions[name].place:
            placed |= dict.fromkeys(place.paths, int(number) if place.is_whole else number)
    return _at_cost(changed(baseline.case, placed))


def _at_cost(case: Case) -> Case:
    """A purchase that has a cost is worked from it, so its price need not follow a change."""
    purchases = (p if p.cost is None else replace(p, price=None) for p in case.data.purchases)
    return Case(replace(case.data, purchases=tuple(purchases)))


def _steps(ref: Ref | None) -> Iterator[str]:
    yield from (ref.table, *ref.key, ref.field) if ref else ()


def _blamed(baseline: Baseline, numbers: Mapping[str, Decimal], problem: Problem) -> str:
    """Of the changes nearest to where the engine points, one that is at fault even alone."""

    def nearness(name: str) -> int:
        refs = (baseline.assumptions[n].ref for n in baseline.assumptions[name].moves or [name])
        pairs = (zip(_steps(ref), _steps(problem.ref), strict=False) for ref in refs)
        return max(len(list(takewhile(lambda pair: pair[0] == pair[1], each))) for each in pairs)

    suspects = sorted(numbers, key=nearness, reverse=True)[:_MOST_SUSPECTS]
    for name in suspects if suspects[1:] else ():
        alone = case_problems(_case(baseline, {name: numbers[name]}))
        if any(each.ref == problem.ref for each in alone):
            return name
    return suspects[0]
