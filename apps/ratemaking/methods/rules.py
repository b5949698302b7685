"""Faults that one of a filing's settings shows on its own, as (field, message) pairs."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from apps.ratemaking.records.accounts import GAS_ACCOUNTS
from apps.ratemaking.records.filing import (
    BillComparison,
    CapRule,
    Earnings,
    EarningsYear,
    Filing,
    GasSupply,
    IncrementalCapital,
    PriceCap,
    PrintedFigure,
    Rider,
    SharedTax,
    TaxBracket,
    ZFactor,
)
from apps.ratemaking.records.rules import Faults, between, code, dates, positive, year

NEEDS_DETERMINANTS = "A price cap or a rider needs the filing's billing determinants to be chosen."


def filing(record: Filing) -> Faults:
    yield from code("docket", record.docket)
    yield from dates(record, "effective", "implemented", "filed", "decided", "as_of")
    if record.implemented and record.implemented < record.effective:
        yield "implemented", "Rates cannot be implemented before their effective date."


def price_cap(record: PriceCap) -> Faults:
    indexes = "gdp_ipi_prior", "gdp_ipi_latest", "awe_prior", "awe_latest"
    missing = [field for field in indexes if getattr(record, field) is None]
    if record.inflation is not None and len(missing) < len(indexes):
        yield "inflation", "Give inflation or the indexes that it is derived from, not both."
    elif record.inflation is None and len(missing) == len(indexes):
        yield "inflation", "Give inflation, or the four index values that it is derived from."
    elif record.inflation is None and missing:
        yield missing[0], "Deriving inflation needs all four index values."
    for field in indexes:
        yield from positive(field, getattr(record, field))
    for field in ("inflation", "productivity", "stretch"):
        yield from between(field, getattr(record, field), -100, 100)
    yield from between("gdp_ipi_weight", record.gdp_ipi_weight, 0, 100)


def cap_rule(record: CapRule) -> Faults:
    yield from code("code", record.code)
    if record.rule in ("step", "restate"):
        if record.amount is None:
            yield "amount", f"Give the {'step' if record.rule == 'step' else 'earlier rate'}."
    elif record.amount is not None:
        yield "amount", "Only a step or a restated rate has an amount."
    elif record.season:
        yield "season", "This rule covers every season of its charge, so it names none."
    if record.past_caps and record.rule != "restate":
        yield "past_caps", "Only a restated rate has past caps."
    for percent in record.past_caps:
        yield from between("past_caps", percent, -100, 100)


def rule_conflicts(rules: Sequence[CapRule]) -> Iterator[tuple[CapRule, str]]:
    for index, rule in enumerate(rules):
        for other in (r for r in rules[:index] if r.rate_class == rule.rate_class):
            name = f"{rule.code} in class {rule.rate_class}"
            if other.code == rule.code and (other.rule != rule.rule or other.season == rule.season):
                yield rule, f"{name} has two rules: {other.rule} and {rule.rule}."
                break
            if other.rule == rule.rule == "restate" and other.past_caps != rule.past_caps:
                yield (
                    rule,
                    f"{name} must have the same past caps as the class's other restated rates.",
                )
                break


def shared_tax(record: SharedTax) -> Faults:
    yield from positive("taxable_income", record.taxable_income)
    yield from between("share", record.share, 0, 100)
    yield from between("base_federal", record.base.federal, 0, 100)
    yield from between("current_federal", record.current.federal, 0, 100)


def tax_brackets(brackets: Sequence[TaxBracket]) -> Faults:
    for bracket in brackets:
        yield from between("provincial", bracket.rate, 0, 100)
        yield from positive("provincial", bracket.up_to)
    rising = all(
        lower.up_to is not None and (upper.up_to is None or upper.up_to > lower.up_to)
        for lower, upper in pairwise(brackets)
    )
    if not rising or (brackets and brackets[-1].up_to is not None):
        yield "provincial", "Tax brackets need rising limits, and a last one with no limit."


def earnings(record: Earnings) -> Faults:
    yield from between("off_ramp_points", record.off_ramp_points, 0)
    yield from between("sharing_points", record.sharing_points, 0)
    yield from between("refunded", record.refunded, 0)
    if record.refunded and record.account:
        yield "refunded", "With a sharing account, its disposed vintages say what was refunded."
    yield from between("share", record.share, 0, 100)


def earnings_year(record: EarningsYear) -> Faults:
    yield from year("year", record.year)
    yield from positive("equity", record.equity)
    if (record.net_income is None) != (record.equity is None):
        yield (
            "equity" if record.equity is None else "net_income",
            (f"{record.year} needs both net income and equity, or neither."),
        )
    elif record.actual_roe is None and record.equity is None:
        yield "actual_roe", f"{record.year} needs its return, or its net income and equity."


def z_factor(record: ZFactor) -> Faults:
    yield from code("code", record.code)
    yield from dates(record, "occurred", "notified")
    yield from between("threshold", record.threshold, 0)
    if (record.amount is None) == (not record.account):
        yield "amount", "Give either the amount or the account in which it accrues."
    if record.notified and record.notified < record.occurred:
        yield "notified", "Notice cannot come before the event."


def incremental_capital(record: IncrementalCapital) -> Faults:
    yield from between("budget", record.budget, 0)
    yield from between("threshold", record.threshold, 0)
    yield from between("recovery_percent", record.recovery_percent, 0, 100)
    for cost in record.projects.values():
        yield from between("projects", cost, 0)


def gas_supply(record: GasSupply) -> Faults:
    yield from between("unaccounted_for_gas", record.unaccounted_for_gas, -100, 100)


_RIDER_FIELDS = {
    "account": ("account", "vintages", "interest_through"),
    "amount": ("amount",),
    "foregone_revenue": ("foregone_months",),
    "residual": ("residual_of",),
    "z_factor": ("claim",),
}


def rider(record: Rider) -> Faults:
    yield from code("code", record.code)
    yield from dates(record, "starts")
    for source, fields in _RIDER_FIELDS.items():
        for field in fields:
            given = getattr(record, field) not in (None, "", ())
            if given and source != record.source:
                yield field, f"This is only for a rider whose source is {source}. Leave it empty."
            elif not given and source == record.source and field != "foregone_months":
                yield field, f"A rider whose source is {source} needs {field.replace('_', ' ')}."
    if record.source == "foregone_revenue" and record.allocate_by:
        yield "allocate_by", "Each class recovers its own foregone revenue, with no allocation."
    elif record.source not in ("foregone_revenue", "residual") and not record.allocate_by:
        yield "allocate_by", "Say how the amount is allocated to the classes."
    if record.account in GAS_ACCOUNTS:
        yield "account", f"The gas supply adjustment clears {record.account}; a rider cannot."
    if len(set(record.vintages)) < len(record.vintages):
        yield "vintages", "A vintage is listed twice."
    for vintage in record.vintages:
        yield from year("vintages", vintage)
    yield from between("months", record.months, 1, 600)
    yield from between("decimals", record.decimals, 0, 10)
    yield from between("foregone_months", record.foregone_months, 0)


def bill_comparison(record: BillComparison) -> Faults:
    yield from code("name", record.name)
    yield from dates(record, "before_date")
    if bool(record.determinants) == bool(record.profile):
        yield "determinants", "Give either billing determinants or a profile."
    if record.months and not record.profile:
        yield "months", "Only a profile has months to choose from."
    for month in record.months:
        yield from between("months", month, 1, 12)
    if record.before_date and record.before_order:
        yield "before_order", "Compare with a date or with an order, not both."


def subtotal_name(value: str) -> Faults:
    yield from code("name", value, reserved=["total"])


def printed_figure(record: PrintedFigure) -> Faults:
    yield from between("tolerance", record.tolerance, 0)
