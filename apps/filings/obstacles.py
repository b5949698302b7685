"""Why a filed revision cannot be approved as it stands."""

from collections.abc import Iterator

from apps.filings.models import Run
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.cases.approval import obstacles
from apps.ratemaking.compute import compute
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result


def obstacles_to(run: Run, now: AreaData) -> Iterator[str]:
    """What other orders have done since it was filed, and what an earlier engine got wrong."""
    yield from obstacles(run.case, run.result, now)
    if run.engine_version == ENGINE_VERSION:
        return
    earlier = "It was filed with an earlier version of Ratecase"
    try:
        again = compute(run.case)
    except CaseError as error:
        yield f"{earlier}, and this one cannot calculate it. {error}"
        return
    was, is_now = _what_it_sets(run.result), _what_it_sets(again)
    if again.errors:
        yield f"{earlier}, and a check now finds an error. {again.errors[0].message}"
    elif differing := [name for name in was | is_now if was.get(name) != is_now.get(name)]:
        yield f"{earlier}, and this one works out {differing[0]} otherwise."


def _what_it_sets(result: Result) -> dict[str, object]:
    """Its delivery rates, and the amounts that it will approve."""
    own = {f"the rate {c.path}": c.rate for c in result.charges if c.group == "delivery"}
    amounts = {
        f"the amount of {r.rider} for class {r.rate_class}": r.amount for r in result.recoveries
    }
    postings = {f"the entry {each.memo}": each.amount for each in result.postings}
    return {**own, **amounts, **postings}
