"""What the application says of riders."""

from collections.abc import Iterator

from apps.ratemaking.dates import long_date
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.wording import Wording
from apps.ratemaking.tariff.placeholders import literal


class RiderWording(Wording[tuple[Rider, ...]]):
    section, results = "riders", "rider/[^/]+/amount"

    def requests(self) -> Iterator[str]:
        for taken in self.result.disposals:
            name = literal(self.data.account(taken.account).name)
            balance = f"[[{taken.key}/balance]]"
            yield (
                f"dispose of the {taken.vintage} balance of the {name}, which is {balance} at the "
                f"end of {taken.month.name}"
            )
            if taken.disallowed_key:
                yield f"write off the [[{taken.disallowed_key}/balance]] of it that is disallowed"
        yield from (
            f"approve the rate rider {literal(r.label)}" for r in self.settings if r.publish
        )

    def paragraphs(self) -> Iterator[str]:
        for rider in self.settings:
            text = f"{literal(rider.label)} comes to [[rider/{rider.code}/amount]]"
            if rider.publish:
                starts = rider.starts or self.data.filings[0].implemented_on
                yield f"{text}, over {rider.months} months from {long_date(starts)}."
            else:
                yield f"{text}. It is worked out for the record, and is not added to the tariff."
