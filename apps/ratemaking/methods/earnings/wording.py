"""What the application says of earnings."""

from collections.abc import Iterator

from apps.ratemaking.methods.earnings.inputs import Earnings
from apps.ratemaking.methods.wording import Topic, Wording, topic

_HEADING = "Earnings"


class EarningsWording(Wording[Earnings]):
    section, results = "incentive", "earnings/shared"
    absent = topic("earnings", _HEADING, "This application works out no return on equity.")

    def requests(self) -> Iterator[str]:
        if (shared := self.result.figures.get("earnings/shared")) and shared.number:
            yield "find that customers’ share of earnings so far is [[earnings/shared]]"

    def topics(self) -> Iterator[Topic]:
        if not self.settings.years:
            text = (
                "The approved return on equity is [[input/earnings/approved_roe]]. This "
                "application reports no year of the term."
            )
            yield topic("earnings", _HEADING, text)
            return
        year = self.settings.years[-1].year
        yield topic(
            "earnings",
            _HEADING,
            f"The return on equity in {year} was [[earnings/{year}/roe]], against an approved "
            "[[input/earnings/approved_roe]].",
            "Over the term so far, customers’ share of earnings is [[earnings/shared]]."
            if "earnings/shared" in self.result.figures
            else "This application works out no share of earnings for customers.",
        )
