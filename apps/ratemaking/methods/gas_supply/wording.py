"""What the application says of gas supply."""

from collections.abc import Iterator

from apps.ratemaking.graph.display import accounting, padded, unit_sign
from apps.ratemaking.methods.wording import Wording, moves


class GasSupplyWording(Wording[object]):
    section, notice_title = "supply", "The price of your natural gas"
    headlines = "supply/total", "supply/change"
    results = "supply/(reference_price|gpra|total)"

    def requests(self) -> Iterator[str]:
        yield (
            "set the PGCVA reference price at [[supply/reference_price]] and the GPRA rate at "
            "[[supply/gpra]]"
        )

    def summary(self) -> Iterator[str]:
        yield f"The gas supply charge will {moves('supply/change')}, to [[supply/total]]."

    def paragraphs(self) -> Iterator[str]:
        yield (
            "The twelve forward months’ purchases are forecast at [[pgcva/forward/volume]], "
            "costing [[pgcva/forward/cost]]. A reference price of [[supply/reference_price]] "
            "recovers that cost and clears the PGCVA, with interest, by the end of those months."
        )
        yield (
            "A new reference price revalues the gas in inventory. A GPRA rate of [[supply/gpra]] "
            "clears that account over the same months. With the system gas fee, the gas supply "
            "charge is [[supply/total]]."
        )

    def notice(self) -> Iterator[str]:
        unit = self.result.figures["supply/total"].unit
        change, price = self.result["supply/change"], padded(self.result["supply/total"], unit)
        per = unit_sign(unit).replace("$/", "per ")
        size = f"${padded(abs(change), unit)} {per}"
        move = f"{'increase' if change > 0 else 'decrease'} by {size}, to" if change else "stay at"
        yield (
            f"The gas supply charge will {move} {accounting(price, '$')} {per}. It passes on "
            "what the gas is expected to cost, with no profit added. If you buy your gas from a "
            "marketer, your contract sets that price instead."
        )
