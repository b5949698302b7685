"""The rates on a date, as `rates` and the API list them."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from apps.ratemaking.graph.display import padded
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff.fold import approved, billed_on, statuses, tariff_on
from apps.ratemaking.tariff.timeline import timeline

COLUMNS = (
    *("class", "code", "season", "label", "group", "basis", "block", "up_to", "when", "rate"),
    *("floor", "ceiling", "unit", "from", "until", "within", "priced_as", "order", "status"),
    *("cites", "note", "implemented", "per", "up_to_days", "of", "average"),
)


def as_known(
    data: AreaData, on: date, as_of: date | None = None, *, billed: bool = False
) -> AreaData:
    """With only the orders decided by `as_of`; with `billed`, only those on bills by `on`."""
    orders = approved(data.orders, as_of)
    return replace(data, orders=tuple(o for o in orders if not billed or o.implemented_on <= on))


def rates_on(
    data: AreaData, on: date, as_of: date | None = None, *, billed: bool = False
) -> list[dict[str, Any]]:
    """Those in force, or with `billed` those that a bill of that date uses."""
    orders = {order.docket: order for order in approved(data.orders, as_of)}
    status = statuses(orders.values())
    return [
        listed_charge(charge, orders[charge.order], status[charge.order])
        for charge in (billed_on if billed else tariff_on)(
            data.classes, data.orders, on, as_of
        ).charges
    ]


def listed_charge(charge: Charge, order: Order, status: str) -> dict[str, Any]:
    """A value for each of `COLUMNS`; None where the charge has none.

    A negotiated charge has no `rate`, since its class's average is no customer's price.
    """

    def rate(number: Decimal | None) -> Decimal | None:
        return None if number is None else padded(number, charge.unit)

    given = {
        "class": charge.rate_class,
        "rate": None if charge.has_band else rate(charge.rate),
        "average": rate(charge.rate) if charge.has_band else None,
        "floor": rate(charge.floor),
        "ceiling": rate(charge.ceiling),
        "from": order.start_of(charge),
        "status": status,
        "implemented": order.first_billed(charge),
    }
    values = {name: given[name] if name in given else getattr(charge, name) for name in COLUMNS}
    return {name: None if value in ("", ()) else value for name, value in values.items()}


def history_of(
    data: AreaData, rate_class: str, code: str, as_of: date | None = None
) -> list[dict[str, Any]]:
    """A charge's values, each with the days that it was in force as `from` and `until`."""
    return [
        listed_charge(spell.charge, spell.order, spell.status)
        | {"from": spell.first, "until": spell.last, "decided": spell.order.decided_on}
        for spell in timeline(data, rate_class, code, as_of)
    ]


def unknown_charge(data: AreaData, rate_class: str, code: str = "") -> tuple[str, str] | None:
    """The field and the message, if the class or a charge that it has ever had is misnamed."""
    classes = [each.code for each in data.classes]
    if rate_class not in classes:
        return "class", unknown("class", rate_class, classes)
    charges = (charge for order in approved(data.orders) for charge in order.charges)
    codes = [charge.code for charge in charges if charge.rate_class == rate_class]
    return ("code", unknown("charge", code, codes)) if code and code not in codes else None
