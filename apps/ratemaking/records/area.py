"""Everything known about one service area."""

from dataclasses import dataclass, replace

from apps.ratemaking.records.accounts import (
    Account,
    Billed,
    InterestRate,
    LedgerEntry,
    Purchase,
    Recovery,
    Throughput,
    Variance,
)
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.quantities import Determinant, ProfileMonth
from apps.ratemaking.records.tariff import Area, Charge, Order, RateClass, Term


@dataclass(frozen=True, kw_only=True, slots=True)
class AreaData:
    """An approved filing is here twice: its settings in `filings`, its rates in `orders`."""

    area: Area
    classes: tuple[RateClass, ...] = ()
    orders: tuple[Order, ...] = ()
    accounts: tuple[Account, ...] = ()
    determinants: tuple[Determinant, ...] = ()
    profiles: tuple[ProfileMonth, ...] = ()
    interest: tuple[InterestRate, ...] = ()
    ledger: tuple[LedgerEntry, ...] = ()
    variances: tuple[Variance, ...] = ()
    purchases: tuple[Purchase, ...] = ()
    throughput: tuple[Throughput, ...] = ()
    recoveries: tuple[Recovery, ...] = ()
    billed: tuple[Billed, ...] = ()
    filings: tuple[Filing, ...] = ()

    @property
    def charges(self) -> list[Charge]:
        """All that any order sets or any filing states."""
        return [
            *(charge for order in self.orders for charge in order.charges),
            *(charge for filing in self.filings for charge in filing.charges),
        ]

    def rate_class(self, code: str) -> RateClass:
        return next(each for each in self.classes if each.code == code)

    def account(self, code: str) -> Account:
        return next(each for each in self.accounts if each.code == code)

    def order(self, docket: str) -> Order | None:
        return next((each for each in self.orders if each.docket == docket), None)

    def filing(self, docket: str) -> Filing | None:
        return next((each for each in self.filings if each.docket == docket), None)


def canonical(data: AreaData) -> AreaData:
    """Sort whatever has no meaningful order, so that the same inputs compare and hash the same."""
    rank = {rate_class.code: index for index, rate_class in enumerate(data.classes)}

    def classes(codes: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(sorted(set(codes), key=rank.__getitem__))

    def terms(each: tuple[Term, ...]) -> tuple[Term, ...]:
        return tuple(replace(term, classes=classes(term.classes)) for term in each)

    def order(each: Order) -> Order:
        return replace(each, terms=terms(each.terms), finalizes=tuple(sorted(each.finalizes)))

    def account(each: Account) -> Account:
        return replace(each, disposals=tuple(sorted(each.disposals, key=lambda d: d.vintage)))

    def filing(each: Filing) -> Filing:
        cap = each.price_cap
        if cap:
            rules = sorted(cap.rules, key=lambda rule: (rank[rule.rate_class], rule.target))
            cap = replace(cap, rules=tuple(rules))
        return replace(
            each,
            price_cap=cap,
            riders=tuple(replace(rider, classes=classes(rider.classes)) for rider in each.riders),
            terms=terms(each.terms),
            finalizes=tuple(sorted(each.finalizes)),
        )

    return replace(
        data,
        orders=tuple(sorted(map(order, data.orders), key=lambda o: (o.precedence, o.docket))),
        accounts=tuple(sorted(map(account, data.accounts), key=lambda a: a.code)),
        determinants=tuple(sorted(data.determinants, key=lambda d: d.set_name)),
        profiles=tuple(sorted(data.profiles, key=lambda p: (p.profile, p.rate_class, p.month))),
        interest=tuple(sorted(data.interest, key=lambda i: i.start)),
        ledger=tuple(sorted(data.ledger, key=lambda e: (e.ref.key, e.memo))),
        variances=tuple(sorted(data.variances, key=lambda v: v.ref.key)),
        purchases=tuple(sorted(data.purchases, key=lambda p: p.ref.key)),
        throughput=tuple(sorted(data.throughput, key=lambda t: t.ref.key)),
        recoveries=tuple(sorted(data.recoveries, key=lambda r: (r.name, rank[r.rate_class]))),
        billed=tuple(sorted(data.billed, key=lambda b: b.ref.key)),
        filings=tuple(sorted(map(filing, data.filings), key=lambda f: f.docket)),
    )
