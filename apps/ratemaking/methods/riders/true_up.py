"""A rider for foregone revenue: each class's month of a late implementation, made up once."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from apps.ratemaking.dates import long_date
from apps.ratemaking.design.delay import (
    Delay,
    Period,
    Shape,
    Stretch,
    is_on_gas,
    made_up,
    months_late,
    revenue_of,
)
from apps.ratemaking.graph.display import brief, counted, listed
from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.methods.protocol import Amount, Worksheet
from apps.ratemaking.methods.riders.claims import settled
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.riders.wording import topic_of
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.tariff.determinants import Usage, months_of, profile_name, profile_volume
from apps.ratemaking.tariff.prices import describe
from apps.ratemaking.tariff.unpriced import check_priced
from apps.ratemaking.workings import Workings

_AMOUNTS = "At the final rates", "At the rates billed", "Made up before", "Foregone"


class _Subtraction(NamedTuple):
    due: Value
    billed: Value
    earlier: Value | None
    foregone: Value


class TrueUp:
    """Works out one rider on construction. `claims` are by class and period, before rounding."""

    def __init__(
        self, w: Workings, sheet: Worksheet, rider: Rider, since: Mapping[str, date]
    ) -> None:
        """`since` has the day after those that the filing's earlier riders make up, by class."""
        self._w, self._sheet, self._rider = w, sheet, rider
        self._ref = w.filing.ref("riders", rider.code)
        self._months = _months_foregone(w, rider)
        self._earlier = [each for each in w.data.claims if each.source == rider.source]
        self._rows: list[Row] = []
        self._flat: list[str] = []
        self.claims: list[Claim] = []
        delay = Delay(w.data, w.filing, sheet.order_so_far(w), self._months, since)
        self.last = delay.last
        by_class = {code: self._of_class(code, delay.stretches(code)) for code in rider.classes}
        origin = "what the final rates would have billed each class, less what its bills used"
        if any(each.after for each in self.claims):
            origin += " and what earlier orders made up"
        if rider.shape:
            origin += f", with gas used as in {profile_name(w, rider.shape)}"
        self.amount = Amount(total(by_class.values()), origin, by_class)
        self._show()
        self._warn_if_flat()
        if twice := [w.class_name(code) for code in rider.classes if code in since]:
            message = (
                f"Another rider of this filing makes up for {listed(twice)}, so {rider.label} "
                "takes only the months that it leaves."
            )
            w.warn("approved-before", message, self._ref.at("classes"))

    def _of_class(self, code: str, stretches: Sequence[Stretch]) -> Value:
        w = self._w
        usages = [u for u in self._sheet.usages[w.filing.determinants] if u.rate_class == code]
        rows = (
            m for m in w.data.profiles if (m.profile, m.rate_class) == (self._rider.shape, code)
        )
        shape = {each.month: profile_volume(w, each) for each in rows} or None
        amounts, on_gas = [], []
        for number, stretch in enumerate(stretches, 1):
            self._check_priced(stretch, usages)
            self.claims += self._claims(code, stretch, usages, shape)
            parts = self._subtract(code, number, stretch, usages, shape)
            amounts.append(parts.foregone)
            days = f"{long_date(stretch.first)} to {long_date(stretch.last)}"
            self._rows.append(row(w.class_name(code), days, *parts))
            lines = (*stretch.due.lines, *stretch.billed.lines)
            if parts.due.number != parts.billed.number and any(is_on_gas(c) for c, _ in lines):
                on_gas.append(stretch)
        if shape is None and _is_part_of_a_season(on_gas, usages):
            self._flat.append(code)
        return total(amounts)

    def _revenues(
        self, stretch: Stretch, usages: Sequence[Usage], shape: Shape | None
    ) -> list[Value]:
        return [
            revenue_of(self._w, self._sheet.prices, stretch, side, usages, shape)
            for side in (stretch.due, stretch.billed)
        ]

    def _subtract(
        self, code: str, number: int, stretch: Stretch, usages: Sequence[Usage], shape: Shape | None
    ) -> _Subtraction:
        w = self._w
        what = f"{w.class_name(code)} from {long_date(stretch.first)}"

        def name(part: str, value: Value, label: str) -> Value:
            key = f"rider/{self._rider.code}/{code}/foregone/{number}{part}"
            return w.name(key, value, f"{self._rider.label}: {what}, {label}")

        due, billed = self._revenues(stretch, usages, shape)
        due, billed = name("/due", due, "at the final rates"), name("/billed", billed, "as billed")
        whole = Period(stretch.first, stretch.last, Decimal(0))
        parts = [
            self._settled(claim) if days == length else self._settled(claim) * days / length
            for claim, days, length in made_up(self._earlier, code, whole)
        ]
        earlier = name("/earlier", total(parts), "made up before") if parts else None
        left = due - billed - earlier if earlier else due - billed
        return _Subtraction(due, billed, earlier, name("", left, "foregone"))

    def _settled(self, claim: Claim) -> Value:
        assert claim.first
        key = f"claim/{claim.name}/{claim.rate_class}/{claim.first}/{self._earlier.index(claim)}"
        label = f"{claim.label} ({claim.order}): {self._w.class_name(claim.rate_class)}"
        return settled(self._w, claim, key, f"{label} from {long_date(claim.first)}")

    def _claims(
        self, code: str, stretch: Stretch, usages: Sequence[Usage], shape: Shape | None
    ) -> Iterator[Claim]:
        for period in stretch.periods:
            due, billed = self._revenues(replace(stretch, periods=[period]), usages, shape)
            earlier = list(made_up(self._earlier, code, period))
            before = sum(self._settled(c).number * days / length for c, days, length in earlier)
            if earlier or due.number != billed.number:
                yield Claim(
                    order=self._w.filing.docket,
                    source="foregone_revenue",
                    rate_class=code,
                    first=period.first,
                    last=period.last,
                    amount=due.number - billed.number - before,
                    total=Decimal(0),
                    after=earlier[-1][0].order if earlier else "",
                )

    def _check_priced(self, stretch: Stretch, usages: Sequence[Usage]) -> None:
        """The determinants are laid out for the new rates, and may not fit those billed."""
        w, billed = self._w, stretch.tariffs[1]
        charges = [each.charge for each in stretch.billed.lines]
        for usage in usages if any(each.block for each in charges) else ():
            if stretch.first.month in months_of(usage, *stretch.tariffs):
                own = replace(usage, season=stretch.billed.season)
                tariff = billed.of_class(usage.rate_class)
                check_priced(w, w.filing.determinants, own, tariff, " at the rates billed")
        limits = {each.identity: (each.up_to, each.up_to_days) for each in charges if each.block}
        for charge, _ in stretch.due.lines:
            limit = charge.up_to, charge.up_to_days
            if limits.get(charge.identity, limit) != limit:
                message = (
                    f"{describe(w, charge)} has another limit than bills used, but one set of "
                    "blocks prices both. Add what the move forgoes as a rider with a stated amount."
                )
                w.warn("unpriced", message, self._ref)
        for charge, _ in (*stretch.due.lines, *stretch.billed.lines):
            if charge.basis == "minimum":
                message = (
                    f"{describe(w, charge)} changes, but it depends on each bill, so the revenue "
                    "that it forgoes is not counted. Add it as a rider with a stated amount."
                )
                w.warn("unpriced", message, self._ref)

    def _warn_if_flat(self) -> None:
        if not self._flat:
            return
        w, rider = self._w, self._rider
        classes = listed(map(w.class_name, self._flat))
        advice = (
            f"The profile {rider.shape} has no months for {'them' if self._flat[1:] else 'it'}."
            if rider.shape
            else "Give the rider a profile as its shape."
        )
        message = (
            f"{rider.label} takes the gas of {classes} as the same in every month, but gas use is "
            f"seasonal. {advice}"
        )
        w.warn("seasonal-volume", message, self._ref.at("shape"))

    def _show(self) -> None:
        w, rider, rows = self._w, self._rider, self._rows
        totals = []
        for at, heading in enumerate(_AMOUNTS, 2):
            values = [w.get(each.cells[at].figure) for each in rows]
            key = f"rider/{rider.code}/foregone/{_Subtraction._fields[at - 2]}"
            label = f"{rider.label}: total {heading.lower()}"
            totals.append(w.name(key, total(values), label) if any(values) else None)
        if rows:
            w.show(
                "riders",
                f"{rider.label}: revenue foregone ($)",
                ("Class", "Days", *_AMOUNTS),
                [*rows, row("Total", "", *totals, style="total", of=rows)],
                ["Only the charges that differ between the two tariffs are priced."],
                optional=[_AMOUNTS[2]],
                topic=topic_of(rider),
                summed=_AMOUNTS,
                across=[Across(_AMOUNTS[3], _AMOUNTS[:1], _AMOUNTS[1:3])],
            )


