"""A trial, set out for its page."""

from dataclasses import dataclass, replace

from apps.documents.pages.differences import Difference, compare
from apps.documents.pages.effects import Effects
from apps.portal.what_if.baseline import Baseline
from apps.portal.what_if.trial import Trial
from apps.ratemaking.graph.display import counted, in_sentence, listed
from apps.ratemaking.result import Result

_MOST_TOLD = 3


@dataclass(frozen=True, slots=True)
class Field:
    id: str
    name: str
    label: str
    unit: str
    filed: str
    text: str
    error: str


def fields(baseline: Baseline, trial: Trial, asked: str) -> dict[str, list[Field]]:
    """By group. The first has no name: the one asked for, the main ones, and any other changed."""
    groups: dict[str, list[Field]] = {"": []}
    for at, (name, each) in enumerate(baseline.assumptions.items()):
        filed = (
            f"Moves {counted(len(each.moves), 'input')}"
            if each.moves
            else f"Filed: {each.written(each.filed)}"
        )
        text, error = trial.texts.get(name, ""), trial.errors.get(name, "")
        field = Field(f"a{at}", name, each.label, each.unit, filed, text, error)
        if name == asked:
            groups[""].insert(0, field)
        else:
            groups.setdefault("" if text else each.group, []).append(field)
    return groups


def changes(baseline: Baseline, trial: Trial) -> str:
    """Such as "inflation at 3% (filed: 2.1%)"."""
    told = []
    for name, number in trial.numbers.items():
        each = baseline.assumptions[name]
        if each.moves:
            told.append(f"{in_sentence(each.label)} changed by {each.written(number)}")
        else:
            label = f"“{each.label}”" if ":" in each.label else in_sentence(each.label)
            told.append(f"{label} at {each.written(number)} (filed: {each.written(each.filed)})")
    if len(told) > _MOST_TOLD:
        told[_MOST_TOLD - 1 :] = [counted(len(told) - _MOST_TOLD + 1, "other change")]
    return listed(told)


def outcome(baseline: Baseline, effects: Effects, others: list[Difference]) -> str:
    """What the changes do, to follow them in a sentence."""
    impact = baseline.result.impact
    bill = effects.headlines[-1] if impact else None
    if impact and bill and bill.has_moved:
        now, was = (text[:1].lower() + text[1:] for text in (bill.now, bill.was))
        return f"a typical bill would be {now}, instead of {was}"
    if line := next((each for each in effects.headlines if each.has_moved), None):
        return f"the {in_sentence(line.label)} would be {line.now}, instead of {line.was}"
    if moved := effects.moved + len(others):
        return f"the main results stay as they are, but {counted(moved, 'other figure')} would move"
    return "no rate, bill or main result would move"


def other_results(baseline: Baseline, result: Result, effects: Effects) -> list[Difference]:
    """Those that moved, and that `effects` lacks. They have no page of their own to link to."""
    shown = {each.key for each in (*effects.headlines, *effects.rates, *effects.bills)}
    moved = compare((baseline.case, baseline.result), (baseline.case, result)).figures
    return [
        replace(each, key="")
        for each in moved
        if each.key not in shown and not each.key.startswith("bill/")
    ]
