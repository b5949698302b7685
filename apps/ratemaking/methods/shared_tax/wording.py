"""What the application says of a change in tax rates."""

from collections.abc import Iterator

from apps.ratemaking.methods.wording import Wording, moves


class TaxWording(Wording[object]):
    section, results = "incentive", "tax/shared"

    def paragraphs(self) -> Iterator[str]:
        yield (
            f"Changes in tax rates make grossed-up tax {moves('tax/change')}. Customers’ share of "
            "that, at [[input/tax_share]], is [[tax/shared]]."
        )
