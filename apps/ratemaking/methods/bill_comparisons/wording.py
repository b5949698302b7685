"""What the application says of typical bills."""

from collections.abc import Iterator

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
            yield f"{who}, the whole bill at these rates is [[{impact.after}]]."
        elif impact.direction == "unchanged":
            yield f"{who}, the whole bill stays at [[{impact.after}]]."
        elif impact.is_past:
            way = "higher" if impact.direction == "increase" else "lower"
            yield (
                f"{who}, these rates would have made that year’s bill [[{impact.change}|size]] "
                f"{way}. That is an illustration."
            )
        else:
            # The bill before is left out: rounded apart, the three can disagree by a cent.
            yield f"{who}, the whole bill would {moves(impact.change)}, to [[{impact.after}]]."

    def paragraphs(self) -> Iterator[str]:
        yield (
            "Each typical bill below is priced under one set of rates held fixed, before sales "
            "tax. An appendix has every bill line by line."
        )
        if self.filing.is_for_past_year:
            yield (
                "The rate year has already been billed, so the changes show only what these rates "
                "would have done. No customer is billed them for that year."
            )
        if self.result.impact and self.result.impact.is_past:
            yield (
                "The change in the summary and the notice is from the bills of that year. It can "
                "differ from the one below, which counts as a saving any rider that ended on the "
                "day before the year began."
            )
