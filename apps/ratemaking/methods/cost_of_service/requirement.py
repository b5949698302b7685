"""Rate base, return, income tax and the revenue requirement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import ZERO, Value, greatest, total
from apps.ratemaking.income_tax import tax_on
from apps.ratemaking.methods.cost_of_service.inputs import CostOfService, IncomeTax
from apps.ratemaking.methods.cost_of_service.lines import (
    OPERATING,
    RATE_BASE,
    Line,
    show_lines,
    sums_by_kind,
    titled,
)
from apps.ratemaking.problems import Ref, refusal
from apps.ratemaking.records.study import COST_KINDS, CostKind
from apps.ratemaking.result import Cell
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings

_AMOUNT = "Amount ($)"
_SIGNS: dict[CostKind, int] = {
    "plant": 1,
    "reserve": -1,
    "expense": 1,
    "other_revenue": 1,
    "revenue": 1,
}


@dataclass(frozen=True, slots=True)
class Requirement:
    kinds: Mapping[CostKind, Value]
    working_percent: Value
    rate_base: Value
    return_percent: Value
    computed_tax: Value | None
    revenue_percent: Value | None  # the costs that follow revenue, together
    base: Value

    def tax_on(self, rate_base: Value) -> Value | None:
        """A part of rate base bears that part of the computed income tax."""
        if self.computed_tax and self.rate_base.number:
            return self.computed_tax * rate_base / self.rate_base
        return None

    def grossed_up(self, costs: Value) -> Value:
        return costs / (1 - self.revenue_percent / 100) if self.revenue_percent else costs

    def of_part(self, w: Workings, lines: Sequence[Line], key: str, name: str) -> Value:
        """The part of the service revenue requirement that some lines cause."""

        def summed(*kinds: CostKind) -> Value | None:
            own = [each.amount for each in lines if each.kind in kinds]
            return total(own) if own else None

        spent = summed("expense")
        invested = total([summed(*RATE_BASE), spent and spent * self.working_percent / 100])
        invested = w.name(f"{key}/rate_base", invested, f"{name}: rate base")
        earned = invested * self.return_percent / 100
        costs = total([summed(*OPERATING, "income_tax"), earned, self.tax_on(invested)])
        return w.name(key, self.grossed_up(costs), f"{name}: revenue requirement")


def work_out(w: Workings, settings: CostOfService, lines: Sequence[Line]) -> Requirement:
    ref, kinds = w.filing.ref("cost_of_service"), sums_by_kind(w, lines)
    _check_signs(w, lines, kinds)
    percent = w.given(
        "cost/working_capital",
        settings.working_capital,
        "Working capital allowance",
        "%",
        ref.at("working_capital"),
    )
    rate_base = _rate_base(w, kinds, percent)
    show_lines(w, "rate_base", "Lines of the rate base", lines, RATE_BASE)
    show_lines(w, "costs", "Operating costs", lines, (*OPERATING, "income_tax"))
    return_percent, earned, on_equity = _return(w, settings, rate_base, ref)
    computed = _income_tax(w, settings.tax, on_equity, ref.inside("tax")) if settings.tax else None
    if computed and computed.number and not rate_base.number:
        raise refusal(ref.inside("tax"), "Income tax follows rate base, and there is none.")
    tax = w.name("cost/income_tax", total([kinds.get("income_tax"), computed]), "Income tax")
    costs = total([*map(kinds.get, OPERATING), tax, earned])
    costs = w.name("cost/costs", costs, "Costs, before those that follow revenue")
    following = {
        name: w.given(
            f"cost/revenue_costs/{name}",
            each,
            f"{titled(name)}, of revenue",
            "%",
            ref.inside("revenue_costs", name),
        )
        for name, each in settings.revenue_costs.items()
    }
    together = None
    if following:
        together = w.name(
            "cost/revenue_percent",
            total(following.values()),
            "Rate of costs that follow revenue",
            "%",
        )
    service = w.name(
        "cost/service",
        costs / (1 - together / 100) if together else costs,
        "Service revenue requirement",
    )
    if following:
        amounts = [
            w.name(f"cost/revenue_costs/{n}", service * each / 100, titled(n))
            for n, each in following.items()
        ]
        w.name("cost/revenue_costs", total(amounts), "Costs that follow revenue")
    other = w.name("cost/other_revenue", kinds.get("other_revenue", ZERO), "Other revenue")
    base = w.name("cost/base", service - other, "Base revenue requirement")
    return Requirement(kinds, percent, rate_base, return_percent, computed, together, base)


def _check_signs(w: Workings, lines: Sequence[Line], kinds: Mapping[CostKind, Value]) -> None:
    """A trial balance has credits as negative, or everything as positive; a study has neither."""
    for kind, sign in _SIGNS.items():
        if kind in kinds and kinds[kind].number * sign < 0:
            message = (
                f"The lines of {COST_KINDS[kind].lower()} sum to {dollars(kinds[kind].number)}. "
                f"They are entered as {'positive' if sign > 0 else 'negative'} amounts."
            )
            wrong = (each for each in lines if each.kind == kind and each.amount.number * sign < 0)
            w.error("sign", message, next(wrong).ref.at("amount"))


def _rate_base(w: Workings, kinds: Mapping[CostKind, Value], percent: Value) -> Value:
    spent = kinds.get("expense", ZERO)
    working = w.name("cost/working_capital", spent * percent / 100, "Working capital")
    rate_base = w.name("cost/rate_base", total([*map(kinds.get, RATE_BASE), working]), "Rate base")
    rows = [row(COST_KINDS[kind], "", kinds[kind]) for kind in RATE_BASE if kind in kinds]
    rows.append(row("Allowance for working capital, on operating expenses", percent, working))
    whole = row("Rate base", "", rate_base, style="total", of=rows)
    w.show(
        "rate_base",
        "Rate base",
        ("", "Rate", _AMOUNT),
        [*rows, whole],
        summed=[_AMOUNT],
        role="rate_base",
    )
    return rate_base


def _return(
    w: Workings, settings: CostOfService, rate_base: Value, ref: Ref
) -> tuple[Value, Value, Value]:
    """Its percentage, its amount, and the part of that which is the equity's."""
    rows, weighted, on_equity = [], [], []
    for each in settings.capital:
        key, name = f"cost/capital/{each.name}", titled(each.name)
        given = w.inputs(each, ref.inside("capital", each.name), f"{key}/", f"{name}: ")
        share, cost = given("share", "share of capital", "%"), given("cost", "cost", "%")
        amount = w.name(f"{key}/amount", rate_base * share / 100, f"{name}: amount")
        weighted.append(
            w.name(f"{key}/weighted", share * cost / 100, f"{name}: weighted cost", "%")
        )
        own = w.name(f"{key}/return", amount * cost / 100, f"{name}: return")
        on_equity += [own] * each.equity
        rows.append(row(name, share, amount, cost, _finely(weighted[-1]), own))
    if settings.return_percent is not None:
        weighted.append(
            w.given(
                "cost/return",
                settings.return_percent,
                "Rate of return",
                "%",
                ref.at("return_percent"),
            )
        )
    percent = w.name("cost/return_percent", total(weighted), "Rate of return", "%")
    earned = w.name("cost/return", rate_base * percent / 100, "Return on rate base")
    columns = "", "Share", _AMOUNT, "Cost", "Weighted cost", "Return ($)"
    whole = row(
        "Rate base", None, rate_base, None, _finely(percent), earned, style="total", of=rows
    )
    summed = _AMOUNT, *columns[4:]
    w.show(
        "capital",
        "Cost of capital",
        columns,
        [*rows, whole],
        optional=["Share", "Cost"],
        summed=summed,
        role="capital",
    )
    equity = (
        w.name("cost/return_on_equity", total(on_equity), "Return on equity") if on_equity else ZERO
    )
    return percent, earned, equity


