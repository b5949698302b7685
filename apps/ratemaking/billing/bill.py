"""Pricing a bill."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from graphlib import CycleError
from typing import NamedTuple

from apps.ratemaking.billing import contract
from apps.ratemaking.billing.blocks import Span, in_block
from apps.ratemaking.billing.exact import as_fraction, for_display, to_places, units_in
from apps.ratemaking.billing.items import Adjustment, BySeasons, Item
from apps.ratemaking.billing.periods import Part, TariffFor, parts_of, tariffs_for
from apps.ratemaking.billing.request import Bill, BillError, BillLine, BillRequest
from apps.ratemaking.graph.display import padded, unit_sign, words
from apps.ratemaking.graph.units import gas_in
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import BASES, GROUPS, ORDINARY, Charge
from apps.ratemaking.tariff.adjustments import adjustment_faults, in_working_order
from apps.ratemaking.tariff.faults import band_fault, ladder_faults, season_fault
from apps.ratemaking.tariff.fold import block_ladders, priced_like

_QUANTITY_UNITS = {"$/month": "months", "$/day": "days", "$": "each", "%": "$"}


def make_bill(data: AreaData, request: BillRequest, tariff_for: TariffFor | None = None) -> Bill:
    """Under the approved tariff, or under whichever `tariff_for` gives. Raises `BillError`."""
    return _Biller(data, request, tariff_for).bill()


class Unrounded(NamedTuple):
    lines: dict[Item, BySeasons]  # dollars, by `Part.seasons`
    adjustments: list[Adjustment]  # to be worked from those, once they are rounded
    notes: tuple[str, ...]


def exact_lines(data: AreaData, request: BillRequest, tariff_for: TariffFor) -> Unrounded:
    """The request's volume and quantities may be traced."""
    biller = _Biller(data, request, tariff_for)
    lines = {
        item: {seasons: item.dollars(quantity) for seasons, quantity in parts.items()}
        for item, (_, parts) in biller.billed().items()
    }
    return Unrounded(lines, biller.adjustments(), tuple(biller.notes))


def is_by_days(quantities: Iterable[str]) -> bool:
    """Whether, given these, each part of a period always takes its days' share of the gas."""
    return set(quantities).isdisjoint(contract.OVERRUN)


def line_amounts(
    data: AreaData, request: BillRequest, tariff_for: TariffFor
) -> dict[Item, Decimal]:
    return {item: line.amount for item, line in _Biller(data, request, tariff_for).lines().items()}


