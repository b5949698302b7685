"""What the application says of a change in tax rates."""

from collections.abc import Iterator

from apps.ratemaking.methods.wording import Topic, Wording, evidence, moves, topic

_HEADING = "Changes in tax rates"


class TaxWording(Wording[object]):
    section, results = "incentive", "tax/shared"
    absent = topic("tax", _HEADING, "This application works out no change in tax rates.")

    def requests(self) -> Iterator[str]:
        verb = "refunded to" if self.result["tax/shared"] < 0 else "recovered from"
        yield f"find that [[tax/shared|size]] is to be {verb} customers for changes in tax rates"

    def topics(self) -> Iterator[Topic]:
        yield topic(
            "tax",
            _HEADING,
            "On the base year’s taxable income of [[input/taxable_income]], the new tax rates make "
            f"tax {moves('tax/change')} once it is grossed up. Customers’ share of that, at "
            "[[input/tax_share]], is [[tax/shared]].",
        )
        yield evidence(
            "tax",
            "Source of the tax rates",
            "Say which proceeding set the base year, and where the current tax rates come from.",
        )
