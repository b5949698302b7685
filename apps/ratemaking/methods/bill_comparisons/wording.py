"""What the application says of typical bills."""

from collections.abc import Iterator

from apps.ratemaking.graph.display import listed
from apps.ratemaking.methods.wording import Wording, moves
from apps.ratemaking.tariff.placeholders import literal


class BillWording(Wording[object]):
    section, results = "bills", "bill/.*/total/(after|change)"

    def summary(self) -> Iterator[str]:
        if not (impact := self.result.impact):
            return
        who = (
            f"For a typical customer ({literal(impact.customer)}) using [[{impact.volume}]] "
            f"{impact.period}"
        )
        if impact.direction == "new":
            yield f"{who}, the bill will be [[{impact.after}]]."
            return
        counted = f" This leaves out {literal(listed(impact.excluded))}." if impact.excluded else ""
        yield (
            f"{who}, the bill will {moves(impact.change)}, from [[{impact.before}]] to "
            f"[[{impact.after}]].{counted}"
        )

    def paragraphs(self) -> Iterator[str]:
        yield (
            "These are typical customers’ bills before and after the change, each under one tariff "
            "held fixed. An appendix has every bill line by line."
        )
