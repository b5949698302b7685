"""The bills of whole calendar months, under one set of rates or two: the public calculator."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from apps.ratemaking.billing.bill import make_bill
from apps.ratemaking.billing.contract import OVERRUN
from apps.ratemaking.billing.exact import to_places
from apps.ratemaking.billing.periods import Part, TariffFor, parts_of, tariffs_for
from apps.ratemaking.billing.request import Bill, BillError, BillRequest
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import in_sentence
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import ProfileMonth
from apps.ratemaking.records.tariff import GROUPS, ORDINARY, Charge
from apps.ratemaking.tariff.fold import Tariff

Rates = Callable[[BillRequest], TariffFor]  # gives a bill the tariff for each of its days


def as_billed(data: AreaData) -> Rates:
    """The rates that `bill` uses."""
    return lambda request: tariffs_for(data, request)


def held_fixed(tariff: Tariff) -> Rates:
    """One day's rates in any month. Only the seasons follow the month."""
    return lambda request: lambda day: tariff


@dataclass(frozen=True, slots=True)
class EstimateLine:
    label: str
    amounts: tuple[Decimal, ...]  # in each estimate, then the change if there are two


@dataclass(frozen=True, slots=True)
class Estimate:
    """One customer's bills for some months, under one set of rates."""

    bills: tuple[Bill, ...]
    assumptions: tuple[str, ...]  # about gas that is used out of season

    @property
    def total(self) -> Decimal:
        return sum((bill.total for bill in self.bills), Decimal(0))

    @property
    def dockets(self) -> set[str]:
        return {line.order for bill in self.bills for line in bill.lines if line.order}

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(note for bill in self.bills for note in bill.notes))


def estimate(
    data: AreaData, customer: BillRequest, volumes: Mapping[Month, Decimal], rates: Rates
) -> Estimate:
    """`customer` gives the class and the contract; its dates and volume are replaced."""
    made = [_MonthsBill(data, customer, month, rates).of(gas) for month, gas in volumes.items()]
    assumptions = dict.fromkeys(assumed for _, assumed in made if assumed)
    return Estimate(tuple(bill for bill, _ in made), tuple(assumptions))


def side_by_side(estimates: Sequence[Estimate]) -> list[EstimateLine]:
    """Each charge's dollars in one estimate or two, and then the total."""
    sums: dict[tuple[int, str], list[Decimal]] = {}
    for side, each in enumerate(estimates):
        for line in (line for bill in each.bills for line in bill.lines):
            rank = len(GROUPS) if line.unit == "%" else list(map(str, GROUPS)).index(line.group)
            sums.setdefault((rank, line.label), [Decimal(0)] * len(estimates))[side] += line.amount

    def with_change(label: str, amounts: Sequence[Decimal]) -> EstimateLine:
        return EstimateLine(label, (*amounts, *([amounts[1] - amounts[0]] if amounts[1:] else [])))

    lines = [with_change(key[1], sums[key]) for key in sorted(sums, key=lambda key: key[0])]
    return [*lines, with_change("Total before tax", [each.total for each in estimates])]


def months_in_service(
    data: AreaData, customer: BillRequest, months: Iterable[Month], rates: Rates
) -> list[Month]:
    """Leaves out the months in which a seasonal class may take gas only as an overrun."""
    return [each for each in months if _MonthsBill(data, customer, each, rates).open_parts]


def spread(
    volume: Decimal, months: Sequence[Month], profile: Sequence[ProfileMonth]
) -> dict[Month, Decimal]:
    """A volume by month: shaped like a profile, or evenly with none. The months add up exactly."""
    shape = {each.month: Fraction(each.volume) for each in profile}
    weights = {month: shape[month.number] if shape else Fraction(1) for month in months}
    volumes, so_far, share = {}, Decimal(0), Fraction(0)
    for month, weight in weights.items():
        share += weight / sum(weights.values())
        reached = volume if share == 1 else to_places(Fraction(volume) * share, 3)
        volumes[month], so_far = reached - so_far, reached
    return volumes


def _delivers(charges: Iterable[Charge]) -> bool:
    return any(each.group == "delivery" and each.basis in ORDINARY for each in charges)


class _MonthsBill:
    """Turns what a customer knows, a month's gas, into the request that `bill` needs."""

    def __init__(self, data: AreaData, customer: BillRequest, month: Month, rates: Rates) -> None:
        request = replace(customer, start=month.first_day, end=month.last_day)
        self._data, self._month, self._tariff_for = data, month, rates(request)
        self._class = data.rate_class(customer.rate_class)
        self._parts = parts_of(customer.rate_class, request.start, request.days, self._tariff_for)
        offered = [c for part in self._parts for c in part.tariff.of_class(customer.rate_class)]
        # `bill` refuses an option or a demand that only the other rates of a comparison have.
        known = {*self._class.defaults.items(), *(x for c in offered for x in c.conditions.items())}
        options = {k: v for k, v in customer.options.items() if k == "supply" or (k, v) in known}
        self._options = self._class.options | options
        has_demand = any(
            each.basis == "demand" or each.up_to_days
            for part in self._parts
            for each in self._applying(part)
        )
        self._request = replace(
            request, options=options, quantities=customer.quantities if has_demand else {}
        )
        self.open_parts = [each for each in self._parts if self._is_open(each)]

    def _applying(self, part: Part) -> list[Charge]:
        own = part.tariff.of_class(self._class.code)
        return [each for each in own if each.applies(options=self._options, season=part.season)]

    def _is_open(self, part: Part) -> bool:
        """False in a season that has no charge for ordinary gas, if another season has one."""
        own = part.tariff.of_class(self._class.code)
        seasonal = (each for each in own if each.season not in ("", part.season))
        return _delivers(self._applying(part)) or not _delivers(seasonal)

    def of(self, volume: Decimal) -> tuple[Bill, str]:
        """The bill, and what had to be assumed about gas out of season."""
        request, assumed = replace(self._request, volume=volume), ""
        if volume and self.open_parts != self._parts:
            overrun, assumed = self._out_of_season(volume)
            request = replace(request, quantities={**request.quantities, **overrun})
        return make_bill(self._data, request, self._tariff_for), assumed

    def _out_of_season(self, volume: Decimal) -> tuple[dict[str, Decimal], str]:
        """The overrun quantity to give `bill`, and the sentence that tells the customer of it."""
        name, month = self._class.short_name, self._month.name
        if self.open_parts:
            days = sum(part.days for part in self.open_parts)
            note = (
                f"{name} is in season for {days} days of {month}. That month’s gas is taken to be "
                "used on those days."
            )
            return {OVERRUN[0]: Decimal(0)}, note
        charges = {each.basis: each for each in self._applying(self._parts[0])}
        priced = [
            charge for basis in OVERRUN for charge in charges.values() if charge.basis == basis
        ]
        if not priced:
            message = f"{name} is out of season in {month}, and has no rate for gas used then."
            raise BillError("volume", message)
        note = f"{name} is out of season, so gas pays the {in_sentence(priced[0].label)}."
        if priced[1:]:
            note += f" Gas that is not authorized pays the {in_sentence(priced[1].label)} instead."
        return {priced[0].basis: volume}, note
