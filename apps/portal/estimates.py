"""What a month's or a year's gas costs, today or under a filing, in a sentence and line by line."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from apps.filings.models import Revision
from apps.ratemaking.billing.estimate import estimate, spread
from apps.ratemaking.billing.feed import typical_year
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.cases.rebilling import rate_change
from apps.ratemaking.dates import MONTH_NAMES, long_date
from apps.ratemaking.graph.display import dollars, of_gas
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import Tariff, tariff_on


@dataclass(frozen=True, slots=True)
class Pricing:
    """The tariffs to bill one class on: today's, or those before and under a filing."""

    data: AreaData
    rate_class: str
    tariffs: dict[str, Tariff]  # by the heading of its column
    docket: str = ""
    caution: str = ""

    @property
    def charges(self) -> list[Charge]:
        return [c for each in self.tariffs.values() for c in each.of_class(self.rate_class)]

    @property
    def defaults(self) -> dict[str, str]:
        own = (each for each in self.data.classes if each.code == self.rate_class)
        return {key: value for each in own for key, value in each.defaults.items()}


def pricing(data: AreaData, code: str, revision: Revision | None, today: date) -> Pricing:
    if revision is None:
        return Pricing(
            data, code, {"At today’s rates": tariff_on(data.classes, data.orders, today)}
        )
    case = revision.run.case
    change = rate_change(case, revision.run.result)
    tariffs = {"As filed": change.after}
    if change.has_rates(code, "before"):  # or the filing creates the class
        tariffs = {f"Before {long_date(revision.effective)}": change.before} | tariffs
    return Pricing(case.data, code, tariffs, case.filing.docket, change.other_orders_note([code]))


def worked(data: AreaData, rates: Pricing, asked: dict[str, Any], today: date) -> dict[str, Any]:
    code, month, volume = rates.rate_class, asked["period"], asked["volume"]
    tariffs, profile = list(rates.tariffs.values()), typical_year(data, code)
    if not all(tariff.of_class(code) for tariff in tariffs):
        raise BillError("class", "This class has no rates to compare on those dates.")
    # An option that only one side has would be refused by the other.
    known = set.intersection(
        *({k for c in t.of_class(code) for k in c.conditions} for t in tariffs)
    )
    options = {k: v for k in {*known, *rates.defaults} if (v := asked.get(f"option_{k}"))}
    customer = BillRequest(
        rate_class=code,
        start=today,
        end=today,
        volume=volume,
        options=options | ({"supply": "direct"} if asked["direct"] else {}),
        quantities={"demand": asked["demand"]} if asked.get("demand") else {},
    )
    volumes = {month: volume} if month else spread(volume, profile)
    found = estimate(rates.data, customer, volumes, tariffs)
    shape = "like a typical customer’s" if profile else "evenly"
    when = f"in {MONTH_NAMES[month - 1]}" if month else "over a year"
    return {
        "use": f"{of_gas(volume, data.area.unit, 3)} {when}",
        "amount": dollars(found.total.amounts[len(tariffs) - 1]),
        "comparison": _comparison(rates, found.total.amounts),
        "columns": [*rates.tariffs, *(["Change"] if tariffs[1:] else [])],
        "caution": rates.caution,
        "lines": [
            (line.label, [dollars(a) for a in line.amounts]) for line in (*found.lines, found.total)
        ],
        "notes": [
            *([] if month else [f"The year’s gas is spread over the months {shape}."]),
            *found.notes,
        ],
    }


def _comparison(rates: Pricing, totals: tuple[Decimal, ...]) -> str:
    if not rates.docket:
        return "at today’s rates"
    under = f"at the rates filed in {rates.docket}"
    if not totals[1:]:
        return under
    if not (change := totals[-1]):
        return f"{under}, the same as before"
    return f"{under}, {dollars(abs(change))} {'more' if change > 0 else 'less'} than before"
