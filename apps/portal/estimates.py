"""What a month's or a year's gas costs, in a sentence and line by line."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from apps.documents.pages.corrections import Told, corrections_of
from apps.portal.pricing import Pricing
from apps.ratemaking.billing.estimate import (
    Estimate,
    Rates,
    as_billed,
    estimate,
    held_fixed,
    months_in_service,
    side_by_side,
    spread,
)
from apps.ratemaking.billing.feed import typical_year
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.dates import ONE_DAY, Month, long_date
from apps.ratemaking.graph.display import dollars, listed, of_gas
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.tariff.fold import billed_on, statuses


@dataclass(frozen=True, slots=True)
class Baseline:
    """The same gas at other rates."""

    heading: str
    words: str  # follows "more than"
    found: Estimate


def worked(approved: AreaData, rates: Pricing, asked: dict[str, Any]) -> dict[str, Any]:
    """The page's context for a valid form. Raises `BillError`."""
    return _Answer(approved, rates, asked).context()


class _Answer:
    def __init__(self, approved: AreaData, rates: Pricing, asked: dict[str, Any]) -> None:
        self._approved, self._rates, self._data = approved, rates, rates.data
        self._filing, self._months = rates.filing, rates.months(asked["period"])
        options = {
            k.removeprefix("option_"): v for k, v in asked.items() if k.startswith("option_")
        }
        options |= {"supply": "direct"} if asked["direct"] else {}
        self._volume = asked["volume"]
        self._customer = BillRequest(
            rate_class=rates.rate_class,
            start=rates.today,
            end=rates.today,
            volume=self._volume,
            options={key: value for key, value in options.items() if value},
            quantities={"demand": asked["demand"]} if asked.get("demand") else {},
        )
        if all(each.code != rates.rate_class for each in self._data.classes):
            raise BillError("class", "This class has no approved rates. Choose its filing below.")
        self._volumes, self._spread = self._by_month()
        self._bill = estimate(self._data, self._customer, self._volumes, as_billed(self._data))

    def context(self) -> dict[str, Any]:
        baselines = self._baselines()
        shown = baselines[-1:]
        heading = "As filed" if self._filing and not self._filing.is_approved else "As approved"
        lines = side_by_side([*(each.found for each in shown), self._bill])
        first, last = self._months[0], self._months[-1]
        when = f"in {first.name}" if first == last else f"from {first.name} to {last.name}"
        return {
            "use": f"{of_gas(self._volume, self._data.area.unit, 3)} {when}",
            "is_past": bool(self._filing and self._filing.is_past),
            "amount": dollars(self._bill.total),
            "basis": self._basis(),
            "comparison": self._comparison(baselines),
            "columns": [shown[0].heading, heading, "Change"] if shown else [heading],
            "caution": self._caution(shown[0]) if shown else "",
            "assumptions": self._bill.assumptions,
            "corrections": list(self._corrections(baselines)),
            "lines": [(line.label, [dollars(a) for a in line.amounts]) for line in lines],
            "notes": [*self._spread, *self._bill.notes, *self._interim()],
        }

    def _by_month(self) -> tuple[dict[Month, Decimal], list[str]]:
        """Each month's gas, and for a year the sentence that says how it was spread."""
        months, volume = self._months, self._volume
        if not months[1:]:
            return {months[0]: volume}, []
        profile = typical_year(self._approved, self._rates.rate_class)
        if len(profile) == 12 and any(each.volume for each in profile):
            volumes, how = spread(volume, months, profile), "the months like a typical customer’s"
        else:
            served = months_in_service(self._data, self._customer, months, as_billed(self._data))
            volumes = dict.fromkeys(months, Decimal(0)) | spread(volume, served or months, ())
            how = "the months evenly" if served == months else "the months of the season evenly"
        return volumes, [f"The year’s gas is spread over {how}."]

    def _at(self, rates: Rates) -> Estimate | None:
        """None if those rates cannot bill this customer, as for a class that is new."""
        try:
            return estimate(self._data, self._customer, self._volumes, rates)
        except BillError:
            return None

    def _baselines(self) -> list[Baseline]:
        """Today's rates while the bill's are still to come, then those that a filing replaces."""
        filing, today, data = self._filing, self._rates.today, self._data
        now = None
        if not filing:
            now = self._at(held_fixed(billed_on(data.classes, data.orders, today)))
        elif not filing.is_past and (not filing.is_approved or today < filing.first_billed):
            now = self._at(filing.on(today))
        todays = [Baseline("At today’s rates", "at today’s rates", now)] if now else []
        if not filing:
            return [each for each in todays if each.found.total != self._bill.total]
        before = self._at(filing.before())
        if not before or (now and now.total == before.total):
            return todays
        if filing.is_past:
            return [Baseline("As billed", "at the rates that were billed", before)]
        day = long_date(filing.first_billed - ONE_DAY)
        return [
            *todays,
            Baseline(f"Before {long_date(filing.first_billed)}", f"at the rates of {day}", before),
        ]

    def _basis(self) -> str:
        if not (filing := self._filing):
            return "at the approved rates"
        return f"with {filing.order.docket} as {'approved' if filing.is_approved else 'filed'}"

    def _comparison(self, baselines: list[Baseline]) -> str:
        def against(baseline: Baseline) -> str:
            if not (change := self._bill.total - baseline.found.total):
                return f"the same as {baseline.words}"
            return (
                f"{dollars(abs(change))} {'more' if change > 0 else 'less'} than {baseline.words}"
            )

        return f"That is {', and '.join(map(against, baselines))}." if baselines else ""

    def _caution(self, baseline: Baseline) -> str:
        """What to tell the reader if part of the change is not the filing's doing."""
        if not (filing := self._filing):
            return ""
        if filing.is_past:
            return "This is an illustration. The filing changes none of that year’s bills."
        without = self._at(filing.without())
        if not without or without.total == baseline.found.total:
            return ""
        others = sorted(without.dockets - baseline.found.dockets)
        cause = f"rates set by {listed(others)}" if others else "charges that start or end"
        return (
            f"Not all of the change comes from {filing.order.docket}: it includes {cause}. "
            f"Without this filing, the bill would be {dollars(without.total)}."
        )

    def _interim(self) -> Iterator[str]:
        status = statuses(self._approved.orders)
        if dockets := sorted(d for d in self._bill.dockets if status.get(d) == "interim"):
            yield f"The rates of {listed(dockets)} are interim, so a later order may change them."

    def _corrections(self, baselines: list[Baseline]) -> Iterator[Told]:
        """Of the orders in these bills, and of any that the class lost in the year before them."""
        used = {self._rates.docket, *self._bill.dockets}.union(
            *(b.found.dockets for b in baselines)
        )
        since = (self._months[0] + -12).first_day
        for told in corrections_of(self._approved):
            each = told.correction
            is_lost = (
                each.rescinds
                and each.on >= since
                and each.effective <= self._months[-1].last_day
                and self._rates.rate_class in each.was.class_codes
            )
            if each.docket in used or is_lost:
                yield told
