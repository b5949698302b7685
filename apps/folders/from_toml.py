"""The TOML files' sections as records."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from apps.folders import schema
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.methods.claims.inputs import IncrementalCapital, ZFactor
from apps.ratemaking.methods.earnings.inputs import Earnings, EarningsYear
from apps.ratemaking.methods.gas_supply.inputs import GasSupply
from apps.ratemaking.methods.price_cap.inputs import CapRule, PriceCap, Rule
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.shared_tax.inputs import SharedTax, TaxBracket, TaxYear
from apps.ratemaking.records.accounts import Account, Disposal
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.filing import Attachment, Filing, Passage
from apps.ratemaking.records.tariff import Area, Order, RateClass, Season, Upload

LISTED_RULES: tuple[Rule, ...] = ("escalate", "hold", "balance", "pass_through")


def _seasons(spec: schema.Seasons) -> tuple[Season, ...]:
    return tuple(Season(code=code, start=start, end=end) for code, (start, end) in spec.items())


def _class_seasons(spec: Mapping[str, schema.Seasons]) -> dict[str, tuple[Season, ...]]:
    return {code: _seasons(seasons) for code, seasons in spec.items()}


def area(spec: schema.Area, logo: Upload | None) -> Area:
    late = spec.late_payment
    return record_from(
        spec,
        Area,
        late_percent=late.percent,
        late_minimum=late.minimum,
        late_days=late.days,
        logo=logo,
    )


def rate_class(code: str, spec: schema.RateClass) -> RateClass:
    return record_from(spec, RateClass, code=code, seasons=_seasons(spec.seasons))


def account(code: str, spec: schema.Account) -> Account:
    disposals = (record_from(each, Disposal, vintage=year) for year, each in spec.disposed.items())
    return record_from(spec, Account, code=code, disposals=tuple(disposals))


def order(docket: str, spec: schema.Order) -> Order:
    seasons = _class_seasons(spec.seasons)
    return record_from(spec, Order, docket=docket, seasons=seasons, charges=(), terms=())


def filing(docket: str, spec: schema.Filing, attachments: tuple[Attachment, ...]) -> Filing:
    return record_from(
        spec,
        Filing,
        docket=docket,
        seasons=_class_seasons(spec.seasons),
        price_cap=spec.price_cap and _price_cap(spec.price_cap),
        shared_tax=spec.shared_tax and _shared_tax(spec.shared_tax),
        earnings=spec.earnings and _earnings(spec.earnings),
        gas_supply=spec.gas_supply and record_from(spec.gas_supply, GasSupply),
        incremental_capital=spec.incremental_capital
        and record_from(spec.incremental_capital, IncrementalCapital),
        z_factors=tuple(record_from(each, ZFactor, code=c) for c, each in spec.z_factors.items()),
        riders=tuple(record_from(each, Rider, code=code) for code, each in spec.riders.items()),
        bills=tuple(_bill(name, each, spec.determinants) for name, each in spec.bills.items()),
        charges=(),
        terms=(),
        printed=(),
        narrative=tuple(record_from(each, Passage, code=c) for c, each in spec.narrative.items()),
        attachments=attachments,
    )


def _price_cap(spec: schema.PriceCap) -> PriceCap:
    rules = (rule for code, each in spec.classes.items() for rule in _rules(code, each))
    return record_from(spec, PriceCap, rules=tuple(rules))


def _rules(rate_class: str, spec: schema.ClassRules) -> Iterator[CapRule]:
    def rule(name: Rule, target: str, **amounts: Any) -> CapRule:
        code, _, season = target.partition("/")
        return CapRule(rate_class=rate_class, code=code, season=season, rule=name, **amounts)

    for name in LISTED_RULES:
        yield from (rule(name, target) for target in getattr(spec, name))
    yield from (rule("step", target, amount=step) for target, step in spec.step.items())
    if restate := spec.restate:
        for target, rate in restate.rates.items():
            yield rule("restate", target, amount=rate, past_caps=restate.percents)


def _shared_tax(spec: schema.SharedTax) -> SharedTax:
    def year(each: schema.TaxYear) -> TaxYear:
        brackets = tuple(record_from(bracket, TaxBracket) for bracket in each.provincial)
        return TaxYear(federal=each.federal, provincial=brackets)

    return record_from(spec, SharedTax, base=year(spec.base), current=year(spec.current))


def _earnings(spec: schema.Earnings) -> Earnings:
    years = (
        EarningsYear(
            year=year,
            actual_roe=spec.actual_roe.get(year),
            net_income=spec.net_income.get(year),
            equity=spec.equity.get(year),
        )
        for year in sorted({*spec.actual_roe, *spec.net_income, *spec.equity})
    )
    return record_from(spec, Earnings, years=tuple(years))


def _bill(name: str, spec: schema.Bill, filings_determinants: str) -> BillComparison:
    return record_from(
        spec,
        BillComparison,
        name=name,
        determinants=spec.determinants or ("" if spec.profile else filings_determinants),
        before_date=spec.before if isinstance(spec.before, date) else None,
        before_order=spec.before if isinstance(spec.before, str) else "",
    )
