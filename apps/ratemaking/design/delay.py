"""What a late implementation forgoes: the final tariff less the one billed, class by class.

Charges that stand on both sides cancel, so only those that differ are priced. Left out are the
rates whose money is followed elsewhere: the price of gas, by its accounts, and a rider that has an
approved amount, by its residual. So is a rate that the filing only carries for another proceeding.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby, pairwise
from math import ceil
from types import MappingProxyType
from typing import NamedTuple

from apps.ratemaking.dates import ONE_DAY, Month, months_after
from apps.ratemaking.graph.figures import Value, constant, total
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import NOT_GAS, SOLVED_RATES, Charge, Order
from apps.ratemaking.tariff.adjustments import is_of
from apps.ratemaking.tariff.billed import as_billed_on, billing_changes, docket_of, with_new_classes
from apps.ratemaking.tariff.determinants import Usage, months_of, quantity_of
from apps.ratemaking.tariff.fold import Tariff, as_latest, tariff_on, turning_points
from apps.ratemaking.tariff.going_on import proposed_order
from apps.ratemaking.tariff.overlap import months_from
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings

Shape = Mapping[int, Value]  # a weight for each month of the year, from 1 to 12


class Period(NamedTuple):
    """Days within one month of the delay, on which the same orders were billed and in force."""

    first: date
    last: date
    months: Decimal


class Priced(NamedTuple):
    """A charge, or a percentage's part of it."""

    charge: Charge
    percentage: Charge | None = None


class Side(NamedTuple):
    season: str
    lines: tuple[Priced, ...]


@dataclass(frozen=True, slots=True)
class Stretch:
    """Periods in a row in which a class's two tariffs differed in the same charges."""

    periods: Sequence[Period]
    due: Side
    billed: Side
    tariffs: tuple[Tariff, Tariff]  # due and billed, in whole, on its first day

    @property
    def first(self) -> date:
        return self.periods[0].first

    @property
    def last(self) -> date:
        return self.periods[-1].last

    @property
    def terms(self) -> tuple[frozenset[object], frozenset[object]]:
        """What each side would bill that the other would not, whichever orders set it."""
        due, billed = (
            frozenset((_terms(c), p and _terms(p)) for c, p in side.lines)
            for side in (self.due, self.billed)
        )
        return due - billed, billed - due

    @property
    def is_level(self) -> bool:
        return not any(self.terms)


def months_late(filing: Filing) -> Decimal:
    return months_from(filing.effective, filing.implemented_on)


class Delay:
    """The days from an order's effective date on which bills did not yet use its rates."""

    def __init__(
        self,
        data: AreaData,
        filing: Filing,
        order: Order,
        months: Decimal,
        since: Mapping[str, date] = MappingProxyType({}),
    ) -> None:
        """`since` has a class's first day, where that is not the effective date."""
        self._filing, self._order, self._since = filing, order, since
        self._riders = {each.code for each in filing.riders}
        self._gas_rates = {*SOLVED_RATES, *data.area.gas_price_codes}
        self._followed = {each.name for each in data.recoveries}
        others = tuple(each for each in data.orders if each.docket != order.docket)
        before, after = replace(data, orders=others), (*others, as_latest(order))
        billed_as = {**before.billed_as, **filing.billed_as}
        self._tariffs = {
            period: (
                tariff_on(data.classes, after, period.first),
                with_new_classes(data, as_billed_on(before, period.first), billed_as),
            )
            for period in _periods(before, order, months, since.values())
        }

    @property
    def last(self) -> date:
        return max((each.last for each in self._tariffs), default=self._order.effective - ONE_DAY)

    def stretches(self, code: str) -> list[Stretch]:
        """Without the days on which a later order has taken this one's place: those are its own."""
        sides = {
            period: self._sides(code, period, *tariffs)
            for period, tariffs in self._tariffs.items()
            if period.first >= self._since.get(code, date.min)
            and not self._is_displaced(code, tariffs[0])
        }
        found = []
        for both, run in groupby(self._tariffs, sides.get):
            if both and (periods := list(run)):
                found.append(Stretch(periods, *both, self._tariffs[periods[0]]))
        return found

    def _is_displaced(self, code: str, due: Tariff) -> bool:
        own = {
            c.identity
            for c in self._order.charges
            if c.rate_class == code and c.group == "delivery" and self._order.start_of(c) <= due.on
        }
        rows = [each for each in due.of_class(code) if each.identity in own]
        return bool(rows) and all(each.order != self._order.docket for each in rows)

    def _sides(self, code: str, period: Period, due: Tariff, billed: Tariff) -> tuple[Side, Side]:
        day = period.first.replace(day=1)
        seasons = due.season_on(code, day), billed.season_on(code, day)
        new, old = (
            [each for each in tariff.of_class(code) if each.season in ("", season)]
            for tariff, season in zip((due, billed), seasons, strict=True)
        )
        apart = {each.code for each in (*new, *old) if self._is_followed_elsewhere(each)}
        replaced = {each.identity: each for each in old}
        apart |= {
            each.code
            for each in new
            if each.order == self._order.docket
            and self._filing.only_carries(each, replaced.get(each.identity))
        }

        def lines(own: list[Charge], other: list[Charge]) -> Iterator[Priced]:
            for charge in (each for each in own if each.code not in apart and each not in other):
                if not charge.is_adjustment:
                    yield Priced(charge)
                elif not any(_terms(each) == _terms(charge) for each in other):
                    # A percentage counts where its own rate changes, on the final tariff's base.
                    base = (c for c in new if not c.is_adjustment and is_of(charge, c))
                    is_minimum = charge.basis == "minimum"
                    yield from [Priced(charge)] if is_minimum else (Priced(c, charge) for c in base)

        return Side(seasons[0], (*lines(new, old),)), Side(seasons[1], (*lines(old, new),))

    def _is_followed_elsewhere(self, charge: Charge) -> bool:
        if charge.group != "rider":
            return charge.code in self._gas_rates
        return (
            bool(charge.until and charge.origin == "computed")
            or f"{docket_of(charge)}/{charge.code}" in self._followed
            or (charge.order == self._order.docket and charge.code in self._riders)
        )


