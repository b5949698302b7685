"""The inputs of one filing, and nothing else."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.accounts import Account
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import FEED_FIELDS, Area


@dataclass(frozen=True, slots=True)
class Case:
    """An area cut down to one filing and what that filing can see."""

    data: AreaData

    @property
    def filing(self) -> Filing:
        return self.data.filings[0]


def used_by(filing: Filing) -> dict[str, list[str]]:
    """The names of the area's data that a filing needs, by kind."""
    names = defaultdict(list, {"determinant set": [filing.determinants]})
    for kind, name in (pair for method in methods_of(filing) for pair in method.uses()):
        names[kind].append(name)
    return names


def case_of(data: AreaData, docket: str) -> Case:
    """Leave out other filings, unused tables, and what the filing's own approval did.

    A frozen case therefore discloses no draft, and an unrelated edit makes no result stale.
    """
    filing = data.filing(docket)
    if filing is None:
        raise refusal(None, unknown("filing", docket, (each.docket for each in data.filings)))

    unseen = {docket} | {
        order.docket for order in data.orders if filing.as_of and order.decided_on > filing.as_of
    }
    uses = used_by(filing)
    orders = [
        order
        for order in data.orders
        if (
            order.docket not in unseen if order.approved else order.docket in uses["proposed order"]
        )
    ]
    rolled, residuals = set(uses["ledger"]) - {""}, uses["approved rider"]
    named, forecasts = {*rolled, *uses["account"]}, uses["forecast"]
    sets, profiles = uses["determinant set"], uses["profile"]

    def as_seen(account: Account) -> Account:
        disposals = tuple(each for each in account.disposals if each.order not in unseen)
        return replace(account, disposals=disposals, closed_through=None)

    def seen(dockets: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(each for each in dockets if each not in unseen)

    return Case(
        replace(
            data,
            area=Area(**fields_of(data.area, without=FEED_FIELDS)),
            orders=tuple(replace(order, finalizes=seen(order.finalizes)) for order in orders),
            accounts=tuple(as_seen(a) for a in data.accounts if a.code in named),
            determinants=tuple(d for d in data.determinants if d.set_name in sets),
            profiles=tuple(p for p in data.profiles if p.profile in profiles),
            interest=data.interest if rolled else (),
            ledger=tuple(e for e in data.ledger if e.account in rolled and e.order not in unseen),
            variances=tuple(v for v in data.variances if v.account in rolled),
            purchases=tuple(p for p in data.purchases if p.forecast in forecasts),
            throughput=tuple(t for t in data.throughput if t.forecast in forecasts),
            recoveries=tuple(
                replace(each, carried_by="") if each.carried_by in unseen else each
                for each in data.recoveries
                if each.name in residuals and each.order not in unseen
            ),
            billed=tuple(b for b in data.billed if b.name in residuals and b.order not in unseen),
            filings=(replace(filing, finalizes=seen(filing.finalizes), scenario_of=""),),
        )
    )


def as_filed(case: Case, filed: date | None) -> Case:
    """A revision says what was filed, whatever became of it afterwards."""
    filing = replace(case.filing, status="filed", filed=filed, decided=None, interim=False)
    return Case(replace(case.data, filings=(filing,)))


def as_approved(data: AreaData, docket: str) -> Case:
    """An approved order among the others decided by then, as the case for its final schedules.

    Those can differ from the filed ones, as when gas supply has been adjusted in between.
    """
    order, filing = data.order(docket), data.filing(docket)
    assert order is not None
    assert filing is not None
    final = Filing(
        docket=docket,
        title=filing.title,
        effective=order.effective,
        implemented=order.implemented,
        as_of=max(order.decided_on, filing.as_of or order.decided_on),
        interim=order.status == "interim",
        complete=order.complete,
        closes=order.closes,
        seasons=order.seasons,
        charges=tuple(replace(charge, origin="stated") for charge in order.charges),
        terms=order.terms,
    )
    return case_of(replace(data, filings=(final,)), docket)
