"""One case in, one result out."""

from decimal import Context, localcontext

from apps.ratemaking.cases.area_problems import case_problems
from apps.ratemaking.cases.case import Case
from apps.ratemaking.cases.checks import check_determinants, tie_out
from apps.ratemaking.cases.rebilling import check_exhibits
from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.ledgers.accounting_orders import show_accounting_orders
from apps.ratemaking.methods.bill_comparisons.bills import compare_bills
from apps.ratemaking.methods.bill_comparisons.schedules import notice_impact, show_comparison
from apps.ratemaking.methods.claims.z_factor import assess_capital, assess_claim
from apps.ratemaking.methods.earnings.method import review_earnings
from apps.ratemaking.methods.gas_supply.adjustment import adjust_gas_supply
from apps.ratemaking.methods.price_cap.rates import apply_price_cap, new_prices
from apps.ratemaking.methods.price_cap.revenue import Revenue, prove_revenue
from apps.ratemaking.methods.riders.amounts import Sources, roll_rider_accounts, vintages_taken
from apps.ratemaking.methods.riders.rates import Inputs, RiderCalculation
from apps.ratemaking.methods.shared_tax.method import share_tax
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.books import book_of, issue_dates
from apps.ratemaking.tariff.checks import check_tariff
from apps.ratemaking.tariff.determinants import usage_of
from apps.ratemaking.tariff.fold import tariff_on
from apps.ratemaking.tariff.placeholders import check_narrative
from apps.ratemaking.tariff.prices import Price, Prices
from apps.ratemaking.tariff.proposal import propose
from apps.ratemaking.tariff.side_by_side import compare_rates, publish_rates
from apps.ratemaking.workings import Workings


def compute(case: Case) -> Result:
    """Calculate a filing. Raises `CaseError` if its inputs do not allow that."""
    if problems := case_problems(case):
        raise CaseError(problems)
    with localcontext(Context(prec=28)):
        return _compute(Workings(case.data))


def _compute(w: Workings) -> Result:
    filing, prices = w.filing, Prices(w)
    current = tariff_on(w.data.classes, w.data.orders, filing.effective - ONE_DAY)
    coming = propose(w, ()).tariff(w, filing.effective).seasons
    seasons = {code: coming[code] + current.seasons[code] for code in coming}
    sets = {name: usage_of(w, name, seasons) for name in filing.determinant_sets}
    usages = sets.get(filing.determinants, [])

    computed: list[Price] = []
    stand_ins: dict[Charge, Price] = {}
    revenues: dict[str, Revenue] = {}
    if filing.price_cap:
        caps = apply_price_cap(w, filing.price_cap, current, prices, usages)
        revenues = prove_revenue(w, caps, prices)
        computed, stand_ins = new_prices(w, caps)
    shared_tax = share_tax(w, filing.shared_tax) if filing.shared_tax else None
    earnings = review_earnings(w, filing.earnings) if filing.earnings else None
    claims = {claim.code: assess_claim(w, claim) for claim in filing.z_factors}
    capital = None
    if filing.incremental_capital:
        capital = assess_capital(w, filing.incremental_capital, earnings)
    if filing.gas_supply:
        computed += adjust_gas_supply(w, current, prices)

    refund = earnings.refund if earnings else None
    sources = Sources(revenues, roll_rider_accounts(w), shared_tax, refund, claims, capital)
    inputs = Inputs(sources, usages, current, prices)
    riders = [RiderCalculation(w, rider, inputs) for rider in filing.riders]
    computed += [price for rider in riders for price in rider.prices]
    disposals = vintages_taken(w, filing.riders)

    for price in (*computed, *stand_ins.values()):
        prices.add(price)
    proposal = propose(
        w, [each.charge for each in computed], {c: p.charge for c, p in stand_ins.items()}
    )
    tariffs = [proposal.tariff(w, day) for day in issue_dates(w)]
    proposed = tariffs[0]
    publish_rates(w, current, proposed, prices)
    books = tuple(book_of(w, tariff, prices) for tariff in tariffs)

    comparisons = [
        compare_bills(w, bill, sets.get(bill.determinants, []), current, proposed, prices)
        for bill in filing.bills
    ]
    for comparison in comparisons:
        show_comparison(w, comparison)
    applied_for = {each.settings.before_order: each.before for each in comparisons}
    for docket in filter(None, applied_for):
        compare_rates(w, docket, applied_for[docket], proposed, prices)
    impact = notice_impact(w, comparisons, proposed, prices)

    postings = [earnings.posting if earnings else None, *(rider.posting for rider in riders)]
    posted = tuple(posting for posting in postings if posting and posting.amount)
    show_accounting_orders(w, disposals, posted)
    current_book = book_of(w, current, prices, is_proposed=False)

    check_narrative(w)
    check_tariff(w, proposal.order, current, tariffs)
    check_determinants(w, sets, proposed)
    tie_out(w)
    check_exhibits(w, current, proposed)
    return w.result(
        books=books,
        current_book=current_book,
        impact=impact,
        charges=proposal.order.charges,
        disposals=tuple(disposals),
        postings=posted,
        recoveries=tuple(each for rider in riders for each in rider.recoveries),
        carried=tuple(
            each.residual_of for each in filing.riders if each.residual_of and each.disposes
        ),
    )
