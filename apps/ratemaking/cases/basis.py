"""Whether the rates that a filing was worked from are still the approved ones."""

from apps.ratemaking.cases.case import Case
from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.graph.formulas import operands
from apps.ratemaking.methods import methods_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.fold import tariff_on
from apps.ratemaking.tariff.going_on import going_on, set_by_others


def _derived_from(result: Result) -> set[tuple[str, ...]]:
    """The charges, by class, code and season, that the filing's computed rates depend on."""
    pending = [
        f"rate/{c.path}{part}"
        for c in result.charges
        # A new class's copy of the area's gas rates follows them, whenever it is approved.
        if c.origin == "computed" and not (c.cites and c.group == "supply")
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


def moved_beside(case: Case, result: Result, now: AreaData) -> str:
    """Names an order that has since set, from the same day, a rate that the filing counts on.

    The filing has no row for it, so that rate would be billed on top of what it was designed for.
    """
    filing = case.filing
    order = filing.as_order(charges=result.charges, decided=None)
    ruled = {(r.rate_class, r.code) for r in filing.charge_rules if r.rule != "pass_through"}
    passed = {(r.rate_class, r.code) for r in filing.charge_rules} - ruled

    def counted(data: AreaData) -> dict[tuple[str, str, str], Charge]:
        return {
            c.identity: c
            for c in going_on(order, set_by_others(data, order))
            if c.identity[:2] in ruled
            or (filing.cost_of_service and c.group == "delivery" and c.identity[:2] not in passed)
        }

    if not filing.charge_rules:
        return ""
    then = counted(case.data)
    for identity, new in counted(now).items():
        if (old := then.get(identity)) is None or (old.rate, old.unit) != (new.rate, new.unit):
            return (
                f"{new.order} has since set {new.path} on {filing.effective}, which this filing’s "
                "rates were not worked with."
            )
    return ""
