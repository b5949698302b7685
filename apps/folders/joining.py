"""Joining a folder's tables to the orders and filings that its TOML files name."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from apps.ratemaking.cases.approval import (
    is_recorded,
    missing_effects,
    unrecorded_claims,
    with_missing_rates,
)
from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.cases.case import case_of
from apps.ratemaking.compute import compute
from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import CaseError, Problem, unknown
from apps.ratemaking.records.accounts import Account, Disposal
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order, Term
from apps.ratemaking.result import Result


def docket_problems(data: AreaData, rows: Iterable[Charge | Term]) -> Iterator[Problem]:
    dockets = [*(order.docket for order in data.orders), *(f.docket for f in data.filings)]
    for order in data.orders:
        if data.filing(order.docket):
            message = f"{order.docket} is a filing. Its own file says whether it is approved."
            yield Problem(order.ref, message)
    for row in rows:
        if row.order not in dockets:
            yield Problem(row.ref.at("order"), unknown("order or filing", row.order, dockets))


def with_charges(data: AreaData, charges: Iterable[Charge], terms: Iterable[Term]) -> AreaData:
    """Give each order and filing its rows, and each approved filing its order."""
    by_order: dict[str, list[Charge]] = {}
    for charge in charges:
        by_order.setdefault(charge.order, []).append(charge)

    def charges_of(docket: str) -> tuple[Charge, ...]:
        return tuple(by_order.get(docket, ()))

    def terms_of(docket: str) -> tuple[Term, ...]:
        return tuple(term for term in terms if term.order == docket)

    orders: list[Order] = [
        replace(order, charges=charges_of(order.docket), terms=terms_of(order.docket))
        for order in data.orders
    ]
    filings = []
    for filing in data.filings:
        rows = charges_of(filing.docket)
        stated = tuple(charge for charge in rows if charge.origin == "stated")
        filings.append(replace(filing, charges=stated, terms=terms_of(filing.docket)))
        if filing.status == "approved":
            orders.append(filings[-1].as_order(charges=rows, decided=filing.decided))
    return replace(data, orders=tuple(orders), filings=tuple(filings))


def with_approvals(data: AreaData, frozen: Mapping[str, AreaData]) -> AreaData:
    """An approved filing has its rates and its effects on the books, even if no table does."""
    approved = (each for each in data.filings if each.status == "approved")
    for filing in sorted(approved, key=lambda each: (each.decided or each.effective, each.docket)):
        source = frozen.get(filing.docket, data)
        if _may_lack_effects(data, filing):
            try:
                case = case_of(source, filing.docket)
                result = compute(case)
                data = with_missing_rates(case, result, data)
                data = missing_effects(case.filing, result, data, filing.decided).after
            except CaseError:  # the folder lacks something that it was worked from
                accounts = tuple(_disposed(each, filing) for each in data.accounts)
                data = replace(data, accounts=accounts)
        claims = unrecorded_claims(filing, data, partial(_result_of, source, filing.docket))
        data = replace(data, claims=(*data.claims, *claims))
    return canonical(data)


def _may_lack_effects(data: AreaData, filing: Filing) -> bool:
    order = data.order(filing.docket)
    lacks_rates = filing.kind != "stated" or bool(filing.billed_as)
    lacks_rates &= all(each.origin == "stated" for each in order.charges) if order else False
    moves_money = any(each.moves_money for each in methods_of(filing))
    return (lacks_rates or moves_money) and not is_recorded(data, filing.docket)


def _result_of(data: AreaData, docket: str) -> Result | None:
    try:
        return compute(case_of(data, docket))
    except CaseError:
        return None


def _disposed(account: Account, filing: Filing) -> Account:
    whole = (
        Disposal(vintage=taken.vintage, order=filing.docket, month=taken.month)
        for method in methods_of(filing)
        for taken in method.disposes()
        if taken.account == account.code and not account.disposal_of(taken.vintage)
    )
    return replace(account, disposals=(*account.disposals, *whole))
