"""A revision as today's engine computes it, and the assumptions in it that can be changed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from apps.documents.pages.explanation import inputs_under
from apps.documents.pages.headlines import headlines
from apps.filings.models import Run
from apps.portal.what_if.places import Place, distinct, places
from apps.portal.what_if.sweeps import SWEEPS
from apps.ratemaking.cases.case import Case
from apps.ratemaking.compute import compute
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import sentence_case, unit_sign, words
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.problems import CaseError, Ref
from apps.ratemaking.records.study import COST_KINDS
from apps.ratemaking.result import Result

_TABLES = {
    "charges": "Rates that the filing states",
    "costs": "Costs",
    "assets": "Assets",
    "factors": "Weights of the allocation factors",
    "determinants": "Customers and volumes",
    "purchases": "Gas purchases",
    "throughput": "Gas delivered",
    "ledger": "Ledger entries",
    "variances": "Monthly variances",
    "interest": "Interest rates",
    "billed": "What earlier riders billed",
    "profiles": "A typical customer’s use",
    "area": "The service area",
}
_MOST_MAIN = 16


@dataclass(frozen=True, slots=True)
class Assumption:
    name: str  # in the address
    label: str
    unit: str
    filed: Decimal
    group: str = ""  # none for the main ones
    ref: Ref | None = None
    place: Place | None = None
    moves: tuple[str, ...] = ()  # for a sweep, the names of the assumptions that it scales

    def written(self, number: Decimal) -> str:
        if self.moves:
            return f"{number:+,f}%".replace("-", "−") if number else "no change"
        text = f"${abs(number):,f}" if self.unit == "$" else f"{abs(number):,f}"
        unit = {"$": "", "%": "%", "weight": "", "index": ""}.get(self.unit, f" {self.unit}")
        return f"{'−' * (number < 0)}{text}{unit}".strip()


@dataclass(frozen=True, slots=True)
class Baseline:
    case: Case
    result: Result
    assumptions: dict[str, Assumption]  # by name, in the order to offer them
    is_as_filed: bool  # or an earlier engine gave other figures


def name_of(key: str) -> str:
    return key.removeprefix("input/")


def baseline_of(run: Run) -> Baseline | None:
    """None if today's engine refuses what an earlier one took."""
    return _baseline(run.digest, run)


@lru_cache(maxsize=16)
def _baseline(digest: str, run: Run) -> Baseline | None:
    # These move no figure, and their checks are of the filing as it was filed.
    filing = replace(run.case.filing, printed=(), narrative=(), attachments=())
    case = distinct(Case(replace(run.case.data, filings=(filing,))))
    try:
        result = compute(case)
    except CaseError:
        return None
    inputs = list(_inputs(case, result))
    main = [each for each in inputs if not each.group]
    found = (*main, *_sweeps(case, inputs), *(each for each in inputs if each.group))
    return Baseline(case, result, {each.name: each for each in found}, _agree(run.result, result))


def _agree(filed: Result, again: Result) -> bool:
    """An engine may name more figures or fewer, but every rate must be there."""
    if any(key.startswith("rate/") for key in filed.figures.keys() ^ again.figures.keys()):
        return False
    return all(filed[key] == again[key] for key in filed.figures.keys() & again.figures.keys())


def _inputs(case: Case, result: Result) -> Iterator[Assumption]:
    found = places(case, result)
    outcomes = [key for key in result.figures if key.startswith("rate/")]
    telling = inputs_under(result, *outcomes, *(each.figure for each in headlines(result)))
    main = [key for key in telling if key in found and _is_main(case, result, key)][:_MOST_MAIN]
    labels = Counter(result.figures[key].label for key in found)
    tables = ["filing", *_TABLES]
    for key in sorted(found, key=lambda key: tables.index(_source(result.figures[key]).table)):
        figure, ref = result.figures[key], _source(result.figures[key])
        code = f" ({key.rpartition('/')[2]})" * (labels[figure.label] > 1)
        yield Assumption(
            name_of(key),
            figure.label + code,
            unit_sign(figure.unit),
            figure.number,
            "" if key in main else _group(case, ref, found[key]),
            ref,
            found[key],
        )


def _source(figure: Figure) -> Ref:
    assert figure.source
    return figure.source


def _is_main(case: Case, result: Result, key: str) -> bool:
    """A named setting of the method that gives the filing its kind, or a household's rate."""
    ref, kind = _source(result.figures[key]), case.filing.kind
    if kind == "stated" and result.impact:
        is_own = ref.table == "charges" and ref.key[1] == result.impact.rate_class
        return is_own and ref.field == "rate"
    return ref.table == "filing" and ref.key[1:2] == (kind,) and bool(ref.field)


def _group(case: Case, ref: Ref, place: Place) -> str:
    if ref.table == "filing":
        method = ref.key[1] if ref.key[1:] else "filing"
        is_own = method == case.filing.kind
        return f"More of the {words(method)}" if is_own else sentence_case(words(method))
    if ref.table == "costs":
        return COST_KINDS[place.record.kind]
    if ref.table in ("purchases", "throughput"):
        is_past = place.record.month < Month.of(case.filing.effective)
        return f"{_TABLES[ref.table]}, {'before the new rates' if is_past else 'forecast'}"
    return _TABLES[ref.table]


def _sweeps(case: Case, inputs: list[Assumption]) -> Iterator[Assumption]:
    effective = Month.of(case.filing.effective)
    for sweep in SWEEPS:
        if moves := tuple(
            each.name
            for each in inputs
            if each.ref and each.place and f"{each.ref.table}.{each.ref.field}" in sweep.fields
            if sweep.takes(each.place.record, effective)
        ):
            yield Assumption(sweep.name, sweep.label, "% change", Decimal(0), moves=moves)
