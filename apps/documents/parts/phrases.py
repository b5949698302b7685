"""Rates, blocks and dates in words."""

from datetime import date
from decimal import Decimal

from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import accounting, dollars, listed, padded
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.graph.units import UNITS
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Entry, Result
from apps.ratemaking.tariff.naming import condition_words


def amount(rate: Decimal, unit: str) -> str:
    """$20.50, 13.8914, 4.25%, or (4.3605) for a credit."""
    return accounting(padded(rate, unit), "$" * unit.startswith("$"), "%" * (unit == "%"))


def per(charge: Charge) -> str:
    money, _, each = UNITS[charge.unit].partition("/")
    return each and f"{'¢ ' * (money == '¢')}per {each}"


def rate_in_words(entry: Entry, result: Result) -> str:
    return f"{amount(result[entry.rate], entry.charge.unit)} {per(entry.charge)}".strip()


def charge_in_words(charge: Charge) -> str:
    """Its own rate, its band, or why it has neither."""
    floor, ceiling = (
        None if n is None else amount(n, charge.unit) for n in (charge.floor, charge.ceiling)
    )
    if floor and ceiling:
        return f"Negotiated: {floor} to {ceiling} {per(charge)}"
    if floor or ceiling:
        return f"Negotiated: at {'least' if floor else 'most'} {floor or ceiling} {per(charge)}"
    if charge.rate is not None:
        return f"{amount(charge.rate, charge.unit)} {per(charge)}".strip()
    if charge.priced_as:
        return f"As {charge.priced_as}"
    return charge.note or ("At cost" if charge.group == "service" else "Negotiated")


def qualifiers(entry: Entry, area: Area) -> str:
    """Whom and when a charge is for, where its label does not say."""
    charge, parts = entry.charge, []
    if charge.basis == "demand":
        parts.append("each month, on daily contract demand")
    if charge.is_adjustment:
        lead = "of" if charge.basis == "percent" else "the least that is billed for"
        rest = "the charges that are not percentages" if charge.basis == "percent" else "a month"
        parts.append(f"{lead} {listed(entry.of) or rest}")
    if conditions := [
        condition_words(area, key, value)
        for key, value in charge.conditions.items()
        if (key, value, charge.group) != ("supply", "system", "supply")
    ]:
        parts.append(listed(conditions))
    if entry.starts and charge.until:
        parts.append(f"from {long_date(entry.starts)} to {long_date(charge.until)}")
    elif charge.until:
        parts.append(f"ends {long_date(charge.until)}")
    return "; ".join(parts)


def implementation(area: Area, effective: date, implemented: date) -> str:
    if area.rate_changes == "prorate" and implemented <= effective:
        return f"gas used on or after {long_date(effective)}"
    return f"bills dated {long_date(max(effective, implemented))} or later"


def late_payment(area: Area) -> str:
    if not area.late_percent:
        return ""
    due = (
        f"A bill is due no sooner than {area.late_days} days after it is sent. "
        if area.late_days
        else ""
    )
    least = f", and by at least {dollars(area.late_minimum)} a month" if area.late_minimum else ""
    yearly = rounded(((1 + area.late_percent / 100) ** 12 - 1) * 100, 2)
    rate = f"{area.late_percent}% each month ({yearly}% a year when compounded)"
    return f"{due}An overdue balance grows by {rate}{least}."
