"""The price cap percentage."""

from apps.ratemaking.graph.figures import Value
from apps.ratemaking.methods.price_cap.inputs import PriceCap
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings

_INDEXES = {"gdp_ipi": "GDP-IPI", "awe": "Average weekly earnings"}


def cap_percent(w: Workings, settings: PriceCap) -> Value:
    """Price cap % = inflation - productivity - stretch."""
    lines: list[Value] = []

    def given(field: str, label: str, unit: str = "%") -> Value:
        ref = w.filing.ref("price_cap").at(field)
        lines.append(w.given(field, getattr(settings, field), label, unit, ref))
        return lines[-1]

    def yearly_change(index: str) -> Value:
        prior = given(f"{index}_prior", f"{_INDEXES[index]}, prior year", "index")
        latest = given(f"{index}_latest", f"{_INDEXES[index]}, latest year", "index")
        label = f"{_INDEXES[index]}, yearly change"
        lines.append(w.name(f"price_cap/{index}", (latest - prior) * 100 / prior, label, "%"))
        return lines[-1]

    if settings.inflation is not None:
        inflation = given("inflation", "Inflation")
    else:
        prices, wages = yearly_change("gdp_ipi"), yearly_change("awe")
        weight = given("gdp_ipi_weight", "Weight of GDP-IPI")
        blend = (prices * weight + wages * (100 - weight)) / 100
        inflation = w.name("price_cap/inflation", blend.round(1), "Inflation", "%")
        lines.append(inflation)
    productivity = given("productivity", "Productivity factor")
    stretch = given("stretch", "Stretch factor")
    percent = w.name("price_cap/percent", inflation - productivity - stretch, "Price cap", "%")
    *rows, whole = map(w.line, lines[:-2])
    less = [row("Less productivity factor", productivity), row("Less stretch factor", stretch)]
    rows += [whole, *less, w.line(percent, "total", [whole], less)]
    w.show("revenue", "Price cap", ("", "Value"), rows, summed=["Value"])
    return percent
