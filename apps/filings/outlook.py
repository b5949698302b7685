"""All that putting an order in force, or taking one back, would do. Nothing here writes."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from apps.filings.models import Filing
from apps.filings.models.filing import OPEN
from apps.filings.selectors import area_data, latest_run
from apps.ratemaking.cases.approval import obstacles
from apps.ratemaking.cases.basis import moved_basis
from apps.ratemaking.correcting import corrected
from apps.ratemaking.dates import Month, long_date
from apps.ratemaking.graph.display import listed, sentence_case
from apps.ratemaking.ledgers.claims import taken_over_riders
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.outstanding import all_open_vintages, open_residuals
from apps.ratemaking.ledgers.rescinding import rescinding
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.tariff import Correction, Order
from apps.ratemaking.tariff.fold import tariff_on
from apps.ratemaking.tariff.overlap import RateMove, built_on, cut_short, rate_moves, with_order
from apps.tariffs.models import Area
from apps.tariffs.selectors import tariff_data


@dataclass(frozen=True, slots=True)
class Affected:
    docket: str
    url: str
    how: str


@dataclass
class Outlook:
    area: Area
    docket: str
    before: AreaData
    order: Order | None  # as it would stand
    effects: Effects | None = None

    @cached_property
    def after(self) -> AreaData:
        data = with_order(
            self.effects.after if self.effects else self.before, self.docket, self.order
        )
        if (was := self.before.order(self.docket)) and was.approved:
            past = record_from(
                was,
                Correction,
                on=was.decided_on,
                reason="",
                rescinds=not self.order,
                billed_through=None,
                was_billed=False,
                billed_until=None,
            )
            data = replace(data, corrections=(*data.corrections, past))
        return data

    @cached_property
    def moves(self) -> list[RateMove]:
        return rate_moves(self.before, self.after, self.docket)

    @property
    def cautions(self) -> list[str]:
        if not (order := self.order):
            return []
        settled = (
            {e.name for e in self.effects.entries if e.kind == "approved"} if self.effects else ()
        )
        settled = {*settled, *taken_over_riders(self.before)}
        closing = (
            f"{self.before.rate_class(c).short_name} closes: it has no rates from "
            f"{long_date(order.effective)}."
            for c in order.closes
        )
        return [
            *closing,
            *([f"These charges end: {listed(order.ends)}."] if order.ends else []),
            *(f"The interim rates of {docket} become final." for docket in order.finalizes),
            *(
                each.describe()
                for each in cut_short(self.before, order)
                if each.name not in settled
            ),
        ]

    @property
    def left_open(self) -> list[str]:
        """What stays in the books for a later filing."""
        month = Month.of((self.order or self.before.versions(self.docket)[-1]).effective)
        found = [*all_open_vintages(self.after, month + -1), *open_residuals(self.after, month)]
        return [sentence_case(f"{each}.") for each in found]

    @cached_property
    def affected(self) -> list[Affected]:
        """The filings and orders that were built on the rates or the books as they are now."""
        found = {}
        for filing in (
            self.area.filings.exclude(docket=self.docket)
            .exclude(status="withdrawn")
            .filter(scenario_of=None)
        ):
            if how := self._effect_on(filing):
                found[filing.docket] = Affected(filing.docket, filing.staff_url, how)
        later = built_on(self.before, self.order) if self.order else []
        for order in self.area.orders.filter(sealed=True).exclude(docket__in=[self.docket, *found]):
            record = self.before.order(order.docket)
            if record in later:
                found[order.docket] = Affected(
                    order.docket,
                    order.staff_url,
                    "Its rates follow those that change, and may need correcting.",
                )
            elif record and not self.order and self.docket in record.finalizes:
                found[order.docket] = Affected(
                    order.docket, order.staff_url, f"It made {self.docket} final."
                )
        return list(found.values())

    def _effect_on(self, filing: Filing) -> str:
        first = min((each.on for each in self.moves), default=date.max)
        if filing.status in OPEN:
            is_moved = self.effects or filing.effective >= first
            return (
                "It is a draft. If its inputs change, it is recomputed and reviewed again."
                if is_moved
                else ""
            )
        is_made_final = self.order and filing.docket in self.order.finalizes
        if is_made_final or (run := latest_run(filing)) is None:
            return ""
        known = set(obstacles(run.case, run.result, self.before))
        reason = next(
            (each for each in obstacles(run.case, run.result, self.after) if each not in known), ""
        )
        if filing.status == "filed":
            return reason and f"It could no longer be approved as filed. {reason}"
        if not self.order and any(each.order == self.docket for each in run.case.data.recoveries):
            reason = reason or f"It counted on a rider of {self.docket}."
        return reason and f"It is approved, and may need correcting. {reason}"


def of_order(area: Area, docket: str, order: Order | None) -> Outlook:
    """Of putting an order in force or correcting one; with no order, of rescinding the docket's."""
    data = area_data(area, area.filings.none())
    if order is None:
        return Outlook(area, docket, data, None, rescinding(data, docket))
    filing = area.filings.filter(docket=docket, status="approved").first()
    if filing and (run := latest_run(filing)):
        return Outlook(area, docket, data, *corrected(run.case, run.result, data, order))
    return Outlook(area, docket, data, order)


def outdated_by(filing: Filing) -> str:
    """Why an approved filing's rates need working again, unless an order has replaced them."""
    if (
        filing.status != "approved"
        or (run := latest_run(filing)) is None
        or not run.case.filing.charge_rules
    ):
        return ""
    data = tariff_data(filing.area)
    own = {c.identity for c in run.result.charges if c.origin == "computed" and c.group != "rider"}
    in_force = tariff_on(data.classes, data.orders, filing.effective).charges
    if not any(each.identity in own and each.order == filing.docket for each in in_force):
        return ""
    return moved_basis(run.case, run.result, data)
