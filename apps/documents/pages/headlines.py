"""The few figures that sum a filing up."""

from dataclasses import dataclass

from apps.ratemaking.graph.display import dollars, with_unit
from apps.ratemaking.methods import METHODS
from apps.ratemaking.result import Result


@dataclass(frozen=True, slots=True)
class Headline:
    label: str
    text: str
    figure: str


def headlines(result: Result) -> list[Headline]:
    lines = [
        Headline(result.figures[key].label, with_unit(result.figures[key]), key)
        for method in METHODS
        for key in method.wording.headlines
        if {key, method.wording.headlines[0]} <= result.figures.keys()
    ]
    if impact := result.impact:
        key = impact.after if impact.direction == "new" else impact.change
        direction = {"increase": "Up ", "decrease": "Down "}.get(impact.direction, "")
        text = f"{direction}{dollars(abs(result[key]))} {impact.period}"
        what = "Typical bill" if impact.direction == "new" else "Change in typical bill"
        label = f"{what}, {impact.customer}{', had these rates been billed' * impact.is_past}"
        lines.append(Headline(label, text, key))
    return lines
