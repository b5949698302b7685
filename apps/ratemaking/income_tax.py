"""Income tax, and the revenue that it takes to pay it."""

from decimal import Decimal
from typing import NamedTuple

from apps.ratemaking.graph.display import brief
from apps.ratemaking.graph.figures import Value, greatest, least, total
from apps.ratemaking.problems import Ref, refusal
from apps.ratemaking.records.tax import TaxYear
from apps.ratemaking.workings import Workings

_CENT = Decimal("0.01")


class Tax(NamedTuple):
    federal: Value
    provincial: Value
    payable: Value
    grossed_up: Value


def tax_on(
    w: Workings,
    income: Value,
    rates: TaxYear,
    key: str,
    name: str,
    ref: Ref,
    *,
    may_be_nil: bool = False,
) -> Tax:
    """Revenue that pays tax is taxed in turn, at the income's average rate."""
    federal_rate = w.given(f"{key}/federal", rates.federal, f"{name}: federal rate", "%", ref)
    federal = w.name(f"{key}/federal", income * federal_rate / 100, f"{name}: federal tax")

    brackets = []
    lower = None
    for number, bracket in enumerate(rates.provincial, 1):
        label = f"{name}: provincial bracket {number}"
        rate = w.given(f"{key}/{number}/rate", bracket.rate, f"{label}, rate", "%", ref)
        upper = None
        if bracket.up_to is not None:
            upper = w.given(f"{key}/{number}/up_to", bracket.up_to, f"{label}, limit", "$", ref)
        reached = least(income, upper) if upper else income
        brackets.append((greatest(reached - lower, 0) if lower else reached) * rate / 100)
        lower = upper
    provincial = w.name(f"{key}/provincial", total(brackets), f"{name}: provincial tax")

    tax = w.name(f"{key}/payable", federal + provincial, f"{name}: tax")
    if income.number and tax.number >= income.number:
        percent = brief(tax.number * 100 / income.number)
        raise refusal(ref, f"{name} tax is {percent}% of income, so it cannot be grossed up.")
    average = tax / (greatest(income, _CENT) if may_be_nil else income)
    return Tax(
        federal, provincial, tax, w.name(key, tax / (1 - average), f"{name}: grossed-up tax")
    )
