"""The inputs of one filing, and nothing else."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from apps.ratemaking.cases.labels import label_keys
from apps.ratemaking.dates import months_after
from apps.ratemaking.ledgers.claims import claims_of
from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.accounts import (
    GAS_ACCOUNTS,
    Account,
    LedgerEntry,
    RecoveryEntry,
    order_of,
)
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.service_area import FEED_FIELDS, Area

_Noted = TypeVar("_Noted", LedgerEntry, RecoveryEntry)


@dataclass(frozen=True, slots=True)
class Case:
    """An area cut down to one filing and what that filing can see."""

    data: AreaData

    @property
    def filing(self) -> Filing:
        return self.data.filings[0]


def used_by(filing: Filing) -> dict[str, list[str]]:
    """The names of the area's data that a filing needs, by kind."""
    names = defaultdict(
        list, {"determinant set": [filing.determinants], "account": [*filing.opens]}
    )
    for kind, name in (pair for method in methods_of(filing) for pair in method.uses()):
        names[kind].append(name)
    return names


def case_of(data: AreaData, docket: str) -> Case:
    """Leave out other filings, unused tables, and what the filing's own approval did.

    A frozen case therefore discloses no draft and no memo, and an unrelated edit makes no result
    stale.
    """
    filing = data.filing(docket)
    if filing is None:
        raise refusal(None, unknown("filing", docket, (each.docket for each in data.filings)))

    unseen = {docket} | {
        order.docket
        for order in data.orders
        if filing.as_of and order.decided_on > filing.as_of and order.docket not in filing.finalizes
    }
    others = [each for each in data.filings if each is not filing and each.docket not in unseen]
    for kind in map(type, methods_of(filing)):
        filing = kind(filing).readied(data)
    uses = used_by(filing)
    orders = [
        order
        for order in data.orders
        if (
            order.docket not in unseen if order.approved else order.docket in uses["proposed order"]
        )
    ]

    def seen(dockets: tuple[str, ...]) -> tuple[str, ...]:
        known = {order.docket for order in orders}
        return tuple(each for each in dockets if each in known)

    own = replace(
        filing, finalizes=seen(filing.finalizes), scenario_of="", pending=_pending(filing, others)
    )
    # What later orders did to the books came after an approved filing, and is no input to it.
    later = {
        o.docket
        for o in data.orders
        if filing.status == "approved"
        and o.approved
        and o.decided_on > (filing.decided or filing.effective)
    }
    books = _books(data, filing, uses, unseen | later)
    for method in methods_of(filing):
        books = method.inherit(books, others)
    seen_data = replace(
        books,
        orders=tuple(replace(order, finalizes=seen(order.finalizes)) for order in orders),
        determinants=tuple(d for d in data.determinants if d.set_name in uses["determinant set"]),
        profiles=tuple(p for p in data.profiles if p.profile in uses["profile"]),
        costs=tuple(each for each in data.costs if each.study in uses["study"]),
        assets=tuple(each for each in data.assets if each.study in uses["study"]),
        factors=tuple(each for each in data.factors if each.study in uses["study"]),
        filings=(own,),
    )
    labels = data.area.labels
    labels = labels and {key: labels[key] for key in label_keys(seen_data) if key in labels}
    area = Area(**fields_of(data.area, without=(*FEED_FIELDS, "labels")), labels=labels)
    return Case(replace(seen_data, area=area))


def _pending(filing: Filing, others: Iterable[Filing]) -> tuple[str, ...]:
    """Filings of the same kind, in the year before it, that are still before the regulator."""
    if filing.kind == "stated" or filing.status != "draft":
        return filing.pending
    return (
        tuple(
            each.docket
            for each in others
            if (each.status == "filed" or (each.status == "draft" and each.filed))
            and each.kind in filing.series
            and each.effective < filing.effective <= months_after(each.effective, 12)
        )
        or filing.pending
    )


