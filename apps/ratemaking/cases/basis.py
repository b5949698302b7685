"""Whether the rates that a filing was worked from are still the approved ones."""

from apps.ratemaking.cases.case import Case
from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.graph.formulas import operands
from apps.ratemaking.methods import methods_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.fold import tariff_on


def _derived_from(result: Result) -> set[tuple[str, ...]]:
    """The charges, by class, code and season, that the filing's computed rates depend on."""
    pending = [
        f"rate/{c.path}{part}"
        for c in result.charges
        if c.origin == "computed"
        for part in ("", "/floor", "/ceiling")
    ]
    seen: set[str] = set()
    while pending:
        if (key := pending.pop()) in result.figures and key not in seen:
            seen.add(key)
            pending += operands(result.figures[key].formula)
    sources = (result.figures[key].source for key in seen)
    return {source.key[1:4] for source in sources if source and source.table == "charges"}


def moved_basis(case: Case, result: Result, now: AreaData) -> str:
    """Names an order that has since changed one of those charges, if one has."""
    footings = [method.footing(case.data) for method in methods_of(case.filing)]
    exempt = {pair for each in footings for pair in each.exempt}
    identities = {each for each in _derived_from(result) if each[:2] not in exempt}
    days = [case.filing.effective - ONE_DAY, *(day for each in footings for day in each.days)]

    def terms(charge: Charge | None) -> object:
        return charge and (charge.rate, charge.floor, charge.ceiling, charge.unit)

    for day in days:
        then = tariff_on(case.data.classes, case.data.orders, day).charges
        since = {c.identity: c for c in tariff_on(now.classes, now.orders, day).charges}
        for old in (charge for charge in then if charge.identity in identities):
            if terms(new := since.get(old.identity)) != terms(old):
                later = (
                    o.docket for o in now.orders if o.approved and not case.data.order(o.docket)
                )
                order = new.order if new else ", ".join(later)
                return (
                    f"{order} has since changed {old.path} on {day}, which this filing’s rates "
                    "derive from."
                )
    return ""
