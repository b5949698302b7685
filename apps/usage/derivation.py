"""A year of an extract as billing determinants and typical profiles."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import polars as pl

from apps.ratemaking.billing import contract
from apps.ratemaking.billing.blocks import Span, in_block
from apps.ratemaking.billing.exact import for_display, month_count, to_places
from apps.ratemaking.billing.periods import Calendar
from apps.ratemaking.billing.request import BillError
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import listed
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import QUANTITIES, Determinant, ProfileMonth
from apps.ratemaking.records.tariff import ORDINARY
from apps.ratemaking.result import Finding
from apps.ratemaking.tariff.determinants import customer_key, quantity_name
from apps.ratemaking.tariff.fold import Tariff, block_ladders
from apps.usage.flags import Flag, findings_of
from apps.usage.integers import by_kind, largest
from apps.usage.records import LEAST_PUBLISHED, Derived, Kind, Legend
from apps.usage.screening import flagged, netted, repeats, with_repeats

_Who = tuple[str, str, str]  # class, segment, season


@dataclass(frozen=True, slots=True)
class _Bills:
    """Bills of one kind, all of whose volumes have one sign and end in one block."""

    kind: Kind
    count: int
    periods: int  # the count, less the repeats, which are no further customers
    volume: Fraction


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

    def add(self, shard: pl.DataFrame) -> None:
        legend, kinds = self._legend, self._legend.kinds
        shard, flags = netted(shard)
        rows = with_repeats(shard, legend)
        self._flags += [*flags, *repeats(rows)]
        reasons = list(map(self._left_out, kinds))
        for reason in filter(None, dict.fromkeys(reasons)):
            own = rows.filter(by_kind([each == reason for each in reasons], pl.Boolean))
            self._flags += flagged(own, *reason)
        rows = rows.filter(by_kind([not each for each in reasons], pl.Boolean))

        # Within one block a bill's quantities are linear in its volume, so its mean serves for all.
        quantity, most = pl.col("quantity"), largest(shard["quantity"])
        cuts = [[min(cut, most) for cut in self._cuts(kind)] for kind in kinds]
        beyond = (
            quantity.abs() > by_kind([own[at] if own[at:] else most for own in cuts], pl.Int128)
            for at in range(max(map(len, cuts)))
        )
        has_contract = by_kind([bool(kind.terms.quantities) for kind in kinds], pl.Boolean)
        rows = rows.with_columns(
            band=pl.when(has_contract)
            .then(quantity)
            .otherwise(quantity.sign() * pl.sum_horizontal(pl.lit(1), *beyond))
        )
        groups = rows.group_by("kind", "band").agg(
            pl.len(), (~pl.col("is_duplicate")).sum(), quantity.sum()
        )
        refused = []
        for at, band, count, periods, total in groups.iter_rows():
            bills = _Bills(kinds[at], count, periods, total * legend.step)
            try:
                self._add_quantities(bills)
            except BillError:
                refused.append((at, band))
            else:
                self._add_months(bills)
        bad = pl.DataFrame(refused, rows.select("kind", "band").schema, orient="row")
        detail = "The contract quantities come to more than the volume."
        self._flags += flagged(rows.join(bad, ["kind", "band"], how="semi"), "unpriced", detail)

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
        if any(each.up_to_days for each in charges) and "demand" not in dict(kind.terms.quantities):
            return "unpriced", "The blocks are sized by contract demand, which is not given."
        return None if self._legend.in_year(kind) else ("other-year", self._legend.year)

    def _cuts(self, kind: Kind) -> list[int]:
        blocks = (
            c for c in self._tariff.of_class(kind.rate_class) if c.up_to and c.basis != "demand"
        )
        return sorted({Span.of(kind.days).limit(each) // self._legend.step for each in blocks})

    def _add_quantities(self, bills: _Bills) -> None:
        kind, months = bills.kind, month_count(bills.kind.days)
        options = self._data.rate_class(kind.rate_class).options | dict(kind.terms.options)
        days = self._calendars[kind.rate_class].days(kind.start, kind.days)
        shares = {seasons: Fraction(each, kind.days) for seasons, each in days.items()}
        offered = self._tariff.of_class(kind.rate_class)
        applying = {
            s: [c for c in offered if c.applies(options=options, season=s)] for s, *_ in shares
        }
        mean = kind.request(bills.volume / bills.count)
        given = contract.quantities_of(
            mean, [c for each in applying.values() for c in each]
        ).by_basis

        for (season, *_), share in shares.items():
            bases = {charge.basis for charge in applying[season]}
            one: dict[str, Fraction] = {
                basis: quantity * (months if basis == "demand" else 1)
                for basis, quantity in given.items()
                if basis in bases or basis in dict(kind.terms.quantities)
            }
            one["volume"] = Fraction(mean.volume)
            one["system_volume"] = one["volume"] * (options["supply"] == "system")
            span = Span.of(kind.days, given.get("demand", Fraction(0)))
            for charge in (each for ladder in block_ladders(applying[season]) for each in ladder):
                own = in_block(charge, applying[season], given.get(charge.basis, Fraction(0)), span)
                one.setdefault(
                    quantity_name(charge), own * (months if charge.basis == "demand" else 1)
                )
            sums = self._sums[kind.rate_class, kind.segment, season]
            sums["customers"] += months * share * bills.periods
            for name, quantity in one.items():
                sums[name] += (
                    quantity * share * (bills.periods if name.startswith("demand") else bills.count)
                )

    def _add_months(self, bills: _Bills) -> None:
        """A period's gas is spread evenly over its days."""
        kind = bills.kind
        for month in Month.of(kind.start).through(kind.month):
            days = (min(kind.end, month.last_day) - max(kind.start, month.first_day)).days + 1
            for segment in {"", kind.segment}:
                own = self._months.setdefault(
                    (kind.rate_class, segment, month.number), [Fraction(0)] * 2
                )
                own[0] += bills.volume * days / kind.days
                own[1] += Fraction(bills.periods * days, month.last_day.day)

    def result(self) -> Derived:
        legend = self._legend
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
