"""A filing's current and proposed tariffs: all that re-billing its customers needs."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from apps.ratemaking.cases.case import Case
from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.graph.units import gas_in, needs_energy_content
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import Charge, Order, RateClass
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.fold import Tariff, as_latest, tariff_on
from apps.ratemaking.tariff.going_on import proposed_order
from apps.ratemaking.tariff.proposal import Proposal, last_billed
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class Proved:
    """A charge's revenue in the revenue proof, at current and at published rates."""

    rate_class: str
    code: str
    season: str
    before: Decimal
    after: Decimal


@dataclass(frozen=True, kw_only=True, slots=True)
class RateChange:
    area: Area
    classes: tuple[RateClass, ...]
    before: Tariff
    after: Tariff
    proof: tuple[Proved, ...] = ()
    docket: str = ""

    @property
    def data(self) -> AreaData:
        return AreaData(area=self.area, classes=self.classes)

    @property
    def names(self) -> dict[str, str]:
        return {each.code: each.short_name for each in self.classes}

    def has_rates(self, rate_class: str, side: str) -> bool:
        """False for the current side of a class that the filing creates: it is billed nothing."""
        is_new = not self.before.of_class(rate_class) and bool(self.after.of_class(rate_class))
        return not (side == "before" and is_new)

    def other_orders_note(self, classes: Collection[str]) -> str:
        """What to tell a reader if part of these classes' change is not the filing's doing."""

        def price(charge: Charge) -> tuple[object, ...]:
            limit = charge.up_to, charge.up_to_days, charge.per == "day"
            return charge.identity, charge.rate, charge.unit, limit, charge.priced_as, charge.of

        held = set(map(price, self.before.charges))
        orders = {
            charge.order
            for charge in self.after.charges
            if charge.rate_class in classes
            and charge.basis != "event"
            and price(charge) not in held
        }
        if not self.docket or not (others := sorted(orders - {self.docket})):
            return ""
        return (
            "Not all of the change comes from this filing: it includes rates set from the same "
            f"day by {listed(others)}."
        )

    @property
    def digest(self) -> str:
        """Changes when a bill or the proof would, and not when a label or a docket does."""

        def plain(*values: object) -> str:
            return repr([v.normalize() if isinstance(v, Decimal) else v for v in values])

        area = self.data.area
        parts = [plain(p.rate_class, p.code, p.season, p.before, p.after) for p in self.proof]
        parts += [plain(each.code, sorted(each.defaults.items())) for each in self.classes]
        for side, tariff in enumerate((self.before, self.after)):
            parts += [plain(side, code, each) for code, each in tariff.seasons.items()]
            parts += [
                plain(side, c.path, c.group, c.basis, c.block, c.up_to, c.when, c.unit)
                + plain(c.rate, c.floor, c.ceiling, c.priced_as)
                + "".join(plain(each) for each in (c.per, c.up_to_days, c.of) if each)
                + plain(area.energy_content) * needs_energy_content(area.unit, gas_in(c.unit))
                for c in tariff.charges
                if c.basis != "event"
            ]
        return hashlib.sha256("".join(sorted(parts)).encode()).hexdigest()[:16]


def filed_tariffs(case: Case, result: Result) -> tuple[Tariff, Tariff]:
    """The tariff that customers pay before a computed filing, and the proposed one."""
    w, filing = Workings(case.data), case.filing
    order = as_latest(proposed_order(case.data, filing, result.charges))
    current = tariff_on(case.data.classes, case.data.orders, filing.effective - ONE_DAY)
    return last_billed(case.data, order, current), Proposal(
        order, (*case.data.orders, order), {}
    ).tariff(w, filing.effective)


def _for_billing(tariff: Tariff) -> Tariff:
    """A charge that has ended is kept only where a percentage or a minimum still names it."""
    named = {name for charge in tariff.charges for name in charge.of}
    return replace(tariff, lapsed=tuple(c for c in tariff.lapsed if c.code in named), terms={})


def rate_change(case: Case, result: Result) -> RateChange:
    before, after = map(_for_billing, filed_tariffs(case, result))
    return replace(_with_proof(case.data, before, after, result.figures), docket=case.filing.docket)


def _with_proof(
    data: AreaData, before: Tariff, after: Tariff, figures: Mapping[str, Figure]
) -> RateChange:
    keys = {charge.identity: f"charge/{charge.path}/revenue" for charge in before.charges}
    proof = (
        Proved(*identity, figures[f"{key}/current"].number, figures[f"{key}/published"].number)
        for identity, key in keys.items()
        if f"{key}/published" in figures and before.on < after.on  # or it is of other rates
    )
    return RateChange(
        area=data.area, classes=data.classes, before=before, after=after, proof=tuple(proof)
    )


def check_exhibits(w: Workings, order: Order, current: Tariff, proposed: Tariff) -> None:
    """An exhibit of re-billed customers must be of the rates that the filing now has."""
    current = last_billed(w.data, order, current)
    for attachment in w.filing.attachments:
        if (
            attachment.rates
            and attachment.rates != _with_proof(w.data, current, proposed, w.figures).digest
        ):
            message = (
                f"{attachment.title} was made under other rates or determinants. Re-bill and "
                "attach it again, or remove it."
            )
            w.error("stale-exhibit", message, w.filing.ref("attachments"))
