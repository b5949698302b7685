"""Which rates price a customer's bill under a filing, and which it is compared with."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.billing.estimate import Rates, as_billed, held_fixed
from apps.ratemaking.billing.periods import TariffFor
from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.cases.approval import order_from
from apps.ratemaking.cases.case import Case
from apps.ratemaking.cases.pleading import stated_changes
from apps.ratemaking.dates import ONE_DAY, months_after
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.billed import with_new_classes
from apps.ratemaking.tariff.fold import Tariff, as_latest, billed_on


@dataclass(frozen=True, slots=True)
class BilledUnder:
    """A filing among today's approved orders."""

    data: AreaData  # with its order
    order: Order
    is_approved: bool
    is_past: bool  # its year was billed at other rates, so `order` is as if it had been on time
    is_unrecorded: Callable[[Charge], bool]  # in force before it, though no order on record says so

    @property
    def first_billed(self) -> date:
        return max(self.order.effective, self.order.implemented_on)

    @property
    def _others(self) -> AreaData:
        return replace(self.data, orders=tuple(o for o in self.data.orders if o is not self.order))

    def without(self) -> Rates:
        """What `bill` would use if the filing had never been made."""
        return self._comparable(as_billed(self._others))

    def on(self, day: date) -> Rates:
        """The rates on bills of a day before the filing's, held fixed."""
        return self._comparable(held_fixed(billed_on(self.data.classes, self._others.orders, day)))

    def before(self) -> Rates:
        """What its rates take the place of on bills."""
        return self.without() if self.is_past else self.on(self.first_billed - ONE_DAY)

    def _comparable(self, rates: Rates) -> Rates:
        """A new class pays the rates of the one it comes from, and no charge is falsely new."""

        def tariff_for(request: BillRequest) -> TariffFor:
            earlier, under = rates(request), as_billed(self.data)(request)
            made: dict[tuple[date, date], Tariff] = {}  # a bill splits where the object changes

            def on(day: date) -> Tariff:
                was, now = earlier(day), under(day)
                if (was.on, now.on) not in made:
                    made[was.on, now.on] = self._filled(was, now)
                return made[was.on, now.on]

            return on

        return tariff_for

    def _filled(self, was: Tariff, now: Tariff) -> Tariff:
        was = with_new_classes(self.data, was, self.order.billed_as)
        had, served = {c.identity for c in was.charges}, {c.rate_class for c in was.charges}
        lacking = (c for c in now.charges if c.identity not in had and c.rate_class in served)
        return replace(was, charges=(*was.charges, *filter(self.is_unrecorded, lacking)))


def billed_under(approved: AreaData, case: Case, result: Result) -> BilledUnder:
    """Its order as it now stands, with any correction; or else the one that approval would make."""
    filing, standing = case.filing, approved.order(case.filing.docket)
    known = {each.code for each in approved.classes}
    new = (each for each in case.data.classes if each.code not in known)
    data = replace(approved, classes=(*approved.classes, *new))
    order = standing or as_latest(order_from(case, result, data, filing, None))
    others = [each for each in data.orders if each is not standing]
    if is_past := order.implemented_on >= months_after(order.effective, 12):
        # A rate that it only carries for another proceeding was on that year's bills already.
        carried = {
            (charge.identity, charge.start)
            for charge, replaced in stated_changes(case.data, result).items()
            if replaced and filing.only_carries(charge, replaced)
        }
        own = tuple(c for c in order.charges if (c.identity, c.start) not in carried)
        order = replace(order, implemented=None, charges=own)
    data = replace(data, orders=(*others, order))
    return BilledUnder(data, order, standing is not None, is_past, filing.lacks_record_of)
