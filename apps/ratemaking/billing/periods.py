"""Splitting a billing period wherever its season or its tariff changes."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.tariff.fold import Tariff, approved, tariff_on, turning_points

TariffFor = Callable[[date], Tariff]

_STRETCH = 64  # days


@dataclass(slots=True)
class Part:
    first: date
    days: int
    tariff: Tariff
    seasons: tuple[str, ...]  # the class's own, then those of the classes it borrows rates from

    @property
    def season(self) -> str:
        return self.seasons[0]


def tariffs_for(data: AreaData, request: BillRequest) -> TariffFor:
    """The tariff for each day of use. Only orders implemented by the bill's date count."""
    orders = [order for order in approved(data.orders) if order.implemented_on <= request.bill_date]
    if data.area.rate_changes == "by_bill_date":
        tariff = tariff_on(data.classes, orders, request.bill_date)
        return lambda day: tariff
    changes = [day for day in turning_points(orders) if request.start < day <= request.end]
    tariffs = [tariff_on(data.classes, orders, day) for day in (request.start, *changes)]
    return lambda day: next(each for each in reversed(tariffs) if each.on <= day)


def lenders(tariff: Tariff, rate_class: str) -> list[str]:
    """The classes whose rates a class's charges are priced as."""
    named = {charge.priced_as.partition("/")[0] for charge in tariff.of_class(rate_class)}
    return [code for code in tariff.seasons if code in named]


def parts_of(rate_class: str, start: date, days: int, tariff_for: TariffFor) -> list[Part]:
    parts: list[Part] = []
    for day in (start + timedelta(offset) for offset in range(days)):
        tariff = tariff_for(day)
        if is_new := not parts or parts[-1].tariff is not tariff:
            classes = rate_class, *lenders(tariff, rate_class)
        seasons = tuple(tariff.season_on(code, day) for code in classes)
        if is_new or parts[-1].seasons != seasons:
            parts.append(Part(day, 0, tariff, seasons))
        parts[-1].days += 1
    return parts


class Calendar:
    """Counts the days that have each `Part.seasons`, in many periods of one class and tariff."""

    def __init__(self, tariff: Tariff, rate_class: str) -> None:
        classes = rate_class, *lenders(tariff, rate_class)
        self._is_flat = not any(map(tariff.seasons.get, classes))
        self._flat = ("",) * len(classes)
        self._seasons_on = cache(
            lambda day: tuple(tariff.season_on(code, date.fromordinal(day)) for code in classes)
        )
        self._lasts = cache(self._days_alike)

    def _days_alike(self, day: int) -> int:
        """How many days from this one on have its seasons, to the end of a stretch at most."""
        goes_on = (day + 1) % _STRETCH and self._seasons_on(day + 1) == self._seasons_on(day)
        return 1 + self._lasts(day + 1) if goes_on else 1

    def days(self, start: date, days: int) -> dict[tuple[str, ...], int]:
        """In the order of their names."""
        if self._is_flat:
            return {self._flat: days}
        day, found = start.toordinal(), dict[tuple[str, ...], int]()
        while days:
            seasons, length = self._seasons_on(day), min(self._lasts(day), days)
            found[seasons] = found.get(seasons, 0) + length
            day, days = day + length, days - length
        return dict(sorted(found.items()))
