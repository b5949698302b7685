"""One form for the same inputs, whether a folder or the database gave them."""

from collections.abc import Sequence
from dataclasses import replace

from apps.ratemaking.methods import methods_of
from apps.ratemaking.records.accounts import Account
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.study import naturally
from apps.ratemaking.records.tariff import Correction, Order, RateClass, Term


def with_tidy_settings(filing: Filing, classes: Sequence[RateClass]) -> Filing:
    """It may not have been checked yet, so an unknown class goes last."""
    places = {rate_class.code: index for index, rate_class in enumerate(classes)}

    def rank(code: str) -> int:
        return places.get(code, len(places))

    return replace(filing, **{each.name: each.tidied(rank) for each in methods_of(filing)})


def canonical(data: AreaData) -> AreaData:
    """Sort whatever has no meaningful order, so that the same inputs compare and hash the same."""
    rank = {rate_class.code: index for index, rate_class in enumerate(data.classes)}

    def classes(codes: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(sorted(set(codes), key=rank.__getitem__))

    def terms(each: tuple[Term, ...]) -> tuple[Term, ...]:
        return tuple(replace(term, classes=classes(term.classes)) for term in each)

    def order(each: Order) -> Order:
        return replace(each, terms=terms(each.terms), finalizes=tuple(sorted(each.finalizes)))

    def correction(each: Correction) -> Correction:
        return replace(each, **fields_of(order(each.was)))

    def account(each: Account) -> Account:
        return replace(each, disposals=tuple(sorted(each.disposals, key=lambda d: d.vintage)))

    def filing(each: Filing) -> Filing:
        each = with_tidy_settings(each, data.classes)
        return replace(each, terms=terms(each.terms), finalizes=tuple(sorted(each.finalizes)))

    return replace(
        data,
        area=replace(data.area, labels=dict(sorted(data.area.labels.items()))),
        orders=tuple(sorted(map(order, data.orders), key=lambda o: (o.precedence, o.docket))),
        accounts=tuple(sorted(map(account, data.accounts), key=lambda a: a.code)),
        determinants=tuple(sorted(data.determinants, key=lambda d: d.set_name)),
        profiles=tuple(sorted(data.profiles, key=lambda p: (p.profile, p.rate_class, p.month))),
        costs=tuple(sorted(data.costs, key=lambda c: (c.study, naturally(c.line)))),
        assets=tuple(sorted(data.assets, key=lambda a: (a.study, naturally(a.asset), a.year))),
        factors=tuple(
            sorted(data.factors, key=lambda f: (f.study, naturally(f.factor), rank[f.rate_class]))
        ),
        interest=tuple(sorted(data.interest, key=lambda i: i.start)),
        ledger=tuple(sorted(data.ledger, key=lambda e: (e.ref.key, e.memo, repr(e)))),
        variances=tuple(sorted(data.variances, key=lambda v: v.ref.key)),
        purchases=tuple(sorted(data.purchases, key=lambda p: p.ref.key)),
        throughput=tuple(sorted(data.throughput, key=lambda t: t.ref.key)),
        recoveries=tuple(sorted(data.recoveries, key=lambda r: (r.name, rank[r.rate_class]))),
        billed=tuple(sorted(data.billed, key=lambda b: b.ref.key)),
        recovery_entries=tuple(sorted(data.recovery_entries, key=lambda e: (e.ref.key, repr(e)))),
        claims=tuple(sorted(data.claims, key=lambda c: (c.ref.key, repr(c)))),
        corrections=tuple(map(correction, data.corrections)),
        closed=tuple(sorted(data.closed, key=lambda c: c.ref.key)),
        filings=tuple(sorted(map(filing, data.filings), key=lambda f: f.docket)),
    )
