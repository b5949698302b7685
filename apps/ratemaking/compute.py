"""One case in, one result out."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Context, localcontext

from apps.ratemaking.cases.application import check_application
from apps.ratemaking.cases.area_problems import case_problems
from apps.ratemaking.cases.case import Case, case_of, used_by
from apps.ratemaking.cases.checks import check_determinants, tie_out
from apps.ratemaking.cases.endings import check_endings
from apps.ratemaking.cases.ignored import check_ignored
from apps.ratemaking.cases.rebilling import check_exhibits
from apps.ratemaking.cases.sequence import check_sequence
from apps.ratemaking.cases.split_classes import carry_over_charges, check_billed_as
from apps.ratemaking.cases.unclaimed import check_unclaimed
from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.ledgers.accounting_orders import show_accounting_orders
from apps.ratemaking.methods import methods_of
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.problems import CaseError, Problem
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import BASE_RATE_KINDS
from apps.ratemaking.records.study import STUDY_TABLES
from apps.ratemaking.result import Result, Section
from apps.ratemaking.tariff.books import book_of, issue_dates
from apps.ratemaking.tariff.checks import check_tariff
from apps.ratemaking.tariff.determinants import show_determinants, usage_of
from apps.ratemaking.tariff.fold import tariff_on
from apps.ratemaking.tariff.placeholders import check_narrative
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.tariff.proposal import propose, without_stopped_riders
from apps.ratemaking.tariff.side_by_side import publish_rates
from apps.ratemaking.workings import Workings


def compute(case: Case) -> Result:
    """Calculate a filing. Raises `CaseError` if its inputs do not allow that."""
    if problems := case_problems(case):
        raise CaseError(problems)
    with localcontext(Context(prec=28)):
        return _compute(Workings(case.data))


def newly_unsound(before: AreaData, after: AreaData) -> list[Problem]:
    """What a change to a study breaks. A draft that could not be computed before may stay so."""

    def problems(data: AreaData, docket: str) -> Sequence[Problem]:
        try:
            compute(case_of(data, docket))
        except CaseError as error:
            return error.problems
        return ()

    if all(getattr(before, table) == getattr(after, table) for table in STUDY_TABLES):
        return []
    found: list[Problem] = []
    for each in (f for f in after.filings if f.cost_of_service and f.status == "draft"):
        own = [
            p
            for p in problems(after, each.docket)
            if p.ref and (p.ref.table in STUDY_TABLES or "blends" in p.ref.key)
        ]
        if own and not (before.filing(each.docket) and problems(before, each.docket)):
            found += own
    return list(dict.fromkeys(found))


def _compute(w: Workings) -> Result:
    filing, prices, methods = w.filing, Prices(w), methods_of(w.filing)
    current = tariff_on(w.data.classes, w.data.orders, filing.effective - ONE_DAY)
    coming = propose(w, ()).tariff(w, filing.effective)
    seasons = {code: each + current.seasons[code] for code, each in coming.seasons.items()}
    uses = used_by(filing)
    sets = dict.fromkeys(filter(None, uses["determinant set"]))
    sheet = Worksheet(current, coming, prices, {name: usage_of(w, name, seasons) for name in sets})
    is_designed = filing.kind in BASE_RATE_KINDS
    if filing.determinants and (is_designed or any(each.needs_determinants for each in methods)):
        section: Section = "revenue" if is_designed else "riders"
        show_determinants(w, section, sheet.usages[filing.determinants])
    check_billed_as(w, sheet)
    carry_over_charges(w, sheet)
    for method in methods:
        method.calculate(w, sheet)

    for price in (*sheet.rates, *sheet.stand_ins.values()):
        prices.add(price)
    stand_ins = {charge: price.charge for charge, price in sheet.stand_ins.items()}
    proposal = propose(w, [price.charge for price in sheet.rates], stand_ins)
    tariffs = [proposal.tariff(w, day) for day in issue_dates(w)]
    proposed = tariffs[0]
    compared = without_stopped_riders(w.filing, proposed)
    publish_rates(w, current, compared, prices)
    books = tuple(book_of(w, tariff, prices) for tariff in tariffs)
    for method in methods:
        method.compare(w, sheet, compared)

    postings = tuple(posting for posting in sheet.postings if posting.amount)
    show_accounting_orders(w, {*uses["ledger"], *uses["account"]}, sheet.disposals, postings)
    current_book = book_of(w, current, prices, is_proposed=False)
    check_narrative(w)
    check_tariff(w, proposal.order, current, tariffs)
    check_endings(w, proposal.order, current)
    check_determinants(w, sheet.usages, proposed)
    check_sequence(w, proposal.order, sheet)
    check_unclaimed(w, sheet, proposal.order)
    tie_out(w)
    check_exhibits(w, proposal.order, current, proposed)
    result = w.result(
        books=books,
        current_book=current_book,
        impact=sheet.impact,
        charges=proposal.order.charges,
        disposals=tuple(sheet.disposals),
        postings=postings,
        recoveries=tuple(sheet.recoveries),
        carried=tuple(sheet.carried),
        settlements=tuple(sheet.settlements),
        replaced=tuple(sheet.replaced),
        claims=tuple(sheet.claims),
    )
    check_application(w, result)
    check_ignored(w, sheet, proposal, result)
    return replace(result, findings=w.result().findings)
