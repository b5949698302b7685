"""An area's residential rates in the fields of the Ontario Energy Board's bill feed."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.units import gas_in, is_hundredths
from apps.ratemaking.problems import CaseError, unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import ProfileMonth
from apps.ratemaking.records.service_area import FEED_MARKS, Area
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.faults import ladder_faults
from apps.ratemaking.tariff.fold import (
    approved,
    block_ladders,
    ordinary_basis,
    tariff_on,
    turning_points,
)

TIERS = 5
OPEN = Decimal(99999)
_AMOUNTS = "DCPA", "SC", "SCPA", "CM", "CMPA", "TC", "TCPA", "FedCC", "FacCC"


class DoesNotFitError(Exception):
    """A bill worked from the feed would not be ours, so the area is left out of it."""


@dataclass(frozen=True, slots=True)
class FeedRow:
    fields: dict[str, str | date | Decimal]
    gaps: tuple[str, ...]  # what staff have yet to supply


def typical_year(data: AreaData, rate_class: str) -> list[ProfileMonth]:
    """The class's months in the area's feed profile, or else in its last profile by name."""
    own = [each for each in data.profiles if each.rate_class == rate_class]
    names = [each.profile for each in own]
    name = data.area.feed_profile if data.area.feed_profile in names else max(names, default="")
    return [each for each in own if each.profile == name]


def _marked(area: Area, charge: Charge) -> str:
    return next((to for name, to in FEED_MARKS.items() if charge.code in getattr(area, name)), "")


def _field(area: Area, charge: Charge) -> str:
    if charge.basis == "month":
        return "MC"
    if marked := _marked(area, charge):
        return marked
    if charge.group == "supply":
        return "CMPA" if charge.code == "gpra" else "CM"
    if charge.group == "carbon":
        return "FacCC" if "facility" in charge.code else "FedCC"
    if charge.group == "rider":
        return "CMPA" if "supply" in charge.conditions else "DCPA"
    return "TC" if charge.group == "upstream" else "DCT"


def _misfit(area: Area, charge: Charge) -> str:
    if _marked(area, charge) and (charge.basis == "month" or charge.block):
        return f"is marked for {_marked(area, charge)}, which takes only one price for all gas"
    if charge.is_adjustment:
        return "is worked from the bill's other lines"
    if "day" in (charge.basis, charge.per):
        return "goes by the day, and the feed by the month"
    if charge.season:
        return "differs by season"
    if charge.basis == "demand" or charge.up_to_days:
        return "is on contract demand"
    if charge.rate is None or charge.priced_as or (charge.floor, charge.ceiling) != (None, None):
        return "has no one rate"
    if gas_in(charge.unit) not in ("", "m3"):
        return f"is per {gas_in(charge.unit)}, which is no exact price per m³"
    if charge.block and charge.group != "delivery":
        return "has blocks, and only delivery can"
    return f"has a limit of {OPEN} m³ or more" if (charge.up_to or 0) >= OPEN else ""


def _dollars(charge: Charge) -> Decimal:
    return (charge.rate or Decimal(0)) / (100 if is_hundredths(charge.unit) else 1)


def _charges(data: AreaData, code: str, on: date) -> tuple[Charge, ...]:
    """What an ordinary customer of the class pays on a bill of that date."""
    orders = [order for order in approved(data.orders) if order.implemented_on <= on]
    try:
        charges = tariff_on(data.classes, orders, on).of_class(code)
    except CaseError as error:
        raise DoesNotFitError(str(error)) from None
    options = data.rate_class(code).options
    gas = ordinary_basis(charges)
    billed = (
        c
        for c in charges
        if c.is_adjustment or c.basis in ("month", "day", "volume", "demand", gas)
    )
    return tuple(c for c in billed if c.applies(options=options, season=c.season))


def feed_row(data: AreaData, on: date) -> FeedRow | None:
    """None if the area has no rates. Raises `DoesNotFitError`."""
    area, codes = data.area, [each.code for each in data.classes]
    if area.feed_class and area.feed_class not in codes:
        raise DoesNotFitError(f"Its feed class {area.feed_class} does not exist.")
    code = area.feed_class or next(iter(codes), "")
    if not code or not (charges := _charges(data, code, on)):
        return None
    if area.unit != "m3":
        raise DoesNotFitError("Its gas is not measured in the feed's unit.")
    known = {charge.code for charge in data.charges}
    for marked in (each for name in FEED_MARKS for each in getattr(area, name)):
        if marked not in known:
            raise DoesNotFitError(
                f"It marks a charge that it lacks. {unknown('charge', marked, known)}"
            )
    name, ladders = data.rate_class(code).short_name, block_ladders(charges)
    for charge in charges:
        if reason := _misfit(area, charge):
            raise DoesNotFitError(f"{name}’s {charge.full_label} {reason}.")
    blocks = ladders[0] if ladders else []
    if len(ladders) > 1 or len(blocks) > TIERS or (blocks and any(ladder_faults(blocks))):
        raise DoesNotFitError(f"{name}’s blocks are not one ladder of {TIERS} or fewer.")

    amounts = dict.fromkeys(("MC", "DCT", *_AMOUNTS), Decimal(0))
    for charge in charges:
        if not charge.block:
            amounts[_field(area, charge)] += _dollars(charge)
    highs = [block.up_to or OPEN for block in blocks] or [OPEN]
    prices = [amounts["DCT"] + _dollars(block) for block in blocks] or [amounts["DCT"]]
    unused = [Decimal(0)] * (TIERS - len(highs))

    days = {
        *turning_points(approved(data.orders)),
        *(order.implemented_on for order in data.orders),
    }
    since = on
    for day in sorted((day for day in days if day <= on), reverse=True):
        if _charges(data, code, day) != charges:
            break
        since = day

    fields: dict[str, str | date | Decimal] = {
        "Lic": area.feed_licence or "0",
        "ExtID": area.feed_id or "0",
    }
    fields |= {"Dist": area.utility, "SA": area.name, "RC": code, "ED": since, "MC": amounts["MC"]}
    for tier, limits in enumerate(
        zip([Decimal(0), *highs[:-1], *unused], [*highs, *unused], strict=True), 1
    ):
        fields[f"DT{tier}Low"], fields[f"DT{tier}High"] = limits
    fields |= {f"DCT{tier}": price for tier, price in enumerate([*prices, *unused], 1)}
    fields |= {key: amounts[key] for key in _AMOUNTS}
    fields["GST"] = (area.sales_tax or Decimal(0)) / 100
    volumes = {each.month: each.volume for each in typical_year(data, code)}
    fields |= {
        month[:3]: volumes.get(number, Decimal(0)) for number, month in enumerate(MONTH_NAMES, 1)
    }
    gaps = {"its sales tax": area.sales_tax is None, f"a typical profile for {name}": not volumes}
    return FeedRow(fields, tuple(gap for gap, is_missing in gaps.items() if is_missing))
