"""A class that opens with another's customers: what they have paid, and will go on paying."""

from collections.abc import Iterator
from dataclasses import replace

from apps.ratemaking.graph.display import brief, listed
from apps.ratemaking.graph.figures import total
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.billed import as_billed_on, has_delivery
from apps.ratemaking.tariff.prices import Price
from apps.ratemaking.workings import Workings


def carry_over_charges(w: Workings, sheet: Worksheet) -> None:
    """Give each new class the gas, the fees and the like that the filing does not state for it."""
    ref = w.filing.ref().at("billed_as")
    for new, old in w.filing.billed_as.items():
        if not has_delivery(sheet.coming, new) or has_delivery(sheet.current, new):
            continue
        prices = list(_lacking(w, sheet, new, old))
        sheet.rates += prices
        w.computed_by |= {price.charge: ref for price in prices}
        if prices:
            labels = listed(dict.fromkeys(price.charge.label for price in prices))
            message = f"{w.class_name(new)} takes these charges of {w.class_name(old)}: {labels}."
            w.note("billed-as", message, ref)


def _lacking(w: Workings, sheet: Worksheet, new: str, old: str) -> Iterator[Price]:
    """A rider with a term collects its own class's amount, so it stays with that class."""
    own = sheet.coming.of_class(new)
    for charge in sheet.coming.of_class(old) or sheet.current.of_class(old):
        row: Charge = replace(
            charge,
            order=w.filing.docket,
            rate_class=new,
            origin="computed",
            start=None,
            cites=charge.cites or charge.order,
        )
        is_stated = any(each.code == charge.code for each in own)
        if not (
            charge.group == "delivery" or charge.until or is_stated or row.is_among(w.filing.ends)
        ):
            yield replace(sheet.prices[charge], charge=row)


def check_billed_as(w: Workings, sheet: Worksheet) -> None:
    """Without `billed_as`, a class with customers and no rates yet would seem to pay nothing."""
    filing, ref = w.filing, w.filing.ref().at("billed_as")
    # An earlier order may have opened a class, and not have reached the bills yet.
    is_late = filing.implemented_on > filing.effective
    billed = as_billed_on(w.data, filing.effective) if is_late else sheet.current
    for new, old in filing.billed_as.items():
        name, fault = w.class_name(new), ""
        if has_delivery(sheet.current, new) and has_delivery(billed, new):
            fault = f"{name} has rates of its own on {sheet.current.on}"
        elif not has_delivery(sheet.coming, new):
            fault = f"the filing gives {name} no delivery rates"
        elif old != new and not has_delivery(sheet.current, old):
            fault = f"{w.class_name(old)} has no rates on {sheet.current.on}"
        if fault:
            w.error("billed-as", f"{name} cannot be billed as {w.class_name(old)}: {fault}.", ref)
    usages = sheet.usages.get(filing.determinants, ()) if sheet.current.charges else ()
    trued_up = {code for r in filing.riders if r.source == "foregone_revenue" for code in r.classes}
    for code in dict.fromkeys(usage.rate_class for usage in usages):
        customers = total(u.get("customer_months") for u in usages if u.rate_class == code) / 12
        opens = has_delivery(sheet.coming, code) and not has_delivery(sheet.current, code)
        is_unbilled = code in trued_up - {*w.data.billed_as} and not has_delivery(billed, code)
        is_unbilled &= has_delivery(sheet.coming, code)
        if customers.number and (opens or is_unbilled) and code not in filing.billed_as:
            message = (
                f"{w.class_name(code)} has {brief(customers.number)} customers and no current "
                "rates. Say which class they have been billed as (billed_as), or name the class "
                "itself if they are new."
            )
            moves_money = filing.kind == "cost_of_service" or code in trued_up
            (w.error if moves_money else w.warn)("billed-as", message, ref)
