"""The names that an area defines, to check references against."""

from collections.abc import Iterable, Iterator

from apps.ratemaking.problems import Problem, Ref, unknown
from apps.ratemaking.records import rules
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order


def located(ref: Ref, faults: rules.Faults) -> Iterator[Problem]:
    return (Problem(ref.at(field), message) for field, message in faults)


class Names:
    def __init__(self, data: AreaData) -> None:
        known: dict[str, Iterable[str]] = {
            "class": (each.code for each in data.classes),
            "account": (each.code for each in data.accounts),
            "determinant set": (each.set_name for each in data.determinants),
            "study": (each.study for rows in (data.costs, data.assets) for each in rows),
            "profile": (each.profile for each in data.profiles),
            "forecast": (
                *(each.forecast for each in data.purchases if each.forecast),
                *(each.forecast for each in data.throughput if each.forecast),
            ),
            "approved rider": (each.name for each in data.recoveries),
            "proposed order": (each.docket for each in data.orders if not each.approved),
        }
        self._area = data.area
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

    def has(self, kind: str, name: str) -> bool:
        return name in self._known[kind]

    def class_and_season(self, rate_class: str, season: str, ref: Ref) -> Iterator[Problem]:
        if rate_class not in self._known["class"]:
            yield Problem(ref.at("rate_class"), unknown("class", rate_class, self._known["class"]))
        else:
            yield from located(ref, rules.season_of(rate_class, season, self._seasons[rate_class]))

    def charge_problems(self, charge: Charge) -> Iterator[Problem]:
        yield from located(charge.ref, charge.faults())
        yield from located(charge.ref, self._area.unit_faults(charge.unit))
        yield from self.class_and_season(charge.rate_class, charge.season, charge.ref)
        yield from self.check(
            "class", charge.priced_as.partition("/")[0], charge.ref.at("priced_as")
        )
