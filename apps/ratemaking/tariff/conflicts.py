"""Problems between orders. They need every order, so a case's trimmed data is not asked."""

from collections.abc import Iterable, Iterator
from datetime import date

from apps.ratemaking.problems import Problem, unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff.fold import approved, tie_message


def history_problems(data: AreaData) -> Iterator[Problem]:
    dockets = [
        order.docket for order in (*approved(data.orders), *(c.was for c in data.corrections))
    ]
    finalizers = [(o.ref, o.finalizes) for o in data.orders if not data.filing(o.docket)]
    finalizers += [(filing.ref(), filing.finalizes) for filing in data.filings]
    for ref, finalized in finalizers:
        for docket in finalized:
            if docket not in dockets:
                yield Problem(ref.at("finalizes"), unknown("approved order", docket, dockets))
    yield from tie_problems(data.orders)


def tie_problems(orders: Iterable[Order]) -> Iterator[Problem]:
    """Two approved orders that set one charge from one day and were decided on one day."""
    seen: dict[tuple[tuple[str, str, str], date, date], Charge] = {}
    for order in approved(orders):
        for charge in order.charges:
            start = order.start_of(charge)
            rival = seen.setdefault((charge.identity, start, order.decided_on), charge)
            if rival.order != charge.order:
                yield Problem(charge.ref.at("code"), tie_message(rival, charge, start))