def _is_part_of_a_season(stretches: Sequence[Stretch], usages: Sequence[Usage]) -> bool:
    """Whether it matters when gas is used: a stretch has more of some months than of others."""
    for stretch in stretches:
        for usage in usages:
            covered = dict.fromkeys(months_of(usage, *stretch.tariffs), Decimal(0))
            for period in (each for each in stretch.periods if each.first.month in covered):
                covered[period.first.month] += period.months
            if len({rounded(each, 6) for each in covered.values()}) > 1:
                return True
    return False


def _months_foregone(w: Workings, rider: Rider) -> Decimal:
    """The delay in implementation, or as much of it as `foregone_months` says."""
    filing, late, typed = w.filing, months_late(w.filing), rider.foregone_months
    key, label = f"rider/{rider.code}/foregone_months", f"{rider.label}: months foregone"
    ref = filing.ref("riders", rider.code).at("foregone_months")
    if typed is None and not late:
        message = (
            f"{rider.label} makes up for a late implementation, so the filing needs an "
            "implementation date after its effective date."
        )
        raise refusal(filing.ref().at("implemented"), message)
    if typed is None or rider.repeats_the_delay(filing):
        w.given(
            key, rounded(late, 6).normalize() + 0, label, "months", filing.ref().at("implemented")
        )
        return late
    w.given(key, typed, label, "months", ref)
    said = (
        f"{rider.label} is for {_months(typed)}, but bills use the new rates from "
        f"{long_date(filing.implemented_on)}, {_months(late)} after their effective date."
    )
    if typed > late:
        w.error("foregone-months", f"{said} Clear its months, or change that date.", ref)
    else:  # a past rate year is usually made up alone, and the next by its own filing
        find = w.note if typed == 12 else w.warn
        find("foregone-months", f"{said} It does not make up the rest.", ref)
    return typed


def _months(number: Decimal) -> str:
    return counted(int(number), "month") if number == int(number) else f"{brief(number)} months"
