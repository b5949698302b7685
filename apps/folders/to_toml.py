"""Records as the text of the TOML files."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import tomli_w

from apps.folders import FORMAT, schema
from apps.folders.uploads import path_of
from apps.ratemaking.dates import Month
from apps.ratemaking.methods.earnings.inputs import Earnings
from apps.ratemaking.methods.price_cap.inputs import PriceCap
from apps.ratemaking.methods.shared_tax.inputs import SharedTax, TaxYear
from apps.ratemaking.records.accounts import Account
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Season, Upload

Table = dict[str, Any]

# Written even at their defaults, because they are what an analyst looks for in the file.
_ALWAYS = {"status", "productivity", "stretch", "rate_changes", "share", "unaccounted_for_gas"}


def _table(section: type[schema.Section], record: object, /, **given: Any) -> Table:
    """The section's keys, taken from the record, without those left at their defaults."""
    table = {}
    for name, field in section.model_fields.items():
        value = given[name] if name in given else getattr(record, name)
        is_default = value is None or value == field.default or value == {}
        if field.is_required() or name in _ALWAYS or not is_default:
            table[name] = value
    return table


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    if isinstance(value, Decimal) and int(value.as_tuple().exponent) >= 0:
        return int(value)  # or 50 would come back as 50.0
    return str(value) if isinstance(value, Month) else value


def _seasons(seasons: Iterable[Season]) -> Table:
    return {season.code: [season.start, season.end] for season in seasons}


def _class_seasons(seasons: Mapping[str, Iterable[Season]]) -> Table:
    return {code: _seasons(seasons[code]) for code in sorted(seasons)}


def area_toml(data: AreaData) -> str:
    area = data.area
    late = {"percent": area.late_percent, "minimum": area.late_minimum, "days": area.late_days}
    table = _table(
        schema.Area,
        area,
        format=FORMAT,
        logo=area.logo and _file(area.logo),
        late_payment=_table(schema.LatePayment, None, **late),
        classes={
            each.code: _table(
                schema.RateClass,
                each,
                seasons=_seasons(each.seasons),
                defaults=dict(sorted(each.defaults.items())),
            )
            for each in data.classes
        },
        accounts={each.code: _account(each) for each in data.accounts},
        orders={
            each.docket: _table(schema.Order, each, seasons=_class_seasons(each.seasons))
            for each in data.orders
            if not data.filing(each.docket)
        },
    )
    return tomli_w.dumps(_plain(table), multiline_strings=True)


def _file(upload: Upload) -> Table:
    return {"file": path_of(upload), "sha256": upload.sha256}


def _account(account: Account) -> Table:
    disposed = {each.vintage: _table(schema.Disposal, each) for each in account.disposals}
    return _table(schema.Account, account, disposed=disposed)


def filing_toml(filing: Filing) -> str:
    table = _table(
        schema.Filing,
        filing,
        seasons=_class_seasons(filing.seasons),
        price_cap=filing.price_cap and _price_cap(filing.price_cap),
        shared_tax=filing.shared_tax and _shared_tax(filing.shared_tax),
        earnings=filing.earnings and _earnings(filing.earnings),
        gas_supply=filing.gas_supply and _table(schema.GasSupply, filing.gas_supply),
        incremental_capital=filing.incremental_capital
        and _table(schema.IncrementalCapital, filing.incremental_capital),
        z_factors={claim.code: _table(schema.ZFactor, claim) for claim in filing.z_factors},
        narrative={each.code: _table(schema.Passage, each) for each in filing.narrative},
        attachments=tuple(
            {"title": each.title, **_file(each.file)}
            | ({"rates": each.rates} if each.rates else {})
            for each in filing.attachments
        ),
        riders={
            rider.code: _table(
                schema.Rider,
                rider,
                volumes=dict(sorted(rider.volumes.items())),
                period_volumes=dict(sorted(rider.period_volumes.items())),
            )
            for rider in filing.riders
        },
        bills={
            bill.name: _table(schema.Bill, bill, before=bill.before_date or bill.before_order)
            for bill in filing.bills
        },
    )
    return tomli_w.dumps(_plain(table), multiline_strings=True)


def _price_cap(cap: PriceCap) -> Table:
    classes: dict[str, Table] = {}
    for rule in cap.rules:
        rules = classes.setdefault(rule.rate_class, {})
        if rule.rule == "step":
            rules.setdefault("step", {})[rule.target] = rule.amount
        elif rule.rule == "restate":
            restate = rules.setdefault("restate", {"percents": rule.past_caps, "from": {}})
            restate["from"][rule.target] = rule.amount
        else:
            rules.setdefault(rule.rule, []).append(rule.target)
    return _table(schema.PriceCap, cap, classes=classes)


def _shared_tax(tax: SharedTax) -> Table:
    def year(each: TaxYear) -> Table:
        brackets = tuple(_table(schema.TaxBracket, bracket) for bracket in each.provincial)
        return _table(schema.TaxYear, each, provincial=brackets)

    return _table(schema.SharedTax, tax, base=year(tax.base), current=year(tax.current))


def _earnings(earnings: Earnings) -> Table:
    by_year = {
        field: {y.year: getattr(y, field) for y in earnings.years if getattr(y, field) is not None}
        for field in ("actual_roe", "net_income", "equity")
    }
    return _table(schema.Earnings, earnings, **by_year)
