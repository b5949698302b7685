"""What the application says of earnings."""

from collections.abc import Iterator

from apps.ratemaking.methods.earnings.inputs import Earnings
from apps.ratemaking.methods.wording import Wording


class EarningsWording(Wording[Earnings]):
    section, results = "incentive", "earnings/shared"

    def paragraphs(self) -> Iterator[str]:
        year = self.settings.years[-1].year
        yield (
            f"The return on equity in {year} was [[earnings/{year}/roe]], against an approved "
            "[[input/earnings/approved_roe]]."
        )
        if "earnings/shared" in self.result.figures:
            yield "Over the term so far, customers’ share of earnings is [[earnings/shared]]."
