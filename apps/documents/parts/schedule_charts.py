"""Charts of the schedules that have one. Floats place the ink; the labels are the figures."""

from itertools import accumulate
from typing import Any

from apps.documents.parts.charts import COLOURS, Chart
from apps.ratemaking.graph.display import shown
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.result import Result, Schedule

_TOTAL, _UP, _DOWN, _GREY = COLOURS[0], COLOURS[1], COLOURS[2], COLOURS[4]


def chart_of(schedule: Schedule, result: Result) -> Chart | None:
    plot = {"walk": _walk, "ratios": _ratios}.get(schedule.role)
    return plot(schedule, result) if plot else None


def _walk(schedule: Schedule, result: Result) -> Chart:
    """The axis starts near the totals so that the steps show. Totals are thus marks, not bars."""
    names = [row.cells[0].text for row in schedule.rows]
    figures = [result.figures[row.cells[1].figure] for row in schedule.rows]
    ends = [float(each) for each in accumulate(figure.number for figure in figures[:-1])]
    ends.append(ends[-1])

    def plot(axes: Any) -> None:
        span = (max(ends) - min(ends)) or 1
        for at, (figure, end) in enumerate(zip(figures, ends, strict=True)):
            is_total = at in (0, len(ends) - 1)
            start = end if is_total else ends[at - 1]
            if is_total:
                axes.plot([end, end], [at - 0.32, at + 0.32], color=_TOTAL, linewidth=4)
            else:
                axes.barh(at, end - start, 0.64, left=start, color=_UP if end > start else _DOWN)
            if at:
                axes.plot([start, start], [at - 0.68, at - 0.32], color=_GREY, linewidth=0.8)
            axes.text(max(start, end) + span / 60, at, shown(figure), va="center")
        axes.set_yticks(range(len(names)), names)
        axes.set_ylim(len(names) - 0.5, -0.5)
        axes.set_xlim(min(ends) - span / 20, max(ends) + span / 4)
        axes.locator_params(axis="x", nbins=4)
        axes.xaxis.set_major_formatter(lambda value, _: f"${value:,.0f}")

    description = "The steps from current revenue to the base revenue requirement, as in the table."
    return Chart(description, plot, (8.5, 0.6 + 0.3 * len(names)))


def _ratios(schedule: Schedule, result: Result) -> Chart:
    names = [row.cells[0].text for row in schedule.rows]
    columns: dict[str, list[Figure]] = {
        name: [result.figures[row.cells[at].figure] for row in schedule.rows]
        for at, name in enumerate(schedule.columns)
        if at
    }

    def plot(axes: Any) -> None:
        if "Band, from" in columns:
            low, high = (float(columns[end][0].number) for end in ("Band, from", "Band, to"))
            axes.axvspan(low, high, color="#e3eef6", label="Band")
        axes.axvline(100, color=_GREY, linewidth=0.8)
        pens = {
            "Status quo": {"color": _UP, "markerfacecolor": "none", "markersize": 11},
            "Proposed": {"color": _TOTAL, "markersize": 7},
        }
        for name in (each for each in pens if each in columns):
            ratios = [float(each.number) for each in columns[name]]
            axes.plot(ratios, range(len(names)), "o", label=name, **pens[name])
        axes.set_yticks(range(len(names)), names)
        axes.set_ylim(len(names) - 0.5, -0.5)
        axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}%")
        axes.grid(axis="y")
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))

    description = "Each class’s revenue-to-cost ratio against 100% and the band, as in the table."
    return Chart(description, plot, (8.5, max(1.4, 0.6 + 0.32 * len(names))))
