"""A month's or a year's bills under one or two tariffs, each held fixed: the public calculator."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from apps.ratemaking.billing.bill import make_bill
from apps.ratemaking.billing.exact import to_places
from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.dates import Month
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import ProfileMonth
from apps.ratemaking.records.tariff import GROUPS
from apps.ratemaking.tariff.fold import Tariff

YEAR = 2001  # any year will do: the tariff is fixed, and only the seasons follow the dates


@dataclass(frozen=True, slots=True)
class EstimateLine:
    label: str
    amounts: tuple[Decimal, ...]  # under each tariff, then the change if there are two


@dataclass(frozen=True, slots=True)
class Estimate:
    lines: list[EstimateLine]
    total: EstimateLine
    notes: list[str]


def spread(volume: Decimal, profile: Sequence[ProfileMonth]) -> dict[int, Decimal]:
    """A year's volume by month: shaped like a profile, or evenly. The months add up exactly."""
    weights = {each.month: Fraction(each.volume) for each in profile}
    if len(weights) < 12 or not any(weights.values()):
        weights = dict.fromkeys(range(1, 13), Fraction(1))
    volumes, so_far, share = {}, Decimal(0), Fraction(0)
    for month, weight in weights.items():
        share += weight / sum(weights.values())
        reached = volume if share == 1 else to_places(Fraction(volume) * share, 3)
        volumes[month], so_far = reached - so_far, reached
    return volumes


def estimate(
    data: AreaData, customer: BillRequest, volumes: Mapping[int, Decimal], tariffs: Sequence[Tariff]
) -> Estimate:
    """`customer` gives the class and the contract; its dates and volume are replaced."""
    sums: dict[tuple[int, str], list[Decimal]] = {}
    notes: dict[str, None] = {}
    for side, tariff in enumerate(tariffs):
        for number, volume in volumes.items():
            month = Month(YEAR, number)
            request = replace(customer, start=month.first_day, end=month.last_day, volume=volume)
            bill = make_bill(data, request, lambda day, fixed=tariff: fixed)  # type: ignore[misc]
            notes |= dict.fromkeys(bill.notes)
            for line in bill.lines:
                rank = len(GROUPS) if line.unit == "%" else list(map(str, GROUPS)).index(line.group)
                key = rank, line.label
                sums.setdefault(key, [Decimal(0)] * len(tariffs))[side] += line.amount

    def with_change(label: str, amounts: Sequence[Decimal]) -> EstimateLine:
        return EstimateLine(label, (*amounts, *([amounts[1] - amounts[0]] if amounts[1:] else [])))

    totals = [
        sum((each[side] for each in sums.values()), Decimal(0)) for side in range(len(tariffs))
    ]
    lines = [with_change(key[1], sums[key]) for key in sorted(sums, key=lambda key: key[0])]
    return Estimate(lines, with_change("Total before tax", totals), list(notes))
