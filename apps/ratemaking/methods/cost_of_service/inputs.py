"""A rate case's study, its cost of capital, its targets and the rule for each charge."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated, Any, Literal

from apps.ratemaking.graph.display import plain
from apps.ratemaking.records.charge_rules import ChargeRule
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, code, name, year
from apps.ratemaking.records.tax import TaxYear

Rule = Literal["escalate", "hold", "step", "set", "balance", "pass_through"]
RULES: dict[Rule, str] = {
    "escalate": "Escalate",
    "hold": "Hold",
    "step": "Step",
    "set": "Set",
    "balance": "Balance",
    "pass_through": "Pass through",
}
RateBase = Literal["average", "closing"]
RATE_BASES: dict[RateBase, str] = {
    "average": "Average of opening and closing",
    "closing": "Closing",
}
FirstYear = Literal["half", "full"]
FIRST_YEARS: dict[FirstYear, str] = {"half": "Half a year", "full": "A full year"}
# The parts of a base revenue requirement, for comparing one with the last.
CAUSES = {
    "expense": "Operating expenses",
    "depreciation": "Depreciation",
    "tax": "Taxes other than income tax",
    "income_tax": "Income tax",
    "return": "Return on rate base",
    "revenue_costs": "Costs that follow revenue",
    "other_revenue": "Other revenue",
}


@dataclass(frozen=True, kw_only=True, slots=True)
class DesignRule(ChargeRule):
    """`amount` is the step, or the new rate to set."""

    method = "cost_of_service"

    rule: Rule

    def faults(self) -> Faults:
        yield from code("code", self.code)
        if self.rule in ("step", "set"):
            if self.amount is None:
                yield "amount", f"Give the {'step' if self.rule == 'step' else 'new rate'}."
        elif self.amount is not None:
            yield "amount", "Only a step or a rate that is set has an amount."
        elif self.season:
            yield "season", "This rule covers every season of its charge, so it names none."


@dataclass(frozen=True, kw_only=True, slots=True)
class _ClassDesign:
    ratio: Decimal | None = None
    escalate: tuple[str, ...] = ()
    hold: tuple[str, ...] = ()
    balance: tuple[str, ...] = ()
    pass_through: tuple[str, ...] = ()
    step: Mapping[str, Decimal] = field(default_factory=dict)
    rates: Annotated[Mapping[str, Decimal], Key("set")] = field(default_factory=dict)

    def rules(self, rate_class: str) -> Iterator[DesignRule]:
        def rule(kind: Rule, target: str, amount: Decimal | None = None) -> DesignRule:
            code, _, season = target.partition("/")
            return DesignRule(
                rate_class=rate_class, code=code, season=season, rule=kind, amount=amount
            )

        for kind in ("escalate", "hold", "balance", "pass_through"):
            yield from (rule(kind, target) for target in getattr(self, kind))
        yield from (rule("step", *each) for each in self.step.items())
        yield from (rule("set", *each) for each in self.rates.items())


@dataclass(frozen=True, kw_only=True, slots=True)
class _ByClass:
    classes: Mapping[str, _ClassDesign] = field(default_factory=dict)

    def read(self) -> dict[str, Any]:
        classes = self.classes.items()
        return {
            "rules": tuple(rule for code, each in classes for rule in each.rules(code)),
            "ratios": {code: each.ratio for code, each in classes if each.ratio is not None},
        }

    @staticmethod
    def write(settings: "CostOfService") -> dict[str, Any]:
        classes: dict[str, dict[str, Any]] = {c: {"ratio": r} for c, r in settings.ratios.items()}
        for rule in settings.rules:
            own = classes.setdefault(rule.rate_class, {})
            if rule.amount is None:
                own.setdefault(rule.rule, []).append(rule.target)
            else:
                own.setdefault(rule.rule, {})[rule.target] = rule.amount
        return {"classes": classes}


@dataclass(frozen=True, kw_only=True, slots=True)
class Capital:
    keyed_by = "name"

    name: str
    share: Decimal
    cost: Decimal
    equity: bool = False

    def faults(self) -> Faults:
        yield from name("name", self.name)
        yield from between("share", self.share, 0, 100)
        yield from between("cost", self.cost, 0, 100)


@dataclass(frozen=True, kw_only=True, slots=True)
class IncomeTax(TaxYear):
    adjustments: Decimal = Decimal(0)


@dataclass(frozen=True, kw_only=True, slots=True)
class CostOfService:
    study: str
    year: int | None = None
    rate_base: RateBase = "average"
    first_year: FirstYear = "half"
    working_capital: Decimal = Decimal(0)
    return_percent: Annotated[Decimal | None, Key("return")] = None
    band: tuple[Decimal, ...] = ()
    capital: tuple[Capital, ...] = ()
    tax: IncomeTax | None = None
    revenue_costs: Mapping[str, Decimal] = field(default_factory=dict)
    blends: Mapping[str, Mapping[str, Decimal]] = field(default_factory=dict)
    last_approved: Mapping[str, Decimal] = field(default_factory=dict)  # by cause
    ratios: Annotated[Mapping[str, Decimal], Key(spelling=_ByClass)] = field(default_factory=dict)
    rules: Annotated[tuple[DesignRule, ...], Key(spelling=_ByClass)] = ()

    def faults(self) -> Faults:
        yield from name("study", self.study)
        yield from year("year", self.year)
        yield from between("working_capital", self.working_capital, -100, 100)
        yield from between("return_percent", self.return_percent, 0, 100)
        if self.band and (len(self.band) != 2 or self.band[0] > self.band[1]):
            yield "band", "Give the band as its lowest ratio and its highest, such as 80 and 120."


def capital_faults(capital: Sequence[Capital], *, has_return: bool, has_tax: bool) -> Faults:
    if capital and (shares := sum(each.share for each in capital)) != 100:
        yield "capital", f"The shares of the capital sum to {plain(Decimal(shares))}, not to 100."
    if capital and has_return:
        yield "return_percent", "Give the return, or the capital that it is worked from, not both."
    if has_tax and not any(each.equity for each in capital):
        yield "tax", "Income tax is on the return on equity, so it needs capital that is equity."


def blend_faults(blend: str, parts: Mapping[str, Decimal]) -> Faults:
    yield from code("", blend)
    for percent in parts.values():
        yield from between("", percent, 0, 100)
    if (whole := sum(parts.values())) != 100:
        yield "", f"The parts of the blend {blend} sum to {plain(Decimal(whole))}, not to 100."


def revenue_cost_faults(costs: Mapping[str, Decimal]) -> Faults:
    for each, percent in costs.items():
        yield from name("revenue_costs", each)
        yield from between("revenue_costs", percent, 0, 100)
    if sum(costs.values()) >= 100:
        yield "revenue_costs", "The costs that follow revenue must be less than all of it."
