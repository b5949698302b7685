"""The rates and the months that the calculator prices: the approved ones, or a filing's."""

from dataclasses import dataclass
from datetime import date

from apps.filings.models import Revision
from apps.ratemaking.cases.billed_under import BilledUnder, billed_under
from apps.ratemaking.dates import Month
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import billed_on


@dataclass(frozen=True, slots=True)
class Pricing:
    data: AreaData
    rate_class: str
    today: date
    filing: BilledUnder | None = None

    @property
    def docket(self) -> str:
        return self.filing.order.docket if self.filing else ""

    @property
    def year(self) -> list[Month]:
        """Twelve months: from this one, or from a filing's first on the bills."""
        first = Month.of(self.filing.first_billed if self.filing else self.today)
        return list(first.through(first + 11))

    def months(self, period: int) -> list[Month]:
        """The month of the year that has this number, or for 0 the whole year."""
        return [each for each in self.year if period in (0, each.number)]

    @property
    def charges(self) -> list[Charge]:
        """Those that any of the year's bills could have."""
        days = self.year[0].first_day, *(each.last_day for each in self.year)
        tariffs = (billed_on(self.data.classes, self.data.orders, day) for day in days)
        return list(dict.fromkeys(c for each in tariffs for c in each.of_class(self.rate_class)))

    @property
    def defaults(self) -> dict[str, str]:
        own = (each for each in self.data.classes if each.code == self.rate_class)
        return {key: value for each in own for key, value in each.defaults.items()}


def pricing(data: AreaData, code: str, revision: Revision | None, today: date) -> Pricing:
    if revision is None:
        return Pricing(data, code, today)
    filing = billed_under(data, revision.run.case, revision.run.result)
    return Pricing(filing.data, code, today, filing)
