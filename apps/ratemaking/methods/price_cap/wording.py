"""What the application says of the price cap."""

from collections.abc import Iterator

from apps.ratemaking.methods.price_cap.inputs import PriceCap
from apps.ratemaking.methods.wording import Wording


class PriceCapWording(Wording[PriceCap]):
    section = "revenue"
    headlines = "price_cap/percent", "revenue/published/total"
    results = "price_cap/percent|revenue/(target|proposed|published)/.*"

    def requests(self) -> Iterator[str]:
        yield "apply a price cap of [[price_cap/percent]]"

    def summary(self) -> Iterator[str]:
        yield (
            "Under a price cap of [[price_cap/percent]], yearly revenue from the charges under "
            "the cap goes from [[revenue/current/total]] to [[revenue/proposed/total]]."
        )

    def paragraphs(self) -> Iterator[str]:
        inflation = "price_cap/inflation" if self.settings.inflation is None else "input/inflation"
        yield (
            f"The price cap is inflation of [[{inflation}]], less a productivity factor of "
            "[[input/productivity]] and a stretch factor of [[input/stretch]]. That gives "
            "[[price_cap/percent]]."
        )
        yield (
            "Each charge under the cap has a rule, and the model shows the rule and the new rate "
            "of every one. The revenue target is [[revenue/target/total]]. The new rates yield "
            "[[revenue/proposed/total]] before they are rounded, and [[revenue/published/total]] "
            "as published."
        )