def _terms(charge: Charge) -> tuple[object, ...]:
    return (
        charge.identity,
        charge.basis,
        charge.rate,
        charge.unit,
        charge.of,
        charge.when,
        charge.up_to,
    )


def _periods(
    data: AreaData, order: Order, months: Decimal, breaks: Iterable[date]
) -> Iterator[Period]:
    """Months run from the effective date, and are split wherever either tariff can change."""
    changes = {*billing_changes(data), *turning_points([order]), *breaks}
    for number in range(ceil(months)):
        first, after = (months_after(order.effective, n) for n in (number, number + 1))
        length, rest = (after - first).days, min(months - number, Decimal(1))
        after = first + timedelta(max(round(rest * length), 1))
        changes.add((Month.of(first) + 1).first_day)  # seasons and shapes go by the calendar
        days = [first, *sorted(day for day in changes if first < day < after), after]
        for start, end in pairwise(days):
            share = rest if end == after else Decimal((end - start).days) / length
            rest -= share
            yield Period(start, end - ONE_DAY, share)


def is_on_gas(charge: Charge) -> bool:
    """Whether it follows the weather. Contract demand is the same in every month."""
    return charge.basis not in (*NOT_GAS, "demand")


def revenue_of(
    w: Workings,
    prices: Prices,
    stretch: Stretch,
    side: Side,
    usages: Sequence[Usage],
    shape: Shape | None = None,
) -> Value:
    """What one side's charges earn over a stretch, from one class's rows of determinants.

    A row's year is spread evenly over the months of its season, or its gas as `shape` has it.
    """
    parts = []
    for usage in usages:
        months, yearly = months_of(usage, *stretch.tariffs), dict[bool, list[Value | None]]()
        for charge, percentage in side.lines:
            if quantity := quantity_of(w, charge, replace(usage, season=side.season)):
                amount = prices[charge].amount(w, quantity, unrounded=True)
                if amount and percentage:
                    options = w.data.rate_class(usage.rate_class).options
                    applies = percentage.applies(options=options, season=side.season)
                    amount = prices[percentage].amount(w, amount) if applies else None
                yearly.setdefault(is_on_gas(charge), []).append(amount)
        within = [each for each in stretch.periods if each.first.month in months]
        for on_gas, amounts in yearly.items() if within else ():
            if shape and on_gas and (year := total(shape[n] for n in months)).number:
                part = total(shape[each.first.month] * each.months for each in within)
            else:
                part, year = constant(sum(each.months for each in within)), constant(len(months))
            parts.append(total(amounts) * part / year)
    return total(parts)


def made_up(claims: Sequence[Claim], code: str, period: Period) -> Iterator[tuple[Claim, int, int]]:
    """The approvals of a class's foregone revenue in a period, with their days in it and in all."""
    for claim in claims:
        if claim.rate_class == code and (days := claim.days_within(period.first, period.last)):
            yield claim, days, claim.days_within(date.min, date.max)


def classes_to_make_up(data: AreaData, filing: Filing) -> list[str]:
    """Those with customers whose bills differ from a filing's rates until it is implemented."""
    order = proposed_order(data, filing, filing.charges)
    delay, ruled = Delay(data, filing, order, months_late(filing)), filing.charge_rules
    paying = {
        each.rate_class
        for each in data.determinants
        if (each.set_name, each.quantity) == (filing.determinants, "customers") and each.value
    }
    paying -= {*filing.closes, *(new for new, old in filing.billed_as.items() if new == old)}

    def differs(code: str) -> bool:
        stretches = [each for each in delay.stretches(code) if each.tariffs[0].of_class(code)]
        is_ruled = any(rule.rate_class == code for rule in ruled)
        return any(is_ruled or not each.is_level for each in stretches)

    return [each.code for each in data.classes if each.code in paying and differs(each.code)]
