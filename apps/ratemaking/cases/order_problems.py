"""Problems in what an order or a filing states."""

from collections.abc import Iterable, Iterator

from apps.ratemaking.problems import Problem, Ref, Table
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.records.tariff import Charge, Order, Season
from apps.ratemaking.tariff.fold import tie_message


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
