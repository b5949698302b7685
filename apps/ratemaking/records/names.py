"""The names that an area defines, and the checks that orders and filings share."""

from collections.abc import Iterable, Iterator

from apps.ratemaking.problems import Problem, Ref, Table, unknown
from apps.ratemaking.records import rules as records
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order, Season
from apps.ratemaking.tariff.fold import tie_message


def located(ref: Ref, faults: records.Faults) -> Iterator[Problem]:
    return (Problem(ref.at(field), message) for field, message in faults)


class Names:
    def __init__(self, data: AreaData) -> None:
        known: dict[str, Iterable[str]] = {
            "class": (each.code for each in data.classes),
            "account": (each.code for each in data.accounts),
            "determinant set": (each.set_name for each in data.determinants),
            "profile": (each.profile for each in data.profiles),
            "forecast": (
                *(each.forecast for each in data.purchases if each.forecast),
                *(each.forecast for each in data.throughput if each.forecast),
            ),
            "approved rider": (each.name for each in data.recoveries),
            "proposed order": (each.docket for each in data.orders if not each.approved),
        }
        self._known = {kind: dict.fromkeys(names) for kind, names in known.items()}
        self._seasons = {each.code: [s.code for s in each.seasons] for each in data.classes}
        setters: tuple[Order | Filing, ...] = (*data.orders, *data.filings)
        for order in setters:
            for code, seasons in order.seasons.items():
                self._seasons.setdefault(code, []).extend(season.code for season in seasons)

    def check(self, kind: str, name: str, ref: Ref) -> Iterator[Problem]:
        """An empty name is one that was not given."""
        if name and name not in self._known[kind]:
            yield Problem(ref, unknown(kind, name, self._known[kind]))

    def class_and_season(self, rate_class: str, season: str, ref: Ref) -> Iterator[Problem]:
        if rate_class not in self._known["class"]:
            yield Problem(ref.at("rate_class"), unknown("class", rate_class, self._known["class"]))
        else:
            yield from located(
                ref, records.season_of(rate_class, season, self._seasons[rate_class])
            )

    def charge_problems(self, charge: Charge) -> Iterator[Problem]:
        yield from located(charge.ref, records.charge(charge))
        yield from self.class_and_season(charge.rate_class, charge.season, charge.ref)
        yield from self.check(
            "class", charge.priced_as.partition("/")[0], charge.ref.at("priced_as")
        )


def season_problems(
    path: tuple[str, ...], table: Table, seasons: Iterable[Season]
) -> Iterator[Problem]:
    for season in seasons:
        for _, message in records.season(season):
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
        yield from located(term.ref, records.term(term))
        for code in term.classes:
            yield from names.check("class", code, term.ref.at("classes"))
            if (code, term.code) in terms:
                message = f"{order.docket} sets the term {term.code} twice for class {code}."
                yield Problem(term.ref.at("code"), message)
            terms.add((code, term.code))
