"""Each class's share of each factor: external, blended or internal."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.methods.cost_of_service.inputs import CostOfService
from apps.ratemaking.methods.cost_of_service.lines import Line, factor_name
from apps.ratemaking.methods.cost_of_service.misspelling import meant_by
from apps.ratemaking.methods.cost_of_service.solving import Parts, UnsolvableError, solve
from apps.ratemaking.problems import CaseError, Problem, Ref, refusal, unknown
from apps.ratemaking.records.study import DRIVERS, Driver, Weight, naturally
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.tariff.determinants import Usage, class_total
from apps.ratemaking.workings import Workings

BUILT_IN: dict[str, Driver] = {"customers": "customer", "volume": "commodity", "revenue": "revenue"}
_QUANTITIES = {"customers": "customer_months", "volume": "volume"}


@dataclass(frozen=True, slots=True)
class Factors:
    classes: list[str]  # those with a share in anything
    shares: Mapping[str, Mapping[str, Value]]  # per cent, by factor and class
    drivers: Mapping[str, Driver]  # of the external ones
    traced: Mapping[str, Parts]  # the others, as fractions of those


class Allocators:
    def __init__(
        self,
        w: Workings,
        settings: CostOfService,
        lines: Sequence[Line],
        usages: Sequence[Usage],
        at_tariff: Mapping[str, Value],
    ) -> None:
        self._w, self._blends, self._usages, self._at_tariff = w, settings.blends, usages, at_tariff
        self._weights: dict[str, list[Weight]] = {}
        for weight in w.data.factors:
            self._weights.setdefault(weight.factor, []).append(weight)
        self._builders: dict[str, list[Line]] = {}
        self._uses: dict[str, Ref] = {}  # the first of each factor
        for line in lines:
            self._uses.setdefault(line.factor, line.ref.at("factor"))
            for name in line.builds:
                self._builders.setdefault(name, []).append(line)
        if problems := list(self._problems(lines)):
            raise CaseError(dict.fromkeys(problems))

    def _blend_ref(self, *path: str) -> Ref:
        return self._w.filing.ref("cost_of_service", "blends", *path)

    def _problems(self, lines: Sequence[Line]) -> Iterator[Problem]:
        known = dict.fromkeys([*self._weights, *self._blends, *self._builders, *BUILT_IN])
        named = [(line.factor, line.ref.at("factor")) for line in lines]
        named += (
            (name, self._blend_ref(blend, name))
            for blend, parts in self._blends.items()
            for name in parts
        )
        for name, ref in (each for each in named if each[0] not in known):
            alike = [each for each in known if each.casefold() == name.casefold()]
            yield Problem(
                ref,
                f'Unknown factor "{name}". Did you mean "{alike[0]}"?'
                if alike
                else unknown("factor", name, known),
            )
        for name in (each for each in self._blends if each in self._weights or each in BUILT_IN):
            yield Problem(
                self._blend_ref(name),
                f"{name} is an external factor, so a blend needs another name.",
            )
        for name, builders in self._builders.items():
            if name in self._weights or name in self._blends or name in BUILT_IN:
                what = "a blend" if name in self._blends else "an external factor"
                yield Problem(
                    builders[0].ref.at("builds"), f"{name} is {what}, so lines cannot build it."
                )

    def work_out(self) -> Factors:
        w, made_of = self._w, self._made_of()
        external = sorted(self._uses.keys() - made_of.keys(), key=naturally)
        weights = {name: self._weights_of(name) for name in external}
        shares = {name: self._shares(name, own) for name, own in weights.items()}
        traced = self._solved(made_of)
        classes = [c.code for c in w.data.classes if any(c.code in own for own in shares.values())]
        for name in sorted(traced, key=naturally):
            shares[name] = {
                code: self._share(name, code, total(terms))
                for code in classes
                if (
                    terms := [
                        part * shares[e][code]
                        for e, part in traced[name].items()
                        if code in shares[e]
                    ]
                )
            }
        self._check_unused_builders()
        self._check_unused_weights()
        factors = Factors(classes, shares, {name: self._driver(name) for name in external}, traced)
        self._show(factors, weights, made_of)
        return factors

    def _check_unused_builders(self) -> None:
        """Lines that misspell a factor in use are missing from it, so its shares are wrong."""
        for name in sorted(self._builders.keys() - self._uses.keys()):
            lines = self._builders[name]
            lacking = (
                each
                for each in self._builders
                if each in self._uses and not any(each in line.builds for line in lines)
            )
            message = f"Lines build the factor {name}, but nothing is shared by it."
            ref = lines[0].ref.at("builds")
            if meant := meant_by(name, lacking):
                self._w.error("unused-factor", f'{message} Did you mean "{meant}"?', ref)
            else:
                self._w.warn("unused-factor", f"{message} Is it misspelt?", ref)

    def _check_unused_weights(self) -> None:
        """A class whose weight misspells a factor in use bears none of that factor's costs."""
        classes = {name: {e.rate_class for e in rows} for name, rows in self._weights.items()}
        for name in sorted(self._weights.keys() - self._uses.keys()):
            lacking = (
                each
                for each in self._weights
                if each in self._uses and classes[each].isdisjoint(classes[name])
            )
            message = f"The factor {name} has weights, but nothing is shared by it."
            ref = self._weights[name][0].ref.at("factor")
            if meant := meant_by(name, lacking):
                self._w.error("unused-factor", f'{message} Did you mean "{meant}"?', ref)
            else:
                self._w.note("unused-factor", f"{message} Is it misspelt?", ref)

    def _made_of(self) -> dict[str, Parts]:
        """The blends and internal factors that anything is shared by."""
        found: dict[str, Parts] = {}
        while waiting := sorted(
            (self._uses.keys() & {*self._blends, *self._builders}) - found.keys()
        ):
            for name in waiting:
                found[name] = self._blended(name) if name in self._blends else self._built(name)
        return found

    def _part(self, factor: str, other: str, value: Value) -> Value:
        label = f"{factor_name(self._w, factor)}: fraction shared as {factor_name(self._w, other)}"
        return self._w.name(f"cost/factor/{factor}/part/{other}", value, label, "factor")

    def _blended(self, blend: str) -> Parts:
        w, parts = self._w, {}
        for name in sorted(self._blends[blend], key=naturally):
            ref, label = (
                self._blend_ref(blend, name),
                f"{factor_name(w, blend)}: part that is {factor_name(w, name)}",
            )
            self._uses.setdefault(name, ref)
            percent = w.given(
                f"cost/blend/{blend}/{name}", self._blends[blend][name], label, "%", ref
            )
            parts[name] = self._part(blend, name, percent / 100)
        return parts

    def _built(self, factor: str) -> Parts:
        lines, label = (
            self._builders[factor],
            f"{factor_name(self._w, factor)}: the lines that build it",
        )
        whole = self._w.name(f"cost/factor/{factor}", total(each.amount for each in lines), label)
        if not whole.number:
            message = f"The lines that build {factor} sum to zero, so they give no shares."
            raise refusal(lines[0].ref.at("builds"), message)
        return {
            name: self._part(
                factor, name, total(e.amount for e in lines if e.factor == name) / whole
            )
            for name in sorted({each.factor for each in lines}, key=naturally)
        }

    def _solved(self, made_of: Mapping[str, Parts]) -> dict[str, Parts]:
        try:
            return solve(self._w, made_of)
        except UnsolvableError as error:
            names, first = error.factors, error.factors[0]
            said = (
                f"factors {listed(names)} rest only on each other, so they have"
                if names[1:]
                else f"factor {first} rests only on itself, so it has"
            )
            ref = (
                self._blend_ref(first)
                if first in self._blends
                else self._builders[first][0].ref.at("factor")
            )
            raise refusal(
                ref,
                f"The {said} no solution. Some line that builds {'them' if names[1:] else 'it'} "
                "needs an external factor.",
            ) from None

    def _driver(self, name: str) -> Driver:
        if name not in self._weights:
            return BUILT_IN[name]
        return next((each.driver for each in self._weights[name] if each.driver), "")

    def _weights_of(self, name: str) -> Mapping[str, Value]:
        w, codes = self._w, [each.code for each in self._w.data.classes]
        if name in self._weights:
            return {
                each.rate_class: w.given(
                    f"cost/weight/{name}/{each.rate_class}",
                    each.weight,
                    f"{factor_name(w, name)}: {w.class_name(each.rate_class)}",
                    "weight",
                    each.ref.at("weight"),
                )
                for each in sorted(
                    self._weights[name], key=lambda each: codes.index(each.rate_class)
                )
            }
        if name == "revenue":
            return self._at_tariff
        served = {each.rate_class for each in self._usages}
        return {
            code: class_total(w, self._usages, code, _QUANTITIES[name])
            for code in codes
            if code in served
        }

    def _shares(self, name: str, weights: Mapping[str, Value]) -> dict[str, Value]:
        label = f"{factor_name(self._w, name)}: all weights"
        whole = self._w.name(f"cost/factor/{name}", total(weights.values()), label, "weight")
        if not whole.number:
            source = "revenue at the tariff" if name == "revenue" else "billing determinants"
            message = (
                f"The factor {name} comes from the filing’s {source}, where it sums to zero. Give "
                "it weights of its own."
            )
            raise refusal(self._uses[name], message)
        return {code: self._share(name, code, each * 100 / whole) for code, each in weights.items()}

    def _share(self, factor: str, code: str, value: Value) -> Value:
        label = f"{factor_name(self._w, factor)}: {self._w.class_name(code)}’s share"
        return self._w.name(f"cost/share/{factor}/{code}", value, label, "%")

    def _show(
        self,
        factors: Factors,
        weights: Mapping[str, Mapping[str, Value]],
        made_of: Mapping[str, Parts],
    ) -> None:
        w, classes = self._w, factors.classes
        names = [w.class_name(code) for code in classes]

        def basis(name: str) -> str:
            if name in made_of:
                return "Blend" if name in self._blends else "Internal"
            return DRIVERS.get(factors.drivers[name], "External")

        rows = (
            row(factor_name(w, n), basis(n), w.get(f"cost/factor/{n}"), *map(own.get, classes))
            for n, own in weights.items()
        )
        by_months = "customers" in weights and "customers" not in self._weights
        w.show(
            "allocation",
            "Weights of the external factors",
            ("Factor", "Driver", "Total", *names),
            rows,
            [f"The weights of “{factor_name(w, 'customers')}” are customer-months."] * by_months,
            detail=len(names) > 4,
            topic="factors",
            across=[Across("Total", names)],
        )
        if made_of:
            rows = (
                row(factor_name(w, name), factor_name(w, other), part)
                for name in sorted(made_of, key=naturally)
                for other, part in made_of[name].items()
            )
            note = (
                "An internal factor is the lines that build it, here grouped by how each is shared."
            )
            w.show(
                "allocation",
                "Blends and internal factors",
                ("Factor", "Is shared as", "Fraction"),
                rows,
                [note],
                detail=len(made_of) > 6,
                topic="factors",
            )
        rows = (
            row(factor_name(w, n), basis(n), *map(own.get, classes))
            for n, own in factors.shares.items()
        )
        w.show(
            "allocation",
            "Each class’s share of each factor",
            ("Factor", "Basis", *names),
            rows,
            topic="factors",
        )
