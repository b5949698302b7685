"""A year of an extract as billing determinants and typical profiles."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from operator import add, mul

import numpy as np
import polars as pl

from apps.ratemaking.billing import contract
from apps.ratemaking.billing.blocks import Span, in_block
from apps.ratemaking.billing.exact import as_fraction, for_display, month_count, to_places
from apps.ratemaking.billing.periods import Calendar
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.billing.tracing import Trace
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import listed
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import QUANTITIES, Determinant, ProfileMonth
from apps.ratemaking.records.tariff import ORDINARY
from apps.ratemaking.result import Finding
from apps.ratemaking.tariff.determinants import customer_key, quantity_name
from apps.ratemaking.tariff.fold import Tariff, block_ladders
from apps.usage.arrays import array_of, parts_by
from apps.usage.flags import Flag, findings_of
from apps.usage.records import LEAST_PUBLISHED, Derived, Kind, Legend
from apps.usage.regions import Quantities, Regions
from apps.usage.screening import flagged, netted, repeats, with_repeats

_Who = tuple[str, str, str]  # class, segment, season


_Group = tuple[int, int, bool]  # a kind, a region of it, and whether its rows are duplicates


def derive(
    legend: Legend, shards: Iterable[pl.DataFrame], data: AreaData, tariff: Tariff
) -> Derived:
    """The blocks and seasons are those of `tariff`. The records have no name yet."""
    deriver = _Deriver(legend, data, tariff)
    for shard in shards:
        deriver.add(shard)
    return deriver.result()


class _Deriver:
    def __init__(self, legend: Legend, data: AreaData, tariff: Tariff) -> None:
        self._legend, self._data, self._tariff = legend, data, tariff
        self._classes = [each.code for each in data.classes]
        self._calendars = {code: Calendar(tariff, code) for code in self._classes}
        self._flags: list[Flag] = []
        self._sums: dict[_Who, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        # For a class, a segment and a month of the year: the gas, and the customers who took it.
        self._months: dict[tuple[str, str, int], list[Fraction]] = {}
        self._groups: dict[_Group, list[int]] = {}  # the count of rows, and their columns' sums
        firsts: dict[object, tuple[int, Kind]] = {}
        self._shape_of = np.array(
            [firsts.setdefault(self._shape(kind), (len(firsts), kind))[0] for kind in legend.kinds]
        )
        self._shapes = [self._left_out(kind) or self._regions(kind) for _, kind in firsts.values()]

    def add(self, shard: pl.DataFrame) -> None:
        shard, flags = netted(shard)
        rows = with_repeats(shard, self._legend)
        self._flags += [*flags, *repeats(rows)]
        for at, numbers in parts_by(self._shape_of.take(array_of(rows["kind"]))).items():
            own, regions = rows[numbers], self._shapes[at]
            if isinstance(regions, tuple):
                self._flags += flagged(own, *regions)
                continue
            quantities = Quantities([array_of(own[name]) for name in regions.columns])
            own = own.with_columns(region=regions.of(quantities))
            for region, refusal in enumerate(regions.outcomes):
                if refusal:
                    self._flags += flagged(own.filter(region=region), "unpriced", refusal)
            groups = own.group_by("kind", "region", "is_duplicate").agg(
                pl.len(), pl.col(regions.columns).sum()
            )
            for kind, region, is_duplicate, *sums in groups.iter_rows():
                if not regions.outcomes[region]:
                    so_far = self._groups.get(group := (kind, region, is_duplicate))
                    self._groups[group] = list(map(add, so_far, sums)) if so_far else sums

    def _shape(self, kind: Kind) -> tuple[object, ...]:
        """Kinds with one shape are left out, or sorted into blocks, in the same way."""
        calendar = self._calendars.get(kind.rate_class)
        seasons = calendar.days(kind.start, kind.days) if calendar else ()
        return kind.rate_class, kind.terms, kind.days, self._legend.in_year(kind), *seasons

    def _regions(self, kind: Kind) -> Regions[str]:
        def refusal(trace: Trace, request: BillRequest) -> str:
            try:
                self._quantities(kind, request)
            except BillError as error:
                return str(error)
            return ""

        return Regions(kind, self._legend, refusal)

    def _left_out(self, kind: Kind) -> tuple[str, str] | None:
        if kind.rate_class not in self._classes:
            return "unknown-class", unknown("class", kind.rate_class, self._classes)
        if not (charges := self._tariff.of_class(kind.rate_class)):
            name = self._data.rate_class(kind.rate_class).short_name
            return "unpriced", f"{name} has no rates on {self._tariff.on}, to take its blocks from."
        try:
            contract.options_of(self._data.rate_class(kind.rate_class), kind.request(), charges)
        except BillError as error:
            return "unpriced", str(error)
        if any(each.up_to_days for each in charges) and "demand" not in kind.terms.given:
            return "unpriced", "The blocks are sized by contract demand, which is not given."
        return None if self._legend.in_year(kind) else ("other-year", self._legend.year)

    def _quantities(self, kind: Kind, request: BillRequest) -> dict[str, dict[str, Fraction]]:
        """One bill's determinants, by season."""
        months, found = month_count(kind.days), defaultdict[str, dict[str, Fraction]](dict)
        options = self._data.rate_class(kind.rate_class).options | dict(kind.terms.options)
        days = self._calendars[kind.rate_class].days(kind.start, kind.days)
        offered = self._tariff.of_class(kind.rate_class)
        applying = {
            s: [c for c in offered if c.applies(options=options, season=s)] for s, *_ in days
        }
        given = contract.quantities_of(
            request, [c for each in applying.values() for c in each]
        ).by_basis

        for (season, *_), count in days.items():
            bases = {charge.basis for charge in applying[season]}
            one: dict[str, Fraction] = {
                basis: quantity * (months if basis == "demand" else 1)
                for basis, quantity in given.items()
                if basis in bases or basis in kind.terms.given
            }
            one["customers"], one["volume"] = months, as_fraction(request.volume)
            one["system_volume"] = one["volume"] * (options["supply"] == "system")
            span = Span.of(kind.days, given.get("demand", Fraction(0)))
            for charge in (each for ladder in block_ladders(applying[season]) for each in ladder):
                own = in_block(charge, applying[season], given.get(charge.basis, Fraction(0)), span)
                one.setdefault(
                    quantity_name(charge), own * (months if charge.basis == "demand" else 1)
                )
            for name, quantity in one.items():
                found[season][name] = found[season].get(name, 0) + quantity * count / kind.days
        return found

    def _add_group(self, kind: Kind, count: int, *sums: int, is_duplicate: bool) -> None:
        """Within a region a bill's determinants are linear, so the mean bill serves for all.

        A duplicate is no further customer, and has no further contract.
        """
        totals = list(map(mul, self._legend.steps(kind), sums))
        periods, mean = count * (not is_duplicate), kind.request(*(each / count for each in totals))
        for season, quantities in self._quantities(kind, mean).items():
            own = self._sums[kind.rate_class, kind.segment, season]
            for name, quantity in quantities.items():
                own[name] += quantity * (
                    periods if name.startswith(("customers", "demand")) else count
                )
        self._add_months(kind, totals[0], periods)

    def _add_months(self, kind: Kind, volume: Fraction, periods: int) -> None:
        """A period's gas is spread evenly over its days."""
        for month in Month.of(kind.start).through(kind.month):
            days = (min(kind.end, month.last_day) - max(kind.start, month.first_day)).days + 1
            for segment in {"", kind.segment}:
                own = self._months.setdefault(
                    (kind.rate_class, segment, month.number), [Fraction(0)] * 2
                )
                own[0] += volume * days / kind.days
                own[1] += Fraction(periods * days, month.last_day.day)

    def result(self) -> Derived:
        legend = self._legend
        for (kind, _, is_duplicate), sums in self._groups.items():
            self._add_group(legend.kinds[kind], *sums, is_duplicate=is_duplicate)
        order = sorted(self._sums, key=lambda who: (self._classes.index(who[0]), who))
        rows = [row for who in order for row in self._determinants(who)]
        profiles = list(self._profiles()) if legend.months_in_year == 12 else []
        most: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
        for (code, segment, _), (_, customers) in self._months.items():
            most[segment, code] = max(most[segment, code], customers)
        below = [
            *(
                f"{customer_key(r.rate_class, r.segment, r.season)} {r.quantity}"
                for r in rows
                if r.value < 0
            ),
            *(
                f"{customer_key(p.rate_class, p.profile)} month {p.month}"
                for p in profiles
                if p.volume < 0
            ),
        ]
        findings = [*findings_of(self._flags, legend), *legend.part_year, *legend.findings]
        if below:
            message = (
                f"Corrections leave these below zero, so no set can be saved: {listed(below)}."
            )
            findings.insert(0, Finding("below-zero", "error", message))
        return Derived(
            year=legend.year,
            unit=legend.unit,
            determinants=tuple(rows),
            profiles=tuple(profiles),
            findings=tuple(findings),
            few=tuple(sorted(owner for owner, count in most.items() if count < LEAST_PUBLISHED)),
        )

    def _determinants(self, who: _Who) -> Iterator[Determinant]:
        sums, (code, segment, name) = dict(self._sums[who]), who
        season = next((each for each in self._tariff.seasons[code] if each.code == name), None)
        months = season.months if season else 12
        if not months:  # a season with no first of a month in it
            sums["months"] = Fraction(months := 1)
        sums["customers"] /= months
        parts = (q for n, q in sums.items() if n.startswith("block_") or n in ORDINARY[1:])
        if sums["volume"] == sum(parts):
            del sums["volume"]  # it is the default, and would go stale if a block were edited
        for quantity in (each for each in QUANTITIES if each in sums):
            yield Determinant(
                set_name="",
                rate_class=code,
                segment=segment,
                season=name,
                quantity=quantity,
                value=for_display(sums[quantity]),
            )

    def _profiles(self) -> Iterator[ProfileMonth]:
        """Named by their segment alone. A month with no customer has no gas."""
        owners = {(segment, self._classes.index(code), code) for code, segment, _ in self._months}
        for segment, _, code in sorted(owners):
            for month in range(1, 13):
                gas, customers = self._months.get((code, segment, month), (Fraction(0), 1))
                volume = to_places(gas / (customers or 1), 1)
                yield ProfileMonth(profile=segment, rate_class=code, month=month, volume=volume)
