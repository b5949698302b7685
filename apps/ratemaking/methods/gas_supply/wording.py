"""What the application says of gas supply."""

from collections.abc import Container, Iterator

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import listed, rate_in_words
from apps.ratemaking.methods.wording import Topic, Wording, evidence, moves, topic
from apps.ratemaking.tariff.placeholders import literal


class GasSupplyWording(Wording[object]):
    section, notice_title = "supply", "The price of your natural gas"
    headlines = "supply/total", "supply/change"
    results = "supply/(reference_price|gpra|total)"

    def _account(self, code: str) -> str:
        name = self.data.account(code).name
        return literal(name if code.upper() in name else f"{name} ({code.upper()})")

    def _is_stated(self, rates: Container[str]) -> bool:
        """Whether staff typed the rate, so that it need not clear its account."""
        first = self.filing.effective
        return any(c.code in rates and (c.start or first) <= first for c in self.filing.charges)

    def _changes(self, code: str) -> bool:
        return self.result[f"supply/current/{code}"] != self.result[f"supply/{code}"]

    def _request(self, code: str, what: str) -> str:
        if self._changes(code):
            return f"change {what} from [[supply/current/{code}]] to [[supply/{code}]]"
        return f"keep {what} at [[supply/{code}]]"

    def requests(self) -> Iterator[str]:
        yield self._request(
            "reference_price", f"the reference price of the {self._account('pgcva')}"
        )
        verb = "for" if self._is_stated(["gpra"]) else "that clears"
        yield self._request("gpra", f"the rate {verb} the {self._account('gpra')}")
        yield self._request("total", "the gas supply charge")

    def summary(self) -> Iterator[str]:
        move = f"{moves('supply/change')}, to" if self._changes("total") else "stay at"
        yield f"The gas supply charge is to {move} [[supply/total]]."

    def paragraphs(self) -> Iterator[str]:
        parts = ["the reference price", "a rate for the gain or loss on gas in inventory"]
        if (fee := self.result.figures.get("supply/system_gas")) and fee.number:
            parts.append("the system gas fee")
        yield (
            "Customers who buy their gas from [[utility]] pay the gas supply charge. It is "
            f"{listed(parts)}, which together come to [[supply/total]]."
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
        if self._is_stated(rates):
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

    def _price_leaves(self, last: Month) -> str:
        left = f"leaves [[pgcva/{last}/balance|size]] at the end of {last.name}"
        if self._is_stated(self.data.area.gas_price_codes):
            return (
                "The reference price of [[supply/reference_price]] is stated, not calculated. On "
                f"the forecast, it {left}."
            )
        return (
            "A reference price of [[supply/reference_price]] recovers the forecast cost and that "
            f"balance, with any interest. It {left}, from rounding the price."
        )

    def _gpra_leaves(self, last: Month) -> str:
        if self._is_stated(["gpra"]):
            return (
                "The rate of [[supply/gpra]] on sales is stated, not calculated. On the forecast, "
                f"it leaves [[gpra/{last}/balance|size]] at the end of {last.name}."
            )
        return f"A rate of [[supply/gpra]] on sales clears it by the end of {last.name}."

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
            self._price_leaves(last),
            self._working("pgcva", self.data.area.gas_price_codes, "purchases"),
        )
        yield topic(
            "gpra",
            "Gas in inventory",
            f"The {self._account('gpra')} records the gain or loss on gas in inventory whenever "
            f"the reference price changes{', as it does now' * self._changes('reference_price')}. "
            f"{self._balance('gpra')}",
            self._revaluation(last + -12),
            f"{self._gpra_leaves(last)} The continuity schedules have both accounts month by "
            "month.",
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
        basis = " It rests on a forecast of what the gas will cost, and settles past differences."
        is_stated = self._is_stated([*self.data.area.gas_price_codes, "gpra"])
        yield f"The gas supply charge is to {move} {price}.{basis * (not is_stated)}"
