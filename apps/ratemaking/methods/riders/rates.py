"""Each class's share of a rider's amount, and the rate that recovers it."""

from collections.abc import Mapping
from datetime import date

from apps.ratemaking.dates import Month, long_date
from apps.ratemaking.graph.display import brief, dollars, unit_sign
from apps.ratemaking.graph.figures import ZERO, Value, total
from apps.ratemaking.graph.units import (
    PUBLISHED_PLACES,
    Unit,
    comparable,
)
from apps.ratemaking.methods.protocol import Amount, Worksheet
from apps.ratemaking.methods.riders.amounts import RiderAmounts
from apps.ratemaking.methods.riders.earlier import to_cents
from apps.ratemaking.methods.riders.inputs import ALLOCATORS, Rider
from apps.ratemaking.methods.riders.wording import purpose_of, topic_of
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.accounts import Recovery
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Posting
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.determinants import class_total, months_of, revenue_quantity
from apps.ratemaking.tariff.prices import Price, describe
from apps.ratemaking.workings import Workings

_YIELD = "Yield ($)"


class RiderCalculation:
    """Computes one rider on construction, and adds it to the worksheet."""

    def __init__(self, w: Workings, rider: Rider, sheet: Worksheet, amounts: RiderAmounts) -> None:
        self._w, self._rider, self._sheet = w, rider, sheet
        self._usages = sheet.usages[w.filing.determinants]
        self._key, self._ref = f"rider/{rider.code}", w.filing.ref("riders", rider.code)
        self._unit: Unit = "$/month" if rider.recover_by == "month" else w.gas.rider
        self._starts: date = rider.starts or w.filing.implemented_on
        self._ends = rider.ends(w.filing)

        for charge in sheet.current.charges:
            if (
                charge.code == rider.code
                and charge.rate_class in rider.classes
                and charge.group != "rider"
            ):
                message = (
                    f"{rider.code} is already the code of {describe(w, charge)}. Choose another."
                )
                raise refusal(self._ref, message)

        source = amounts.of(rider)
        self._weights = {} if source.by_class else {c: self._weight(c) for c in rider.classes}
        self._amount, self._amounts = self._share_out(source)
        self._quantities = {code: self._quantity(code) for code in rider.classes}
        self._rates = {c: price for c in rider.classes if (price := self._recover(c))}

        if rider.publish:
            sheet.rates += self._rates.values()
            w.computed_by |= {price.charge: self._ref for price in self._rates.values()}
        if rider.record_in:
            sheet.postings.append(self._posting())
        if rider.is_collected(w.filing):
            sheet.recoveries += self._recoveries()
        sheet.explanations[rider.code] = purpose_of(rider, w.data, self._amount.number)
        self._check()
        self._show(source.origin)

    def _label(self, code: str, what: str) -> str:
        return f"{self._rider.label}: {self._w.class_name(code)}'s {what}"

    def _yearly(self, code: str, quantity: str) -> Value:
        """A class's quantity for the year; `volumes` overrides its volume."""
        w = self._w
        determined = class_total(w, self._usages, code, quantity)
        if quantity != "volume" or code not in self._rider.volumes:
            return determined
        override, ref = self._rider.volumes[code], self._ref.at("volumes")
        if override != determined.number:
            message = (
                f"{self._rider.label} uses {brief(override)} {w.gas.sign} for "
                f"{w.class_name(code)}, which was delivered "
                f"{brief(determined.number)} {w.gas.sign}."
            )
            w.warn("rider-volume", message, ref)
        return w.given(
            f"{self._key}/{code}/volume", override, self._label(code, "volume"), w.gas.unit, ref
        )

    def _weight(self, code: str) -> Value:
        if self._rider.allocate_by != "revenue":
            return self._yearly(code, self._rider.allocate_by)
        w, sheet = self._w, self._sheet
        if proved := w.get(f"revenue/current/{code}"):
            return proved
        if w.filing.charge_rules:
            message = (
                f"{w.class_name(code)} has no rules for its charges, so no revenue to allocate by."
            )
            raise refusal(self._ref.at("classes"), message)
        # With no price cap to say which charges count, revenue is that of the delivery charges.
        revenue = total(
            sheet.prices[charge].amount(w, revenue_quantity(w, charge, self._usages))
            for charge in sheet.current.of_class(code)
            if charge.group == "delivery" and not charge.within
        )
        return w.name(f"revenue/current/{code}", revenue, f"{w.class_name(code)}: current revenue")

    def _share_out(self, source: Amount) -> tuple[Value, dict[str, Value]]:
        """What a class has paid comes off its own share, or off everyone's if it has none."""
        w, rider, paid = self._w, self._rider, source.paid

        def by_class(amounts: Mapping[str, Value]) -> dict[str, Value]:
            return {
                c: w.name(f"{self._key}/{c}/amount", each, self._label(c, "amount"))
                for c, each in amounts.items()
            }

        def whole(amount: Value) -> Value:
            return w.name(f"{self._key}/amount", amount, f"{rider.label}: amount")

        if source.by_class:
            own = source.by_class.items()
            amounts = by_class({c: each - paid[c] if c in paid else each for c, each in own})
            return whole(total(amounts.values())), amounts
        if not paid:
            return (amount := whole(source.value)), by_class(self._allocate(amount))
        shares = self._allocate(
            source.value - total(v for c, v in paid.items() if c not in rider.classes)
        )
        amounts = by_class(
            {c: share - paid[c] if c in paid else share for c, share in shares.items()}
        )
        return whole(source.value - total(paid.values())), amounts

    def _allocate(self, amount: Value) -> dict[str, Value]:
        w, rider = self._w, self._rider
        unit = w.figures[next(iter(self._weights.values())).key].unit
        label = f"{rider.label}: total {rider.allocate_by}"
        whole = self._whole = w.name(
            f"{self._key}/allocator", total(self._weights.values()), label, unit
        )
        if not whole.number:
            message = (
                f"{rider.label} is allocated by {rider.allocate_by}, and its classes have none."
            )
            w.error("no-quantity", message, self._ref.at("allocate_by"))
        return {
            code: amount * weight / whole if whole.number else ZERO
            for code, weight in self._weights.items()
        }

    def _quantity(self, code: str) -> Value:
        """What the class is billed over the rider's life."""
        w, rider = self._w, self._rider
        key, label = f"{self._key}/{code}/quantity", self._label(code, "quantity over its term")
        if code in rider.period_volumes:
            volume, ref = rider.period_volumes[code], self._ref.at("period_volumes")
            return w.name(key, w.given(key, volume, label, w.gas.unit, ref), label, w.gas.unit)
        billed_on = "customer_months" if rider.recover_by == "month" else rider.recover_by
        yearly = self._yearly(code, billed_on)
        months = w.given(
            f"{self._key}/months",
            rider.months,
            f"{rider.label}: term",
            "months",
            self._ref.at("months"),
        )
        unit, usages = w.figures[yearly.key].unit, [u for u in self._usages if u.rate_class == code]
        is_typed = rider.recover_by == "volume" and code in rider.volumes
        if is_typed or not rider.months % 12 or not any(usage.season for usage in usages):
            return w.name(key, yearly * months / 12, label, unit)
        # Part of a year has only what its own months have of each season.
        term, parts = [(Month.of(self._starts) + n).number for n in range(rider.months)], []
        for usage in usages:
            if own := months_of(usage, self._sheet.coming, self._sheet.current):
                parts.append(usage.get(billed_on) * sum(n in own for n in term) / len(own))
        return w.name(key, total(parts), label, unit)

    def _recover(self, code: str) -> Price | None:
        w, rider, quantity = self._w, self._rider, self._quantities[code]
        if not quantity.number:
            message = (
                f"{rider.label} is recovered by {rider.recover_by}, and {w.class_name(code)} has "
                "no such quantity."
            )
            w.error("no-quantity", message, self._ref.at("recover_by"))
            return None
        unrounded = w.name(
            f"{self._key}/{code}/unrounded",
            w.gas.from_dollars(self._amounts[code], self._unit) / quantity,
            self._label(code, "unrounded rate"),
            self._unit,
        )
        places = PUBLISHED_PLACES[self._unit] if rider.decimals is None else rider.decimals
        stated = self._stated(code, unrounded.round(places))
        rate = w.name(
            f"{self._key}/{code}/rate",
            stated or unrounded.round(places),
            self._label(code, "rate"),
            self._unit,
        )
        charge = Charge(
            order=w.filing.docket,
            rate_class=code,
            code=rider.code,
            label=rider.label,
            group="rider",
            basis=rider.recover_by,
            rate=rate.number,
            unit=self._unit,
            start=None if self._starts == w.filing.effective else self._starts,
            until=self._ends,
            origin="computed",
        )
        return Price(charge, rate, unrounded=None if rider.round_first or stated else unrounded)

    def _stated(self, code: str, computed: Value) -> Value | None:
        """A rate that the filing states for the rider is the one that is billed."""
        w, effective = self._w, self._w.filing.effective
        rows = (
            c
            for c in w.filing.charges
            if c.identity == (code, self._rider.code, "") and (c.start or effective) <= self._starts
        )
        charge = max(rows, key=lambda each: each.start or effective, default=None)
        if not (
            charge
            and comparable(charge.unit, self._unit)
            and (rate := self._sheet.prices[charge].rate)
        ):
            return None
        rate = w.gas.converted(rate, charge.unit, self._unit)
        if rate.number != computed.number:
            miss = w.gas.in_dollars(rate * self._quantities[code], self._unit) - self._amounts[code]
            message = (
                f"{describe(w, charge)} is stated at a rate that collects "
                f"{dollars(abs(miss.number))} {'more' if miss.number > 0 else 'less'} than its "
                "amount. That stays as a residual, unless it is entered as disallowed."
            )
            w.warn("off-target", message, charge.ref.at("rate"))
        return rate

    def _posting(self) -> Posting:
        account = self._w.data.account(self._rider.record_in)
        signed = self._amount if account.positive == "debit" else -self._amount
        label = f"{self._rider.label}: recorded in the {account.name}"
        recorded = self._w.name(f"{self._key}/recorded", signed.round(2), label)
        return Posting(
            account=account.code,
            amount=recorded.number,
            figure=recorded.key,
            memo=self._rider.label,
        )

    def _recoveries(self) -> list[Recovery]:
        filing, rider = self._w.filing, self._rider
        cents = to_cents(
            {code: each.number for code, each in self._amounts.items()}, self._amount.number
        )
        return [
            Recovery(order=filing.docket, rider=rider.code, rate_class=code, amount=amount)
            for code, amount in cents.items()
        ]

    @property
    def _billed(self) -> bool:
        return self._rider.is_billed(self._w.filing)

    def _check(self) -> None:
        w, rider = self._w, self._rider
        for code in (
            each
            for each in rider.classes
            if each in w.filing.closes or each in self._sheet.current.closed
        ):
            message = f"{w.class_name(code)} is closed, so {rider.label} cannot be billed to it."
            w.error("class-closed", message, self._ref.at("classes"))
        if self._billed and rider.record_in:
            message = (
                f"{rider.label} will be billed and is also recorded in the "
                f"{w.data.account(rider.record_in).name}, from which it would be recovered again. "
                "Stop publishing it, or stop recording it."
            )
            w.error("recovered-twice", message, self._ref.at("record_in"))
        starts = max(self._starts, w.filing.implemented_on)
        if (through := rider.interest_through) and through > Month.of(starts):
            message = (
                f"{rider.label} takes interest to the end of {through.name}, but the balance "
                f"leaves its account when the rider starts, on {long_date(starts)}."
            )
            w.error("interest-through", message, self._ref.at("interest_through"))
        estimated = any(code not in rider.period_volumes for code in rider.classes)
        if rider.recover_by == "volume" and rider.months % 12 and estimated:
            message = (
                f"{rider.label} takes {rider.months}/12 of a year's volume, but gas use is "
                "seasonal. Give each class's volume for the rider's own months."
            )
            w.warn("seasonal-volume", message, self._ref.at("period_volumes"))

    def _yields(self) -> tuple[dict[str, Value], Value | None]:
        """A small rate, once rounded, can collect a good deal more or less than its amount."""
        if not (self._billed and self._rates):
            return {}, None
        w = self._w
        yields = {
            code: w.name(f"{self._key}/{code}/yield", amount, self._label(code, "yield"))
            for code, price in self._rates.items()
            if (amount := price.amount(w, self._quantities[code]))
        }
        label = f"{self._rider.label}: yield"
        return yields, w.name(f"{self._key}/yield", total(yields.values()), label)

    def _show(self, origin: str) -> None:
        w, rider = self._w, self._rider
        allocator = []
        if self._weights and rider.allocate_by:
            unit = {"customers": "", "revenue": " ($)"}.get(rider.allocate_by, f" ({w.gas.sign})")
            allocator = [ALLOCATORS[rider.allocate_by] + unit]
        yields, yielded = self._yields()
        rows = [
            row(
                w.class_name(code),
                *([self._weights[code]] if allocator else []),
                self._amounts[code],
                self._quantities[code],
                self._rates[code].rate if code in self._rates else None,
                yields.get(code),
            )
            for code in rider.classes
        ]
        over = (
            "customer-months"
            if rider.recover_by == "month"
            else f"{rider.recover_by} ({w.gas.sign})"
        )
        whole = [self._whole] if allocator else []
        term = f"The rider runs from {long_date(self._starts)} to {long_date(self._ends)}"
        if not rider.publish:
            term = "The rates are for illustration, and are not in the rate schedules"
        elif not self._billed:
            term += ", so it lapses before implementation and is never billed"
        notes = [f"An amount in parentheses is a refund. {term}."]
        if yields:
            notes.append("The yield is what the rate, as it is published, is expected to collect.")
        if rider.record_in:
            notes.append(
                f"Approval records the amount in the {w.data.account(rider.record_in).name}."
            )
        w.show(
            "riders",
            rider.label,
            (
                *("Class", *allocator, "Amount ($)"),
                f"Recovered over {over}",
                f"Rate ({unit_sign(self._unit)})",
                _YIELD,
            ),
            [*rows, row("Total", *whole, self._amount, "", "", yielded, style="total", of=rows)],
            notes,
            remarks=[f"The amount is {origin}."],
            topic=topic_of(rider),
            optional=[_YIELD],
            summed=[*allocator, "Amount ($)", _YIELD],
        )
