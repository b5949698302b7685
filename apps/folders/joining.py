"""Joining a folder's tables to the orders and filings that its TOML files name."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from apps.ratemaking.cases.approval import is_recorded, missing_effects
from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.cases.case import case_of
from apps.ratemaking.compute import compute
from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import CaseError, Problem, unknown
from apps.ratemaking.records.accounts import Account, Disposal
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order, Term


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
    """An approved filing has had its effects on the books, whether or not the tables say so."""
    approved = (each for each in data.filings if each.status == "approved")
    for filing in sorted(approved, key=lambda each: (each.decided or each.effective, each.docket)):
        docket = filing.docket
        if is_recorded(data, docket) or not any(each.moves_money for each in methods_of(filing)):
            continue
        try:
            case = case_of(frozen.get(docket, data), docket)
            data = missing_effects(case.filing, compute(case), data, filing.decided).after
        except CaseError:  # the folder lacks something that it was worked from
            data = replace(data, accounts=tuple(_disposed(each, filing) for each in data.accounts))
    return canonical(data)


def _disposed(account: Account, filing: Filing) -> Account:
    whole = (
        Disposal(vintage=taken.vintage, order=filing.docket, month=taken.month)
        for method in methods_of(filing)
        for taken in method.disposes()
        if taken.account == account.code and not account.disposal_of(taken.vintage)
    )
    return replace(account, disposals=(*account.disposals, *whole))
