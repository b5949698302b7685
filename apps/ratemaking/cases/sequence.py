"""Checks of a filing among the others: those before it, those after it, and what it inherited."""

from collections.abc import Iterator
from decimal import Decimal

from apps.ratemaking.dates import ONE_DAY, long_date
from apps.ratemaking.graph.figures import total
from apps.ratemaking.methods import methods_of
from apps.ratemaking.methods.protocol import Worksheet, Yearly
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Order
from apps.ratemaking.tariff.determinants import revenue_quantity
from apps.ratemaking.tariff.overlap import CutShort, built_on, cut_short, months_from
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings


def yearly_inputs(data: AreaData, filing: Filing) -> Iterator[Yearly]:
    if filing.determinants:
        yield Yearly(
            filing.ref().at("determinants"), "The set of billing determinants", filing.determinants
        )
    for method in methods_of(filing):
        yield from method.yearly(data)


def unconfirmed(data: AreaData, filing: Filing) -> list[Yearly]:
    """What is still as the last filing had it."""
    inputs = yearly_inputs(data, filing) if filing.carried else ()
    return [each for each in inputs if filing.carried.get(each.key) == each.value]


def check_sequence(w: Workings, order: Order, sheet: Worksheet) -> None:
    filing = w.filing
    for docket in filing.pending:
        message = (
            f"{docket} takes effect earlier and has not been decided, so this filing is not worked "
            "from its rates. Record its outcome first."
        )
        # The gas accounts would be rolled at prices that are about to be replaced.
        (w.error if filing.kind == "gas_supply" else w.warn)(
            "pending-filing", message, filing.ref().at("effective")
        )
    for later in built_on(w.data, order):
        message = (
            f"{later.docket} set rates from {long_date(later.effective)} that were worked from "
            "those which this filing changes. Once this is approved, draft its correction."
        )
        w.warn("later-order", message, later.ref)
    settled = {each.name for each in sheet.settlements if each.kind == "approved"}
    for rider in (each for each in cut_short(w.data, order) if each.name not in settled):
        own = (
            w.computed_by.get(c, c.ref)
            for c in order.charges
            if c.identity == rider.charges[0].identity
        )
        ref = next(own, filing.ref().at("ends" if filing.ends else "closes"))
        w.warn("rider-cut-short", rider.describe(_unbilled(w, sheet, rider)), ref)
    for waiting in filing.waiting:
        w.warn("waiting", waiting.why_it_waits, filing.ref("riders", waiting.code).at("vintages"))
    for each in unconfirmed(w.data, filing):
        message = f"{each.label} is still the last filing’s: {each.value}. Change it or confirm it."
        w.warn("carried-over", message, each.ref)


def _unbilled(w: Workings, sheet: Worksheet, rider: CutShort) -> Decimal | None:
    """The rest of a rider's term at the filing's determinants, for one with no amount on record."""
    usages, last = sheet.usages.get(w.filing.determinants), rider.charges[0].until
    if not usages or not last:
        return None
    scratch = Workings(w.data)
    prices = Prices(scratch)
    yearly = total(prices[c].amount(w, revenue_quantity(scratch, c, usages)) for c in rider.charges)
    return yearly.number * months_from(rider.stops, last + ONE_DAY) / 12