class _Biller:
    def __init__(self, data: AreaData, request: BillRequest, tariff_for: TariffFor | None) -> None:
        self._data, self._area = data, data.area
        self._class = contract.check_request(data, request)
        request = self._request = contract.in_own_unit(data.area, request)
        tariff_for = tariff_for or tariffs_for(data, request)
        self._parts = parts_of(request.rate_class, request.start, request.days, tariff_for)
        self.notes: dict[str, None] = {}
        self._billed: dict[Item, tuple[Charge, BySeasons]] = {}

        for part in self._parts:
            if not part.tariff.of_class(request.rate_class):
                message = f"{self._class.short_name} has no rates in force on {part.tariff.on}."
                raise BillError("class", message)
        everything = [charge for part in self._parts for charge in self._offered(part)]
        self._options = contract.options_of(self._class, request, everything)
        contract.check_codes(request, everything)
        applying = [charge for part in self._parts for charge in self._applying(part)]
        self._quantities = contract.quantities_of(request, applying)
        self._span = Span.of(request.days, self._quantities.by_basis.get("demand", Fraction(0)))
        self._months = self._span.months

    def _offered(self, part: Part) -> list[Charge]:
        """The class's charges, and any service that the request names."""
        code, named = self._request.rate_class, self._request.quantities
        own = part.tariff.of_class(code)
        taken = {charge.code for charge in own}
        services = (c for c in part.tariff.charges if c.basis == "event" and c.code not in taken)
        return [*own, *{c.code: c for c in services if c.code in named}.values()]

    def _applying(self, part: Part) -> list[Charge]:
        return [
            c for c in self._offered(part) if c.applies(options=self._options, season=part.season)
        ]

    def billed(self) -> dict[Item, tuple[Charge, BySeasons]]:
        """Each line's charge and quantity."""
        request = self._request
        for part, gas_share in zip(self._parts, self._gas_shares(), strict=True):
            share, charges = Fraction(part.days, request.days), self._applying(part)
            overrun = self._overrun_shares(part)
            self._check_priced(part, charges, gas_share, overrun)
            for charge in (each for each in charges if not each.is_adjustment):
                quantity = self._quantity(charge, charges, share, gas_share, overrun)
                self._add(part, charge, charges, quantity, share)
        self._rebill_demand()
        return self._billed

    def adjustments(self) -> list[Adjustment]:
        """Each after those that it is of."""
        found: dict[Item, Adjustment] = {}
        for part in self._parts:
            for charge in (each for each in self._applying(part) if each.is_adjustment):
                item = self._item(charge, charge.label, charge)
                shares = found.setdefault(item, Adjustment(item, charge, {}, self._months)).shares
                share = Fraction(part.days, self._request.days)
                shares[part.seasons] = shares.get(part.seasons, Fraction(0)) + share
        try:
            order = in_working_order(each.charge for each in found.values()) if found else []
        except CycleError:
            message = "The period's tariffs work their percentages in opposite orders. Split it."
            raise BillError("end", message) from None
        return sorted(found.values(), key=lambda each: order.index(each.charge))

    def lines(self) -> dict[Item, BillLine]:
        lines = {}
        for item, (charge, parts) in self.billed().items():
            if quantity := sum(parts.values(), Fraction(0)):
                lines[item] = _line(item, charge, quantity, to_places(item.dollars(quantity), 2))
        for each in self.adjustments():
            base = each.base({item: line.amount for item, line in lines.items()})
            if amount := each.amount(base, is_reversal=self._request.volume < 0):
                whole = base if each.charge.basis == "percent" else self._months
                lines[each.item] = _line(each.item, each.charge, whole * each.share, amount)
        return lines

    def bill(self) -> Bill:
        request, ranks = self._request, list(map(str, GROUPS))
        # Percentages stand under all that they could be of.
        lines = sorted(
            self.lines().values(),
            key=lambda x: (x.unit == "%", ranks.index(x.group) * (x.unit != "%")),
        )
        if request.volume < 0:
            self.notes["A negative volume reverses what that much gas would be billed."] = None
        lines += _late_payment(self._area, request)
        return Bill(
            days=request.days,
            months=for_display(self._months),
            lines=tuple(lines),
            total=to_places(sum((Fraction(line.amount) for line in lines), Fraction(0)), 2),
            notes=tuple(self.notes),
            nomination=_nomination(request),
        )

    def _gas_shares(self) -> list[Fraction]:
        """Each part's share of the ordinary gas: by days, unless some days can only be overrun."""
        days = [part.days for part in self._parts]
        if not is_by_days(self._request.quantities):
            priced = [p.days if _ordinary_delivery(self._applying(p)) else 0 for p in self._parts]
            days = priced if any(priced) else days
        return [Fraction(each, sum(days)) for each in days]

    def _overrun_shares(self, part: Part) -> dict[str, Fraction]:
        """A part's share of any overrun that is charged in only some of the period's seasons."""
        shares = {}
        for basis in (each for each in contract.OVERRUN if each in self._quantities.by_basis):
            own = [p for p in self._parts if any(c.basis == basis for c in self._applying(p))]
            if 0 < len({p.season for p in own}) < len({p.season for p in self._parts}):
                shares[basis] = Fraction(part.days * (part in own), sum(p.days for p in own))
        return shares

    def _check_priced(
        self,
        part: Part,
        charges: Sequence[Charge],
        gas_share: Fraction,
        overrun: dict[str, Fraction],
    ) -> None:
        """Nothing is billed as free for want of a charge."""
        given, name = self._quantities.by_basis, self._class.short_name
        bases = {charge.basis for charge in charges}
        when = f"in its {words(part.season)} season" if part.season else f"on {part.tariff.on}"
        delivery = _ordinary_delivery(charges)
        faults = [
            (c, text) for each in block_ladders(charges) for c, _, text in ladder_faults(each)
        ]
        if "percent" in bases or "minimum" in bases:
            faults += adjustment_faults(
                part.tariff.of_class(self._class.code), (*self._data.charges, *part.tariff.lapsed)
            )
        fault = season_fault(part.tariff.seasons[self._class.code]) or next(
            (f"{c.full_label} {text}" for c, text in faults), ""
        )
        if fault:
            raise BillError("class", f"{name}'s tariff on {part.tariff.on} is unsound: {fault}")
        if gas_share and given["volume"] and not delivery:
            # A class with no such charge in any season pays for delivery by the month or on demand.
            is_flat = (
                not _ordinary_delivery(self._offered(part)) and {"month", "day", "demand"} & bases
            )
            if not is_flat:
                advice = " Give it as an overrun quantity." if set(contract.OVERRUN) & bases else ""
                message = f"{name} has no delivery charge for gas used {when} ({part.first})."
                raise BillError("volume", message + advice)
            if "demand" in bases and "demand" not in given:
                raise BillError(
                    "quantities", f"{name} is billed on contract demand. Give its demand."
                )
        if given["volume"] and "demand" not in given and any(c.up_to_days for c in charges):
            message = f"{name}'s blocks are sized by contract demand. Give its demand."
            raise BillError("quantities", message)
        if "demand" in bases and "demand" not in given:
            self.notes["No contract demand was given, so there is no charge on it."] = None
        for basis, quantity in given.items():
            if basis in overrun or (basis == "demand" and any(c.up_to_days for c in charges)):
                continue
            if not quantity or basis in bases or basis not in BASES or basis == "volume":
                continue
            if basis not in ORDINARY or (gas_share and delivery and "volume" not in delivery):
                raise BillError("quantities", f"{name} has no charge on {words(basis)} {when}.")

    def _quantity(
        self,
        charge: Charge,
        charges: Sequence[Charge],
        share: Fraction,
        gas_share: Fraction,
        overrun: dict[str, Fraction],
    ) -> Fraction:
        given, nothing = self._quantities.by_basis, Fraction(0)
        if charge.basis == "month":
            return self._months * share
        if charge.basis == "day":
            return self._span.days * share
        if charge.basis == "event":
            if "event" in given and sum(each.basis == "event" for each in charges) > 1:
                raise BillError("quantities", "Name each service by its code, not as an event.")
            return given.get(charge.code, given.get("event", nothing)) * share
        quantity = given.get(charge.basis, nothing)
        if charge.basis == "demand":
            return in_block(charge, charges, quantity, self._span) * self._months * share
        if charge.basis == "volume" and charge.group != "delivery":
            gas = quantity * gas_share + (as_fraction(self._request.volume) - quantity) * share
            return sum((given[basis] * (own - share) for basis, own in overrun.items()), gas)
        return quantity * overrun.get(
            charge.basis, gas_share if charge.basis in ORDINARY else share
        )

    def _add(
        self,
        part: Part,
        charge: Charge,
        charges: Sequence[Charge],
        quantity: Fraction,
        share: Fraction,
    ) -> None:
        if charge.code in self._request.rates:
            self._rate(charge)  # so that a rate outside its band is refused even on no gas
        if not quantity:
            return
        percent, span = self._request.shares.get(charge.code), self._span.part(share)
        if charge.basis != "demand":
            quantity = in_block(charge, charges, quantity, span)
        for priced, whole in self._priced(part, charge, quantity, span):
            if amount := whole if percent is None else whole * Fraction(percent) / 100:
                label = charge.block_label
                if priced is not charge and priced.block:
                    label = f"{label}, block {priced.block}"
                self._keep(part, charge, label, priced, amount)

    def _priced(
        self, part: Part, charge: Charge, quantity: Fraction, span: Span
    ) -> Iterator[tuple[Charge, Fraction]]:
        """The charges whose rates apply to a quantity: its own, or those it is priced as."""
        if not charge.priced_as:
            yield charge, quantity
            return
        season = part.tariff.season_on(charge.priced_as.partition("/")[0], part.first)
        others = [c for c in priced_like(charge, part.tariff.charges) if c.season in ("", season)]
        if not others:
            message = f"{charge.label} is priced as {charge.priced_as}, which is not in force."
            raise BillError("class", message)
        for other in others:
            months = span.months if other.basis == "demand" else 1  # its limits are of one month's
            own = in_block(other, others, quantity / months, span) * months
            yield other, own if len(others) > 1 else quantity

    def _item(self, charge: Charge, label: str, priced: Charge) -> Item:
        area = self._area
        try:
            scale = units_in(area.unit, gas_in(priced.unit) or area.unit, area)
        except ValueError as error:
            raise BillError("class", str(error)) from None
        names = charge.code, charge.season, label, charge.group, charge.basis
        return Item(*names, self._rate(priced), priced.unit, scale)

    def _keep(
        self, part: Part, charge: Charge, label: str, priced: Charge, quantity: Fraction
    ) -> None:
        item = self._item(charge, label, priced)
        parts = self._billed[item][1] if item in self._billed else {}
        parts[part.seasons] = parts[part.seasons] + quantity if part.seasons in parts else quantity
        self._billed[item] = charge, parts

    def _rate(self, charge: Charge) -> Decimal:
        is_open = charge.rate is None or (charge.floor, charge.ceiling) != (None, None)
        agreed = self._request.rates.get(charge.code)
        if agreed is not None:
            if not is_open or charge.priced_as:
                raise BillError("rates", f"{charge.label} is set by order, not by contract.")
            if fault := band_fault(replace(charge, rate=agreed)):
                raise BillError("rates", f"{charge.label}: {fault}")
            return agreed
        if charge.rate is None:
            raise BillError(
                "rates", f"{charge.label} has no set rate. Give the rate for {charge.code}."
            )
        if is_open:
            average = f"{charge.rate} {unit_sign(charge.unit)}"
            self.notes[f"{charge.label} is negotiated; this is the class average of {average}."] = (
                None
            )
        return charge.rate

    def _rebill_demand(self) -> None:
        """A higher demand holds for the whole contract year, so earlier months pay more too."""
        raised, months = self._quantities.demand_raised_by, self._request.months_billed
        charges = self._applying(self._parts[-1]) if raised and months else []
        for charge in (each for each in charges if each.basis == "demand"):
            now, was = (
                in_block(charge, charges, self._span.demand - less, self._span)
                for less in (0, raised)
            )
            if owed := (now - was) * months:
                label = f"{charge.block_label}, earlier months of the contract year"
                self._keep(self._parts[-1], charge, label, charge, owed)