def _finely(percent: Value) -> Cell:
    return Cell(figure=percent.key, places=4)


def _income_tax(w: Workings, rates: IncomeTax, on_equity: Value, ref: Ref) -> Value:
    adjustments = w.inputs(rates, ref, "cost/tax/")("adjustments", "Adjustments to taxable income")
    income = w.name("cost/tax/income", greatest(on_equity + adjustments, 0), "Taxable income")
    tax = tax_on(w, income, rates, "cost/tax", "Test year", ref, may_be_nil=True)
    federal = row("Federal tax", w.get("input/cost/tax/federal"), tax.federal)
    several = len(rates.provincial) > 1
    provincial = row(
        "Provincial tax", "" if several else w.get("input/cost/tax/1/rate"), tax.provincial
    )
    brackets = [
        row(
            f"Provincial bracket {n}" + ", on income up to" * bool(each.up_to),
            w.get(f"input/cost/tax/{n}/rate"),
            w.get(f"input/cost/tax/{n}/up_to") or "",
        )
        for n, each in enumerate(rates.provincial, 1)
        if several
    ]
    w.show(
        "costs",
        "Income tax",
        ("", "Rate", _AMOUNT),
        [
            row("Return on equity", "", on_equity),
            row("Adjustments", "", adjustments),
            row("Taxable income, if above zero", "", income, style="subtotal"),
            federal,
            provincial,
            row("Tax", "", tax.payable, style="subtotal", of=[federal, provincial]),
            row("Grossed-up tax", "", tax.grossed_up, style="total"),
            *brackets,
        ],
        ["Revenue that pays tax is itself taxed, so the tax is grossed up at its average rate."],
        topic="income-tax",
        summed=[_AMOUNT],
    )
    return tax.grossed_up
