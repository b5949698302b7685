"""The inputs of one filing, and nothing else."""

from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, Account
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing


@dataclass(frozen=True, slots=True)
class Case:
    """An area cut down to one filing and what that filing can see."""

    data: AreaData

    @property
    def filing(self) -> Filing:
        return self.data.filings[0]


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
    compared = {bill.before_order for bill in filing.bills}
    orders = [
        order
        for order in data.orders
        if (order.docket not in unseen if order.approved else order.docket in compared)
    ]

    rolled = {rider.account for rider in filing.riders if rider.account}
    rolled |= {claim.account for claim in filing.z_factors if claim.account}
    if filing.earnings and filing.earnings.account:
        rolled.add(filing.earnings.account)
    residuals = {rider.residual_of for rider in filing.riders}
    forecasts = set()
    if filing.gas_supply:
        rolled |= set(GAS_ACCOUNTS)
        forecasts = {"", filing.gas_supply.forecast}
    named = rolled | {rider.record_in for rider in filing.riders}
    sets = filing.determinant_sets
    profiles = {*(bill.profile for bill in filing.bills), *filing.past_profiles}

    def as_seen(account: Account) -> Account:
        disposals = tuple(each for each in account.disposals if each.order not in unseen)
        return replace(account, disposals=disposals, closed_through=None)

    def seen(dockets: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(each for each in dockets if each not in unseen)

    return Case(
        replace(
            data,
            area=replace(
                data.area,
                sales_tax=None,
                feed_class="",
                feed_profile="",
                feed_licence="",
                feed_id="",
            ),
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
        seasons=order.seasons,
        charges=tuple(replace(charge, origin="stated") for charge in order.charges),
        terms=order.terms,
    )
    return case_of(replace(data, filings=(final,)), docket)