def _ordinary_delivery(charges: Sequence[Charge]) -> set[str]:
    return {c.basis for c in charges if c.group == "delivery" and c.basis in ORDINARY}


def _line(item: Item, charge: Charge, quantity: Fraction, amount: Decimal) -> BillLine:
    return BillLine(
        code=item.code,
        label=item.label,
        group=charge.group,
        season=item.season or None,
        quantity=for_display(quantity * item.scale),
        quantity_unit=gas_in(item.unit) or _QUANTITY_UNITS[item.unit],
        rate=padded(item.rate, item.unit),
        unit=item.unit,
        amount=amount,
        order=charge.order,
    )


def _late_payment(area: Area, request: BillRequest) -> list[BillLine]:
    if not request.overdue:
        return []
    if area.late_percent is None:
        raise BillError("overdue", f"{area.name} has no late payment charge.")
    charge = Fraction(request.overdue) * Fraction(area.late_percent) / 100
    line = BillLine(
        code="late_payment",
        label="Late payment charge",
        group="service",
        quantity=request.overdue,
        quantity_unit="$",
        rate=area.late_percent,
        unit="%",
        amount=to_places(max(charge, Fraction(area.late_minimum or 0)), 2),
    )
    return [line]


def _nomination(request: BillRequest) -> Decimal | None:
    """An average day's volume × (1 + unaccounted-for gas) × (1 + fuel ratio)."""
    if request.unaccounted is None and request.fuel is None:
        return None
    lost, fuel = (1 + Fraction(each or 0) / 100 for each in (request.unaccounted, request.fuel))
    return for_display(Fraction(request.volume) / request.days * lost * fuel)
