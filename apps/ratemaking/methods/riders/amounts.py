"""What each rider has to recover: its source's amount, less all that has been settled of it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import cast

from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.graph.display import dollars, listed
from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.ledgers.claims import is_taken_over
from apps.ratemaking.methods.protocol import Amount, Worksheet
from apps.ratemaking.methods.riders.accounts import RiderAccount
from apps.ratemaking.methods.riders.claims import match_claims, settled
from apps.ratemaking.methods.riders.earlier import interim_carriers, residual, take_over, to_cents
from apps.ratemaking.methods.riders.inputs import SOURCE_NEEDS, Rider
from apps.ratemaking.methods.riders.true_up import TrueUp
from apps.ratemaking.methods.riders.wording import topic_of
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.claims import Claim, ClaimSource
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings


class RiderAmounts:
    """The amounts of one filing's riders, asked for in order: one may take from another."""

    def __init__(self, w: Workings, sheet: Worksheet) -> None:
        self._w, self._sheet, riders = w, sheet, w.filing.riders
        codes = dict.fromkeys(rider.account for rider in riders if rider.account)
        self._accounts = {code: RiderAccount(w, code, sheet) for code in codes}
        self.matches = match_claims(w.data, w.filing, w.data.claims)
        # The interim riders that this filing's take the place of, each with the first that does.
        self._heirs: dict[str, Rider] = {}
        for rider in (each for each in riders if each.disposes):
            earlier = self.matches[rider.code].earlier if rider.code in self.matches else ()
            names = [each.name for each in earlier if is_taken_over(w.data, w.filing, each)]
            for name in (*names, *interim_carriers(w.data, w.filing, rider)):
                self._heirs.setdefault(name, rider)
        sheet.replaced += self._heirs
        # What each rider so far has had of its claim, and the next day to make up for each class.
        self._had: dict[str, Value] = {}
        self._made_up_until: dict[str, date] = {}

    def of(self, rider: Rider) -> Amount:
        w, sheet = self._w, self._sheet
        if rider.source == "account":
            return self._accounts[rider.account].amount(rider)
        if rider.source == "foregone_revenue":
            true_up = TrueUp(w, sheet, rider, self._made_up_until)
            amount = self._allowed(rider, true_up.amount)
            self._remember_months(rider, true_up, amount)
            return amount
        if rider.source == "residual":
            amount = self._allowed(rider, residual(w, sheet, rider))
        else:
            amount = self._what_is_left(rider, self._allowed(rider, self._whole(rider)))
        for name in (name for name, heir in self._heirs.items() if heir is rider):
            amount = take_over(w, sheet, rider, amount, name)
        return amount

    def _whole(self, rider: Rider) -> Amount:
        w, ref = self._w, self._w.filing.ref("riders", rider.code)
        if rider.source == "amount":
            given = w.inputs(rider, ref, f"rider/{rider.code}/", f"{rider.label}: ")
            return Amount(given("amount", "stated amount"), "as stated")
        if offered := self._sheet.offered.get(rider.offer):
            return offered
        raise refusal(ref.at("source"), f"{rider.label} needs {SOURCE_NEEDS[rider.source]}.")

    def _allowed(self, rider: Rider, amount: Amount) -> Amount:
        if not rider.disallowed:
            return amount
        w, ref = self._w, self._w.filing.ref("riders", rider.code)
        given = w.inputs(rider, ref, f"rider/{rider.code}/", f"{rider.label}: ")
        whole, refused = amount.value, given("disallowed", "amount disallowed")
        if not whole.number or (
            whole.number * refused.number > 0 and abs(refused.number) > abs(whole.number)
        ):
            message = (
                f"{rider.label} is for {dollars(whole.number)}, so {dollars(refused.number)} "
                "cannot be disallowed."
            )
            raise refusal(ref.at("disallowed"), message)
        by_class = {code: each - each * refused / whole for code, each in amount.by_class.items()}
        origin = f"{amount.origin}, less {dollars(refused.number)} disallowed"
        return Amount(whole - refused, origin, by_class)

    def _what_is_left(self, rider: Rider, whole: Amount) -> Amount:
        """Less what other orders, and this filing's earlier riders, have had of the same claim."""
        w, match, source = self._w, self.matches[rider.code], cast(ClaimSource, rider.source)
        earlier = [each for each in match.earlier if each.name not in self._heirs]
        others = [each.order for each in earlier]
        earlier += (
            c for c in self._sheet.claims if (c.source, c.subject) == (source, match.subject)
        )
        amount = self._less(rider, whole, earlier) if earlier else whole
        if rider.disposes:
            refused = w.get(f"input/rider/{rider.code}/disallowed")
            self._had[rider.code] = total([amount.value, refused])
            cents = rounded(amount.value.number, 2)
            claim = Claim(
                order=w.filing.docket,
                source=source,
                subject=match.subject,
                amount=cents,
                disallowed=rider.disallowed or Decimal(0),
                total=sum((each.amount for each in earlier), cents),
                after=others[-1] if others else "",
            )
            self._sheet.claims.append(self._as_riders(rider, claim))
        return amount

    def _less(self, rider: Rider, whole: Amount, earlier: Sequence[Claim]) -> Amount:
        w, key = self._w, f"rider/{rider.code}"
        claimed = w.name(f"{key}/claimed", whole.value, f"{rider.label}: the whole claim")
        parts = []
        for number, claim in enumerate(earlier, 1):
            label = f"Less {claim.label}, in {claim.order}"
            if claim.order == w.filing.docket:
                value = self._had[claim.rider]
            else:
                value = settled(
                    w, claim, f"{key}/earlier/{number}", f"{claim.label} ({claim.order})"
                )
            parts.append(w.name(f"{key}/earlier/{number}", value, label))
        rest = claimed - total(parts)
        left = w.name(f"{key}/left", rest.round(2), f"{rider.label}: what is left of the claim")
        first, less = row("The whole claim", claimed), [w.line(each) for each in parts]
        w.show(
            "riders",
            f"{rider.label}: what is left to approve ($)",
            ("", "Amount"),
            [first, *less, row("Left to approve", left, style="total", of=[first], less=less)],
            topic=topic_of(rider),
            summed=["Amount"],
        )
        orders = listed(dict.fromkeys(each.order for each in earlier))
        if rider.source != "earnings_sharing" or any(c.order == w.filing.docket for c in earlier):
            message = (
                f"{orders} already has {dollars(total(parts).number)} of the claim that "
                f"{rider.label} is for, so the rider takes the {dollars(left.number)} that is left."
            )
            if rider.source == "amount":
                message += " If it is another amount, give it a claim of its own."
            w.warn("approved-before", message, w.filing.ref("riders", rider.code).at("source"))
        return Amount(left, f"{whole.origin}, less what {orders} has had of it")

    def _as_riders(self, rider: Rider, claim: Claim) -> Claim:
        is_billed = rider.is_collected(self._w.filing)
        account = "" if is_billed else rider.record_in
        return replace(claim, rider=rider.code, label=rider.label, account=account)

    def _remember_months(self, rider: Rider, true_up: TrueUp, allowed: Amount) -> None:
        """In cents that add up to each class's amount. Every month bears part of a disallowance."""
        if not rider.disposes:
            return
        whole, by_class = true_up.amount.value.number, allowed.by_class.items()
        refused = (rider.disallowed or Decimal(0)) / whole if whole else Decimal(0)
        owed = to_cents({code: each.number for code, each in by_class}, allowed.value.number)
        for code in rider.classes:
            after = true_up.last + ONE_DAY
            self._made_up_until[code] = max(after, self._made_up_until.get(code, after))
            months = {c: c.amount * (1 - refused) for c in true_up.claims if c.rate_class == code}
            for claim, cents in to_cents(months, owed[code]).items() if months else ():
                disallowed = rounded(claim.amount * refused, 2)
                claim = replace(claim, amount=cents, disallowed=disallowed, total=cents)
                self._sheet.claims.append(self._as_riders(rider, claim))
