"""What one rate case hands on to the next, for staff to confirm."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from apps.ratemaking.graph.display import dollars, listed, words
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.methods.cost_of_service.inputs import (
    CAUSES,
    FIRST_YEARS,
    RATE_BASES,
    CostOfService,
    IncomeTax,
)
from apps.ratemaking.methods.cost_of_service.lines import OPERATING, titled
from apps.ratemaking.methods.protocol import Turn, Yearly
from apps.ratemaking.problems import Ref
from apps.ratemaking.result import Result


def carried_over(turn: Turn) -> CostOfService:
    """The last case's settings, without its test year and target ratios, which were its alone."""
    last = turn.last_case
    if last is None or (settings := last.cost_of_service) is None:
        return CostOfService(study=turn.study)
    if turn.approved:
        requirement: Mapping[str, Decimal] = _by_cause(turn.approved)
    else:  # an approved case has replaced the requirement that it compared itself with
        requirement = {} if last.status == "approved" else settings.last_approved
    return replace(settings, study=turn.study, year=None, ratios={}, last_approved=requirement)


def _by_cause(result: Result) -> dict[str, Decimal]:
    """A case's base revenue requirement, to the cent, as the next one's `last_approved`."""
    keys = {c: f"cost/kind/{c}" if c in OPERATING else f"cost/{c}" for c in sorted(CAUSES)}
    return {cause: rounded(result[key], 2) for cause, key in keys.items() if key in result.figures}


def to_confirm(own: CostOfService, ref: Ref) -> Iterator[Yearly]:
    """Working capital and income tax are among them even when there is none."""
    for each in own.capital:
        value = f"{_percent(each.share)} of capital, at {_percent(each.cost)}"
        yield Yearly(ref.inside("capital", each.name), titled(each.name), value)
    if own.return_percent is not None:
        yield Yearly(ref.at("return_percent"), "The rate of return", _percent(own.return_percent))
    yield Yearly(ref.at("working_capital"), "Working capital", _percent(own.working_capital))
    yield Yearly(ref.inside("tax"), "Income tax", _tax(own.tax) if own.tax else "none")
    if own.revenue_costs:
        label = "The rate of costs that follow revenue"
        yield Yearly(ref.inside("revenue_costs"), label, _percents(own.revenue_costs))
    for blend, parts in own.blends.items():
        yield Yearly(ref.inside("blends", blend), f"The blend {blend}", _percents(parts))
    if own.band:
        yield Yearly(ref.at("band"), "The band of ratios", " to ".join(map(_percent, own.band)))
    yield Yearly(ref.at("rate_base"), "The basis of rate base", RATE_BASES[own.rate_base].lower())
    label = "Depreciation in an asset’s first year"
    yield Yearly(ref.at("first_year"), label, FIRST_YEARS[own.first_year].lower())
    if own.last_approved:
        parts = own.last_approved
        whole = sum(-n if cause == "other_revenue" else n for cause, n in parts.items())
        label = "The requirement as last approved"
        yield Yearly(ref.inside("last_approved"), label, dollars(Decimal(whole)))


def _percent(number: Decimal) -> str:
    return f"{number.normalize():f}%"


def _percents(parts: Mapping[str, Decimal]) -> str:
    return listed(f"{words(name).lower()} {_percent(parts[name])}" for name in sorted(parts))


def _tax(tax: IncomeTax) -> str:
    parts = [f"federal {_percent(tax.federal)}"]
    for each in tax.provincial:
        limit = f" up to {dollars(each.up_to)}" if each.up_to else ""
        parts.append(f"provincial {_percent(each.rate)}{limit}")
    if tax.adjustments:
        parts.append(f"adjustments of {dollars(tax.adjustments)}")
    return listed(parts)
