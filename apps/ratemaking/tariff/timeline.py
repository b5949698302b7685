"""A charge through time, with the order behind each of its values."""

from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff.fold import approved, statuses, tariff_on, turning_points


@dataclass(frozen=True, slots=True)
class Spell:
    """Days on which one row was in force. `last` is None while it still is."""

    first: date
    last: date | None
    charge: Charge
    order: Order
    status: str


def timeline(data: AreaData, rate_class: str, code: str, as_of: date | None = None) -> list[Spell]:
    """Every season's spells, in order. A row that a retroactive order replaced has none."""
    known = approved(data.orders, as_of)
    status, by_docket = statuses(known), {order.docket: order for order in known}
    orders = [
        replace(
            order, charges=tuple(c for c in order.charges if c.identity[:2] == (rate_class, code))
        )
        for order in known
    ]
    spells, running = [], dict[Charge, date]()

    def end(charge: Charge, last: date | None) -> None:
        spells.append(
            Spell(running.pop(charge), last, charge, by_docket[charge.order], status[charge.order])
        )

    for day in turning_points(orders):
        in_force = tariff_on(data.classes, orders, day).charges
        for charge in [each for each in running if each not in in_force]:
            end(charge, day - ONE_DAY)
        for charge in in_force:
            running.setdefault(charge, day)
    for charge in list(running):
        end(charge, None)
    return sorted(spells, key=lambda spell: (spell.first, spell.charge.season))
