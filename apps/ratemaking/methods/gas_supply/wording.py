"""What the application says of gas supply."""

from collections.abc import Container, Iterator

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import rate_in_words
from apps.ratemaking.methods.wording import Topic, Wording, evidence, moves, topic
from apps.ratemaking.tariff.placeholders import literal


class GasSupplyWording(Wording[object]):
    section, notice_title = "supply", "The price of your natural gas"
    headlines = "supply/total", "supply/change"
    results = "supply/(reference_price|gpra|total)"

    def _account(self, code: str) -> str:
        name = self.data.account(code).name
        return literal(name if code.upper() in name else f"{name} ({code.upper()})")

    def requests(self) -> Iterator[str]:
        yield (
            f"change the reference price of the {self._account('pgcva')} from "
            "[[supply/current/reference_price]] to [[supply/reference_price]]"
        )
        yield (
            f"change the rate that clears the {self._account('gpra')} from "
            "[[supply/current/gpra]] to [[supply/gpra]]"
        )
        yield "change the gas supply charge from [[supply/current/total]] to [[supply/total]]"

    def summary(self) -> Iterator[str]:
        yield f"The gas supply charge will {moves('supply/change')}, to [[supply/total]]."

    def paragraphs(self) -> Iterator[str]:
        yield (
            "Customers who buy their gas from [[utility]] pay the gas supply charge. It is the "
            "reference price, a rate that clears the gain or loss on gas in inventory, and the "
            "system gas fee, which together come to [[supply/total]]."
        )

    def _is_refund(self, code: str, key: str) -> bool:
        """Whether a figure, which is in an account's own sign, is owed to customers."""
        return self.result[key] * self.data.account(code).sign < 0

    def _balance(self, code: str) -> str:
        month = Month.of(self.filing.effective) + -1
        key = f"{code}/{month}/balance"
        owed = "to" if self._is_refund(code, key) else "by"
        return f"At the end of {month.name} it is to hold [[{key}|size]], owed {owed} customers."

    def _working(self, code: str, rates: Container[str], volumes: str) -> str:
        """Nothing, for a rate that the filing states."""
        if any(charge.code in rates for charge in self.filing.charges):
            return ""
        key, last = f"{code}/closing_at_zero", Month.of(self.filing.effective) + 11
        return (
            f"The rate is the amount to {'refund' if self._is_refund(code, key) else 'recover'}, "
            f"[[{key}|size]], divided by [[{code}/closing_per_unit]]. The amount includes any "
            f"interest to the end of {last.name}, and the volume is the forecast of {volumes} "
            "weighted for that interest."
        )

    def _revaluation(self, month: Month) -> str:
        """Nothing, for the month of the balance brought forward."""
        if f"gpra/{month}/revaluation" not in self.result.figures:
            return ""
        return (
            f"The balance includes that month’s revaluation of [[gpra/{month}/revaluation]], "
            f"on an inventory of [[gpra/{month}/inventory]]."
        )

    def topics(self) -> Iterator[Topic]:
        last = Month.of(self.filing.effective) + 11
        yield topic(
            "sources",
            "Sources of gas",
            "Purchases in the twelve months from [[effective]] are forecast at "
            "[[pgcva/forward/volume]], costing [[pgcva/forward/cost]]. The model has each month’s "
            "volumes and prices.",
        )
        yield evidence(
            "prices",
            "Basis of the forecast",
            "Say who supplies the gas, where each forecast price and volume comes from, and "
            "through which month the figures are actual.",
        )
        yield topic(
            "pgcva",
            "The reference price",
            f"The {self._account('pgcva')} records the difference between the reference price and "
            f"what gas costs. {self._balance('pgcva')}",
            "A reference price of [[supply/reference_price]] recovers the forecast cost and that "
            f"balance, with interest. It leaves [[pgcva/{last}/balance|size]] at the end of "
            f"{last.name}, from rounding the price.",
            self._working("pgcva", self.data.area.gas_price_codes, "purchases"),
        )
        yield topic(
            "gpra",
            "Gas in inventory",
            f"The {self._account('gpra')} records the gain or loss on gas in inventory whenever "
            f"the reference price changes, as it does now. {self._balance('gpra')}",
            self._revaluation(last + -12),
            f"A rate of [[supply/gpra]] on sales clears it by the end of {last.name}. The "
            "continuity schedules have both accounts month by month.",
            self._working("gpra", ["gpra"], "sales"),
        )

    def notice(self) -> Iterator[str]:
        unit, change = self.result.figures["supply/total"].unit, self.result["supply/change"]
        shift = 2 * (unit == "$/m3")  # the rest of the notice is in cents
        size, price = (
            rate_in_words(each.scaleb(shift), "c/m3" if shift else unit)
            for each in (abs(change), self.result["supply/total"])
        )
        move = f"{'increase' if change > 0 else 'decrease'} by {size}, to" if change else "stay at"
        yield (
            f"The gas supply charge will {move} {price}. The gas itself is passed on at what it "
            "is expected to cost, with no mark-up."
        )
