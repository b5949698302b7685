"""What the application and the notice say of riders."""

from collections.abc import Iterator
from decimal import Decimal

from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import dollars, listed
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.methods.riders.inputs import ALLOCATORS, Rider
from apps.ratemaking.methods.wording import Topic, Wording, evidence, topic
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.tariff.naming import classes_named
from apps.ratemaking.tariff.placeholders import literal

_SOURCES = {
    "shared_tax": "customers’ share of a change in tax rates",
    "amount": "an amount that the utility has stated",
    "foregone_revenue": "the difference that the new rates would have made before they were billed",
    "residual": "what an earlier rider left over",
    "earnings_sharing": "customers’ share of the utility’s earnings",
    "z_factor": "the cost that the utility claims for an event (a Z-factor)",
    "incremental_capital": "the amount that the utility claims for capital projects",
}
_FORMS = {"month": "a fixed monthly", "volume": "a volumetric", "demand": "a contract demand"}


def topic_of(rider: Rider) -> str:
    return f"account-{rider.account}" if rider.account else f"rider-{rider.code}"


def _what(rider: Rider, data: AreaData) -> str:
    if not rider.account:
        return _SOURCES[rider.source]
    return (
        f"the {listed(map(str, rider.vintages))} balance of the {data.account(rider.account).name}"
    )


def purpose_of(rider: Rider, data: AreaData, amount: Decimal) -> str:
    """For a customer."""
    ends = long_date(rider.ends(data.filings[0]))
    return f"{'Refunds' if amount < 0 else 'Recovers'} {_what(rider, data)}, until {ends}."


class RiderWording(Wording[tuple[Rider, ...]]):
    section, results = "riders", "rider/[^/]+/amount"

    def _billed(self) -> list[Rider]:
        return [each for each in self.settings if each.is_billed(self.filing)]

    def _terms(self, rider: Rider) -> str:
        """Such as "recover $5 from Rate 1 over 12 months from January 1, 2030"."""
        key, starts = f"rider/{rider.code}/amount", rider.starts or self.filing.implemented_on
        verb, way = ("refund", "to") if self.result[key] < 0 else ("recover", "from")
        classes = literal(classes_named(self.data, rider.classes))
        return (
            f"{verb} [[{key}|size]] {way} {classes} over {rider.months} months from "
            f"{long_date(starts)}"
        )

    def requests(self) -> Iterator[str]:
        for taken in self.result.disposals:
            name = literal(self.data.account(taken.account).name)
            yield (
                f"dispose of the {taken.vintage} balance of the {name}, which is "
                f"[[{taken.key}/balance]] at the end of {taken.month.name}"
            )
            if taken.disallowed_key:
                yield f"write off the [[{taken.disallowed_key}/balance]] of it that is disallowed"
        for rider in self._billed():
            yield f"approve the rate rider “{literal(rider.label)}”, to {self._terms(rider)}"

    def summary(self) -> Iterator[str]:
        for rider in self._billed():
            key = f"rider/{rider.code}/amount"
            yield (
                f"A new rate rider, “{literal(rider.label)}”, is to "
                f"{'refund' if self.result[key] < 0 else 'recover'} [[{key}|size]] for "
                f"{literal(_what(rider, self.data))}."
            )
        for rider in (each for each in self.settings if each.record_in):
            name = literal(self.data.account(rider.record_in).name)
            yield (
                f"[[rider/{rider.code}/amount]] for {literal(_what(rider, self.data))} is to be "
                f"recorded in the {name}. It is not billed now."
            )

    def topics(self) -> Iterator[Topic]:
        by_topic: dict[str, list[Rider]] = {}
        for rider in self.settings:
            by_topic.setdefault(topic_of(rider), []).append(rider)
        for code, riders in by_topic.items():
            first = riders[0]
            heading = self.data.account(first.account).name if first.account else first.label
            if first.account:
                yield evidence(
                    code,
                    heading,
                    "Say what the account records, which decision established it, what gave rise "
                    "to this balance, and whether it has been audited.",
                )
                heading = f"Disposing of the {heading}"
            yield topic(code, heading, *(text for each in riders for text in self._about(each)))
            if first.source == "amount":
                prompt = "Say what the amount is for, and how it was worked out."
                yield evidence(code, f"Support for {heading}", prompt)

    def _about(self, rider: Rider) -> Iterator[str]:
        label, key = literal(rider.label), f"rider/{rider.code}/amount"
        text = f"The amount for “{label}” is [[{key}]]: {literal(_what(rider, self.data))}"
        if through := rider.interest_through:
            has_interest = self.data.account(rider.account).interest
            text += f"{', with interest to' if has_interest else ' at'} the end of {through.name}"
        if rider.source == "foregone_revenue":
            text += f", over [[input/rider/{rider.code}/foregone_months]]"
        shared = "Each class bears its own amount"
        if f"rider/{rider.code}/allocator" in self.result.figures and rider.allocate_by:
            shared = f"It is shared among the classes by {ALLOCATORS[rider.allocate_by].lower()}"
        yield f"{text}. {shared}."
        if rider.is_billed(self.filing):
            yield f"{_FORMS[rider.recover_by].capitalize()} rider is to {self._terms(rider)}."
        elif rider.record_in:
            yield (
                f"Nothing is billed for it now. The table shows {_FORMS[rider.recover_by]} rider "
                f"that would clear it in {rider.months} months."
            )
        else:
            yield "It is worked out for the record, and is not billed."

    def notice(self) -> Iterator[str]:
        deferred = [r for r in self.settings if r.record_in and not r.is_billed(self.filing)]
        if amount := sum(rounded(self.result[f"rider/{r.code}/amount"], 2) for r in deferred):
            way = "recovered from" if amount > 0 else "refunded to"
            yield (
                f"An amount of {dollars(abs(Decimal(amount)))}, for all customers together, would "
                f"be set aside to be {way} them later. It is not on bills under this filing."
            )
