"""A bill's lines as functions of its volume, so that millions of bills can be priced at once.

Between block limits every line is straight. So the biller itself is asked for one bill at each
limit, and nothing here knows any rule of billing. A period that is split between seasons is each
season's curve, weighted by its days.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from apps.ratemaking.billing.bill import exact_lines
from apps.ratemaking.billing.blocks import Span
from apps.ratemaking.billing.items import Adjustment, Item
from apps.ratemaking.billing.periods import Calendar, lenders
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.tariff.fold import Tariff


@dataclass(frozen=True, slots=True)
class Curve:
    """Dollars = fixed + the sum of weight × (volume, cut off at ± limit). None is no limit."""

    fixed: Fraction
    terms: tuple[tuple[Fraction, Fraction | None], ...]  # weight, limit


@dataclass(frozen=True, slots=True)
class Curves:
    lines: dict[Item, tuple[Curve, ...]]  # for each of the period's seasons, as if it were all
    refusal: str = ""  # why a volume larger than `reach`, of either sign, cannot be billed
    reach: Fraction = Fraction(-1)
    adjustments: tuple[Adjustment, ...] = ()


def curves_of(data: AreaData, request: BillRequest, tariff: Tariff) -> Curves:
    """For any volume, and any days in the same seasons. It must have no contract quantities."""
    volumes = [Fraction(0), *_limits(request, tariff)]
    volumes.append(volumes[-1] + 1)
    bills, refusal, adjustments = [], "", list[Adjustment]()
    for volume in volumes:
        try:
            bill, adjustments = exact_lines(
                data, replace(request, volume=volume), lambda day: tariff
            )
            bills.append(bill)
        except BillError as error:
            refusal = str(error)
            break
    volumes = volumes[: len(bills)]
    days = Calendar(tariff, request.rate_class).days(request.start, request.days)

    def curve(item: Item, seasons: tuple[str, ...]) -> Curve:
        amounts = (bill.get(item, {}).get(seasons, Fraction(0)) for bill in bills)
        return _through(volumes, [amount * request.days / days[seasons] for amount in amounts])

    lines = {
        item: tuple(curve(item, seasons) for seasons in days)
        for item in dict.fromkeys(item for bill in bills for item in bill)
    }
    return Curves(lines, refusal, volumes[-1] if volumes else Fraction(-1), tuple(adjustments))


def _limits(request: BillRequest, tariff: Tariff) -> list[Fraction]:
    """Every volume at which a line could bend."""
    own = tariff.of_class(request.rate_class)
    borrowed = lenders(tariff, request.rate_class)
    span = Span.of(request.days)
    limits = {span.limit(charge) for charge in own if charge.basis != "demand"} | {Fraction(0)}
    others = {span.limit(c) for c in tariff.charges if c.up_to and c.rate_class in borrowed}
    limits |= {limit + other for limit in limits for other in others}
    return sorted(limit for limit in limits if limit > 0)


def _through(volumes: list[Fraction], amounts: list[Fraction]) -> Curve:
    points = pairwise(zip(volumes, amounts, strict=True))
    slopes = [(high - low) / (end - start) for (start, low), (end, high) in points]
    weights = [before - after for before, after in pairwise([*slopes, Fraction(0)])]
    terms = zip(weights, [*volumes[1:-1], None], strict=False)
    return Curve(amounts[0], tuple((weight, limit) for weight, limit in terms if weight))
