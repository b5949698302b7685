"""Splitting a billing period wherever its season or its tariff changes."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta

from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.tariff import Tariff, approved, tariff_on, turning_points

TariffFor = Callable[[date], Tariff]


@dataclass(slots=True)
class Part:
    first: date
    days: int
    tariff: Tariff
    season: str


def tariffs_for(data: AreaData, request: BillRequest) -> TariffFor:
    """The tariff for each day of use. Only orders implemented by the bill's date count."""
    orders = [order for order in approved(data.orders) if order.implemented_on <= request.bill_date]
    if data.area.rate_changes == "by_bill_date":
        tariff = tariff_on(data.classes, orders, request.bill_date)
        return lambda day: tariff
    changes = [day for day in turning_points(orders) if request.start < day <= request.end]
    tariffs = [tariff_on(data.classes, orders, day) for day in (request.start, *changes)]
    return lambda day: next(each for each in reversed(tariffs) if each.on <= day)


def parts_of(rate_class: str, start: date, days: int, tariff_for: TariffFor) -> list[Part]:
    parts: list[Part] = []
    for day in (start + timedelta(offset) for offset in range(days)):
        tariff = tariff_for(day)
        season = tariff.season_on(rate_class, day)
        if parts and parts[-1].tariff is tariff and parts[-1].season == season:
            parts[-1].days += 1
        else:
            parts.append(Part(day, 1, tariff, season))
    return parts
