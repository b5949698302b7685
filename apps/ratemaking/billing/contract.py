"""Checking a request against the class's charges, and sorting its gas by basis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from apps.ratemaking.billing.exact import as_fraction, units_in
from apps.ratemaking.billing.request import MAX_DAYS, BillError, BillRequest
from apps.ratemaking.dates import YEARS
from apps.ratemaking.graph.units import GAS_UNITS
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import BASES, NOT_GAS, Charge, RateClass
from apps.ratemaking.tariff.fold import ordinary_basis

OVERRUN = "overrun_authorized", "overrun_unauthorized"
EXTRAORDINARY = *OVERRUN, "transition_volume"


@dataclass(frozen=True, slots=True)
class Quantities:
    by_basis: dict[str, Fraction]  # `volume` is the ordinary gas; demand is the daily amount
    demand_raised_by: Fraction


def check_request(data: AreaData, request: BillRequest) -> RateClass:
    classes = [each.code for each in data.classes]
    if request.rate_class not in classes:
        raise BillError("class", unknown("class", request.rate_class, classes))
    for field in ("start", "end", "rendered"):
        if (day := getattr(request, field)) and day.year not in YEARS:
            raise BillError(field, f"{day} is not between the years {YEARS[0]} and {YEARS[-1]}.")
    if request.end < request.start:
        raise BillError("end", f"The period ends on {request.end}, before it starts.")
    if request.days > MAX_DAYS:
        raise BillError("end", f"A bill may cover {MAX_DAYS:,} days at most.")
    if request.bill_date < request.start:
        raise BillError("rendered", "A bill cannot be dated before its period starts.")
    for field in ("overdue", "minimum", "taken", "peak", "months_billed", "unaccounted", "fuel"):
        if (getattr(request, field) or 0) < 0:
            raise BillError(field, f"{field} cannot be negative.")
    for name, quantity in request.quantities.items():
        if quantity < 0:
            raise BillError("quantities", f"{name} cannot be negative.")
    for code, percent in request.shares.items():
        if not 0 <= percent <= 100:
            raise BillError("shares", f"The share of {code} must be from 0 to 100 percent.")
    return data.rate_class(request.rate_class)


def in_own_unit(area: Area, request: BillRequest) -> BillRequest:
    if not request.unit:
        return request
    spellings = {each.casefold(): u for u, sign in GAS_UNITS.items() for each in (u, sign)}
    if (unit := spellings.get(request.unit.casefold())) is None:
        raise BillError("unit", unknown("unit", request.unit, GAS_UNITS))
    try:
        volume = Fraction(request.volume) * units_in(unit, area.unit, area)
    except ValueError as error:
        raise BillError("unit", str(error)) from None
    return replace(request, volume=volume, unit="")


def options_of(
    rate_class: RateClass, request: BillRequest, charges: Sequence[Charge]
) -> dict[str, str]:
    """A misspelt option would drop a charge from the bill, so it is refused."""
    known: dict[str, list[str]] = {"supply": ["system", "direct"]}
    for key, value in (
        *rate_class.defaults.items(),
        *(pair for c in charges if c.when for pair in c.conditions.items()),
    ):
        known.setdefault(key, []).append(value)
    for key, value in request.options.items():
        if key not in known:
            raise BillError("options", unknown("option", key, known))
        if key in rate_class.options and value not in known[key]:
            raise BillError("options", unknown(key, value, known[key]))
    return rate_class.options | dict(request.options)


def check_codes(request: BillRequest, charges: Sequence[Charge]) -> None:
    by_code = {charge.code: charge for charge in charges}
    for field, codes in (("rates", request.rates), ("shares", request.shares)):
        for code in codes:
            if code not in by_code:
                raise BillError(field, unknown("charge", code, by_code))
    for code in request.shares:
        if by_code[code].basis in NOT_GAS:
            raise BillError("shares", f"{code} is not a charge on volume, so it has no share.")
    names = [
        *(b for b in BASES if b == "event" or b not in (*NOT_GAS, "volume")),
        *(c.code for c in charges if c.basis == "event"),
    ]
    for name in request.quantities:
        if name not in names:
            raise BillError("quantities", unknown("quantity", name, names))


def quantities_of(request: BillRequest, charges: Sequence[Charge]) -> Quantities:
    given = {name: as_fraction(quantity) for name, quantity in request.quantities.items()}
    volume = as_fraction(request.volume)
    ordinary = volume - sum(given.get(basis, 0) for basis in EXTRAORDINARY)
    rest = ordinary - given.get("firm_volume", 0) - given.get("interruptible_volume", 0)
    if rest < 0 and rest != volume:
        raise BillError("quantities", "The contract quantities come to more than the volume.")

    default = ordinary_basis(charges)
    given |= {"volume": ordinary, default: given.get(default, 0) + rest}

    if request.minimum is not None:
        shortfall = "shortfall_firm" if default == "firm_volume" else "shortfall_interruptible"
        if shortfall in given:
            raise BillError("minimum", f"Give the minimum volume or {shortfall}, not both.")
        given[shortfall] = max(Fraction(request.minimum - request.taken) - ordinary, Fraction(0))

    raised = Fraction(0)
    if request.peak is not None:
        if not given.get("overrun_unauthorized") or "demand" not in given:
            message = (
                "A peak resets contract demand only with a demand and an unauthorized overrun."
            )
            raise BillError("peak", message)
        raised = max(Fraction(request.peak) - given["demand"], raised)
        given["demand"] += raised
    return Quantities(given, raised)
