"""Problems in a filing's settings."""

from collections.abc import Iterator

from apps.ratemaking.cases.order_problems import order_problems
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison, subtotal_name
from apps.ratemaking.methods.price_cap.inputs import PriceCap, rule_conflicts
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.shared_tax.inputs import SharedTax, tax_brackets
from apps.ratemaking.problems import Problem, unknown
from apps.ratemaking.records import rules
from apps.ratemaking.records.filing import NEEDS_DETERMINANTS, Filing
from apps.ratemaking.records.names import Names, located


def filing_problems(filing: Filing, names: Names) -> Iterator[Problem]:
    ref = filing.ref()
    yield from located(ref, filing.faults())
    yield from order_problems(names, filing.as_order(charges=filing.charges, decided=None), ref)
    yield from names.check("determinant set", filing.determinants, ref.at("determinants"))
    if not filing.determinants and (filing.price_cap or filing.riders):
        yield Problem(ref.at("determinants"), NEEDS_DETERMINANTS)

    if filing.price_cap:
        yield from _price_cap(filing, filing.price_cap, names)
    if filing.shared_tax:
        yield from _shared_tax(filing, filing.shared_tax)
    if earnings := filing.earnings:
        yield from located(filing.ref("earnings"), earnings.faults())
        yield from names.check("account", earnings.account, filing.ref("earnings").at("account"))
        if not earnings.years:
            yield Problem(filing.ref("earnings"), "Earnings need at least one year's results.")
        for year in earnings.years:
            yield from located(filing.ref("earnings"), year.faults())
    if supply := filing.gas_supply:
        at = filing.ref("gas_supply")
        yield from located(at, supply.faults())
        yield from names.check("profile", supply.past_profile, at.at("past_profile"))
    if capital := filing.incremental_capital:
        yield from located(filing.ref("incremental_capital"), capital.faults())
    for claim in filing.z_factors:
        at = filing.ref("z_factors", claim.code)
        yield from located(at, claim.faults())
        yield from names.check("account", claim.account, at.at("account"))
    for rider in filing.riders:
        yield from _rider(filing, rider, names)
    for bill in filing.bills:
        yield from _bill(filing, bill, names)
    for passage in filing.narrative:
        yield from located(filing.ref("narrative", passage.code), rules.code("", passage.code))
    for printed in filing.printed:
        yield from located(printed.ref_in(filing.docket), printed.faults())


def _price_cap(filing: Filing, cap: PriceCap, names: Names) -> Iterator[Problem]:
    yield from located(filing.ref("price_cap"), cap.faults())
    for code in dict.fromkeys(rule.rate_class for rule in cap.rules):
        yield from names.check("class", code, filing.ref("price_cap", "classes", code))
    for rule in cap.rules:
        for _, message in rule.faults():
            yield Problem(rule.ref_in(filing.docket), message)
    for rule, message in rule_conflicts(cap.rules):
        yield Problem(rule.ref_in(filing.docket), message)


def _shared_tax(filing: Filing, tax: SharedTax) -> Iterator[Problem]:
    yield from located(filing.ref("shared_tax"), tax.faults())
    for name, year in (("base", tax.base), ("current", tax.current)):
        yield from located(filing.ref("shared_tax", name), tax_brackets(year.provincial))


def _rider(filing: Filing, rider: Rider, names: Names) -> Iterator[Problem]:
    ref = filing.ref("riders", rider.code)
    yield from located(ref, rider.faults())
    if not rider.classes:
        yield Problem(ref.at("classes"), f"{rider.label} needs at least one class.")
    for code in rider.classes:
        yield from names.check("class", code, ref.at("classes"))
    yield from names.check("account", rider.account, ref.at("account"))
    yield from names.check("account", rider.record_in, ref.at("record_in"))
    for field in ("volumes", "period_volumes"):
        for code, volume in getattr(rider, field).items():
            yield from located(ref, rules.between(field, volume, 0))
            if code not in rider.classes:
                yield Problem(ref.at(field), f"{rider.label} does not apply to class {code}.")
    if rider.period_volumes and rider.recover_by != "volume":
        message = f"{rider.label} is not recovered by volume, so it has no period volumes."
        yield Problem(ref.at("period_volumes"), message)


def _bill(filing: Filing, bill: BillComparison, names: Names) -> Iterator[Problem]:
    ref = filing.ref("bills", bill.name)
    yield from located(ref, bill.faults())
    yield from names.check("determinant set", bill.determinants, ref.at("determinants"))
    yield from names.check("profile", bill.profile, ref.at("profile"))
    yield from names.check("proposed order", bill.before_order, ref.at("before_order"))
    for name in bill.subtotals:
        for _, message in subtotal_name(name):
            yield Problem(ref.at("subtotals"), message)


def unfinished(filing: Filing, names: Names) -> Iterator[Problem]:
    """What stops a calculation, but can be stored: a draft is edited one form at a time."""
    ref, bills = filing.ref(), [bill.name for bill in filing.bills]
    if filing.notice_bill and filing.notice_bill not in bills:
        yield Problem(ref.at("notice_bill"), unknown("bill comparison", filing.notice_bill, bills))
    if supply := filing.gas_supply:
        yield from names.check("forecast", supply.forecast, filing.ref("gas_supply").at("forecast"))
        if filing.effective.day != 1:
            message = "A gas supply adjustment takes effect on the first of a month."
            yield Problem(ref.at("effective"), message)
    claims = {claim.code: claim for claim in filing.z_factors}
    for rider in filing.riders:
        at = filing.ref("riders", rider.code)
        yield from names.check("approved rider", rider.residual_of, at.at("residual_of"))
        if rider.claim and rider.claim not in claims:
            yield Problem(at.at("claim"), unknown("Z-factor claim", rider.claim, claims))
        elif rider.claim and (account := claims[rider.claim].account):
            message = (
                f"That claim accrues in {account}. Take the account, so that it is disposed of."
            )
            yield Problem(at.at("claim"), message)