def _books(
    data: AreaData, filing: Filing, uses: Mapping[str, list[str]], unseen: set[str]
) -> AreaData:
    """With only the accounts, riders and gas that the filing needs."""
    rolled, forecasts = set(uses["ledger"]) - {""}, uses["forecast"]
    codes = {*uses["rider code"], *(charge.code for charge in filing.charges)}
    # What its own docket has in the books is an input only if that approval was rescinded.
    is_rescinded = data.versions(filing.docket) and not data.order(filing.docket)
    hidden = unseen - {filing.docket} if is_rescinded else unseen
    recoveries = [each for each in data.recoveries if each.order not in hidden]
    # All of a rider that it follows; only the amounts of one that it might cut short, or that is
    # on the bills that it makes up for.
    followed = {
        r.name
        for r in recoveries
        if r.name in uses["approved rider"]
        or (filing.finalizes and r.account in rolled)
        or (filing.riders and r.order in filing.finalizes)
        or (filing.riders and not (data.order(r.order) or r.carried_by))
    }
    # An interim rider may have taken over from another, whose collections count as its own.
    followed |= {e.name for e in data.recovery_entries if e.by in followed and e.kind == "carried"}
    rider_codes = {name.rpartition("/")[2] for name in followed}
    is_late = filing.implemented_on > filing.effective
    corrected = {
        each.docket
        for each in data.corrections
        if each.last_billed
        and (each.docket == filing.docket or each.docket not in unseen)
        and (
            (is_late and each.last_billed >= filing.effective)
            or any(charge.code in rider_codes for charge in each.charges)
        )
    }
    running = {
        f"{order.docket}/{charge.code}"
        for order in (*data.orders, *(c.was for c in data.corrections if c.docket in corrected))
        for charge in order.charges
        if charge.until
        and charge.until >= filing.effective
        and (
            is_late
            or filing.complete
            or charge.code in codes
            or charge.rate_class in filing.closes
            or charge.is_among(filing.ends)
        )
    }
    recoveries = [each for each in recoveries if each.name in {*followed, *running}]
    names = {each.name for each in recoveries}
    claims = _claims(data, filing, uses, unseen, names)
    corrected |= set(map(order_of, names))
    named = {
        *rolled,
        *uses["account"],
        *(r.account for r in recoveries),
        *(c.account for c in claims),
    }

    def as_seen(account: Account) -> Account:
        disposals = (
            each
            for each in account.disposals
            if each.order not in unseen and account.code in rolled
        )
        return replace(account, disposals=tuple(disposals), closed_through=None)

    def public(row: _Noted, *, is_staffs: bool) -> _Noted:
        return replace(row, memo="") if is_staffs and not filing.publish_memos else row

    return replace(
        data,
        accounts=tuple(as_seen(each) for each in data.accounts if each.code in named),
        interest=data.interest if rolled else (),
        ledger=tuple(
            public(e, is_staffs=not e.order)
            for e in data.ledger
            if e.account in rolled and e.order not in unseen
        ),
        variances=tuple(each for each in data.variances if each.account in rolled),
        closed=tuple(c for c in data.closed if c.account in rolled and c.account in GAS_ACCOUNTS),
        purchases=tuple(each for each in data.purchases if each.forecast in forecasts),
        throughput=tuple(each for each in data.throughput if each.forecast in forecasts),
        recoveries=tuple(
            replace(r, carried_by="") if r.carried_by in unseen else r for r in recoveries
        ),
        billed=tuple(each for each in data.billed if each.name in followed),
        recovery_entries=tuple(
            public(each, is_staffs=not each.by)
            for each in data.recovery_entries
            if each.name in names
            and order_of(each.by) not in hidden
            and (each.name in followed or each.kind == "approved")
        ),
        corrections=tuple(c for c in data.corrections if c.docket in corrected),
        claims=claims,
    )


def _claims(
    data: AreaData,
    filing: Filing,
    uses: Mapping[str, list[str]],
    unseen: set[str],
    riders: set[str],
) -> tuple[Claim, ...]:
    """What stands approved of the kinds of claim that it makes, or in an account that it takes.

    Those of `riders` come too, or their recoveries alone would pass for a past order's claims.
    """

    def is_seen(by: str) -> bool:
        return order_of(by) not in unseen

    seen = replace(
        data,
        claims=tuple(c for c in data.claims if c.order not in unseen and is_seen(c.undone_by)),
        recoveries=tuple(each for each in data.recoveries if each.order not in unseen),
        recovery_entries=tuple(each for each in data.recovery_entries if is_seen(each.by)),
    )
    claims, sources = claims_of(seen), {*uses["claim"]}
    held = {(c.source, c.subject) for c in claims if c.account and c.account in uses["ledger"]}

    def is_needed(claim: Claim) -> bool:
        if claim.name in riders:
            return True
        if claim.last and claim.last >= filing.effective:
            return claim.source in sources or filing.implemented_on > filing.effective
        if (claim.source, claim.subject) in held:
            return not claim.last or claim.account in uses["ledger"]
        return not claim.last and (claim.source in sources if claim.source else bool(filing.riders))

    return tuple(filter(is_needed, claims))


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
        ends=order.ends,
        seasons=order.seasons,
        charges=tuple(replace(charge, origin="stated") for charge in order.charges),
        terms=order.terms,
    )
    return case_of(replace(data, filings=(final,)), docket)
