"""The rates that bills really used, where those are not simply the orders implemented by then."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff.fold import Tariff, approved, billed_on, in_print_order, turning_points
from apps.ratemaking.tariff.prices import Borrowed

_VERSION = ", version "


class PastVersion(NamedTuple):
    """An order as it was before it was corrected or rescinded, which bills used for a time."""

    docket: str
    order: Order  # under a name of its own, so that its rates are told from the present ones
    last: date


def version_name(docket: str, number: int) -> str:
    return f"{docket}{_VERSION}{number}"


def docket_of(charge: Charge) -> str:
    """The docket that set a charge, in whichever version."""
    return charge.order.partition(_VERSION)[0]


def past_versions(data: AreaData) -> Iterator[PastVersion]:
    """Those that bills used, oldest first."""
    for docket in dict.fromkeys(each.docket for each in data.corrections):
        corrections = [each for each in data.corrections if each.docket == docket]
        versions = data.versions(docket)
        for number, correction in enumerate(corrections, 1):
            if (last := correction.last_billed) is None:
                continue
            if correction.rescinds and versions[number:]:  # it was approved again
                last = min(last, versions[-1].implemented_on - ONE_DAY)
            was, name = correction.was, version_name(docket, number)
            charges = tuple(replace(each, order=name) for each in was.charges)
            yield PastVersion(docket, replace(was, docket=name, charges=charges), last)


def billing_changes(data: AreaData) -> list[date]:
    """Every day on which bills can use other rates than the day before's."""
    past = list(past_versions(data))
    orders = [*approved(data.orders), *(each.order for each in past)]
    implemented = (each.implemented_on for each in orders)
    return sorted({*turning_points(orders), *implemented, *(each.last + ONE_DAY for each in past)})


def as_billed_on(data: AreaData, day: date) -> Tariff:
    """The tariff that bills of that date used, even if an order in it has since been put right."""
    past: dict[str, Order] = {}
    for each in past_versions(data):
        if day <= each.last:
            past.setdefault(each.docket, each.order)
    standing = [order for order in approved(data.orders) if order.docket not in past]
    # A past version gives way to an order that was decided on the same day and has taken its place.
    taken = {order.decided_on for order in standing}
    for order in reversed(past.values()):
        days = (order.decided_on - timedelta(back) for back in range(len(taken) + 1))
        decided = next(each for each in days if each not in taken)
        taken.add(decided)
        standing.append(replace(order, decided=decided))
    return billed_on(data.classes, standing, day)


def with_new_classes(data: AreaData, tariff: Tariff, billed_as: Mapping[str, str]) -> Tariff:
    """With each class that has no delivery rates yet at those of the class that it comes from."""
    sources = {new: _billed_under(tariff, new, billed_as) for new in billed_as}
    sources = {new: old for new, old in sources.items() if old != new}
    borrowed = [
        Borrowed.for_class(charge, new)
        for new, old in sources.items()
        for charge in tariff.of_class(old)
    ]
    if not borrowed:
        return tariff
    own = (each for each in tariff.charges if each.rate_class not in sources)
    return replace(
        tariff,
        charges=in_print_order(data.classes, [*own, *borrowed]),
        seasons={**tariff.seasons, **{new: tariff.seasons[old] for new, old in sources.items()}},
    )


def _billed_under(tariff: Tariff, code: str, billed_as: Mapping[str, str]) -> str:
    """A class may come from one that is not on the bills yet either."""
    for _ in billed_as:
        if not has_delivery(tariff, code):
            code = billed_as.get(code, code)
    return code


def has_delivery(tariff: Tariff, code: str) -> bool:
    return any(each.group == "delivery" for each in tariff.of_class(code))
