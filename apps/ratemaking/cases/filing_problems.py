"""Problems in a filing's settings."""

from collections.abc import Iterator

from apps.ratemaking.cases.order_problems import order_problems
from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import Problem, unknown
from apps.ratemaking.records import rules
from apps.ratemaking.records.filing import NEEDS_DETERMINANTS, Filing
from apps.ratemaking.records.names import Names, located


def filing_problems(filing: Filing, names: Names) -> Iterator[Problem]:
    ref, methods = filing.ref(), methods_of(filing)
    yield from located(ref, filing.faults())
    yield from order_problems(names, filing.as_order(charges=filing.charges, decided=None), ref)
    yield from names.check("determinant set", filing.determinants, ref.at("determinants"))
    if not filing.determinants and any(method.needs_determinants for method in methods):
        yield Problem(ref.at("determinants"), NEEDS_DETERMINANTS)
    for method in methods:
        yield from method.problems(names)
    for passage in filing.narrative:
        yield from located(filing.ref("narrative", passage.code), rules.code("", passage.code))
    for printed in filing.printed:
        yield from located(printed.ref_in(filing.docket), printed.faults())


def unfinished(filing: Filing, names: Names) -> Iterator[Problem]:
    """What stops a calculation, but can be stored: a draft is edited one form at a time."""
    bills = [bill.name for bill in filing.bills]
    if filing.notice_bill and filing.notice_bill not in bills:
        message = unknown("bill comparison", filing.notice_bill, bills)
        yield Problem(filing.ref().at("notice_bill"), message)
    for method in methods_of(filing):
        yield from method.unfinished(names)
