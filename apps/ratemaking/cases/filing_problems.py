"""Problems in a filing's settings, and in what it or an order states."""

from collections.abc import Iterable, Iterator

from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import Problem, Ref, Table, unknown
from apps.ratemaking.records import rules
from apps.ratemaking.records.filing import NEEDS_DETERMINANTS, Filing
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.records.tariff import Charge, Order, Season
from apps.ratemaking.tariff.fold import tie_message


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
    for code in filing.opens:
        yield from names.check("account", code, filing.ref().at("opens"))
    for method in methods_of(filing):
        yield from method.unfinished(names)


def season_problems(
    path: tuple[str, ...], table: Table, seasons: Iterable[Season]
) -> Iterator[Problem]:
    for season in seasons:
        for _, message in season.faults():
            yield Problem(Ref(table, (*path, season.code)), message)


def order_problems(names: Names, order: Order, ref: Ref) -> Iterator[Problem]:
    """What an order or a filing states: charges, terms and seasons."""
    for code, seasons in order.seasons.items():
        yield from names.check("class", code, Ref(ref.table, (*ref.key, "seasons", code)))
        yield from season_problems((*ref.key, "seasons", code), ref.table, seasons)

    for code in order.closes:
        yield from names.check("class", code, ref.at("closes"))
        if any(charge.rate_class == code for charge in order.charges):
            yield Problem(
                ref.at("closes"), f"{order.docket} closes class {code}, and sets its rates."
            )

    for code in (*order.billed_as, *order.billed_as.values()):
        yield from names.check("class", code, ref.at("billed_as"))
    yield from located(ref, rules.charge_names("ends", order.ends))
    charges: dict[tuple[object, ...], Charge] = {}
    for charge in order.charges:
        yield from names.charge_problems(charge)
        start = order.start_of(charge)
        if charges.setdefault((charge.identity, start), charge) is not charge:
            yield Problem(charge.ref.at("code"), tie_message(charge, charge, start))

    terms: set[tuple[str, str]] = set()
    for term in order.terms:
        yield from located(term.ref, term.faults())
        for code in term.classes:
            yield from names.check("class", code, term.ref.at("classes"))
            if (code, term.code) in terms:
                message = f"{order.docket} sets the term {term.code} twice for class {code}."
                yield Problem(term.ref.at("code"), message)
            terms.add((code, term.code))
