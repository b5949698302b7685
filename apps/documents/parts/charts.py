"""Charts, for pages and documents alike. Floats place the ink here; no figure is read from them."""

import base64
import io
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Any

from django.contrib.staticfiles import finders

from apps.ratemaking.graph.display import sentence_case, unit_sign, words
from apps.ratemaking.ledgers.statement import Statement
from apps.ratemaking.tariff.timeline import Spell

COLOURS = "#1b5e8c", "#c77700", "#3d8a5a", "#8a4f9e", "#6b7680", "#b3261e"
DASHES = "-", "--", "-.", ":"

_STYLE = {
    "font.family": ["Source Sans 3", "DejaVu Sans"],
    "font.size": 10,
    "text.parse_math": False,  # a dollar sign is a dollar sign
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#8894a0",
    "axes.axisbelow": True,
    "grid.color": "#e3e7eb",
    "legend.frameon": False,
    "svg.hashsalt": "ratecase",  # the same chart gives the same bytes
}
_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings are global


@cache
def _matplotlib() -> Any:
    """Imported on first use, since most processes never draw."""
    import matplotlib
    import matplotlib.dates
    import matplotlib.figure
    import matplotlib.font_manager

    matplotlib.font_manager.fontManager.addfont(str(finders.find("fonts/SourceSans3-Regular.ttf")))
    return matplotlib


@dataclass(frozen=True, slots=True)
class Chart:
    description: str
    plot: Callable[[Any], None]
    inches: tuple[float, float] = (8.5, 2.8)

    def image(self, kind: str) -> bytes:
        matplotlib, content = _matplotlib(), io.BytesIO()
        with _ONE_AT_A_TIME, matplotlib.rc_context(_STYLE):
            figure = matplotlib.figure.Figure(figsize=self.inches, layout="constrained")
            self.plot(figure.add_subplot())
            metadata = {"Date": None, "Creator": None} if kind == "svg" else {}
            figure.savefig(content, format=kind, dpi=200, transparent=True, metadata=metadata)
        return content.getvalue()

    @property
    def url(self) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(self.image('svg')).decode()}"


def _over_time(axes: Any, label: str, *, legend: bool) -> None:
    dates = _matplotlib().dates
    locator = dates.AutoDateLocator(minticks=3)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, show_offset=False))
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    axes.set_ylabel(label)
    axes.grid(axis="y")
    if legend:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _pen(index: int) -> dict[str, str]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def balance_chart(statement: Statement) -> Chart | None:
    def plot(axes: Any) -> None:
        for index, (year, months) in enumerate(statement.vintages.items()):
            days = [each.month.last_day for each in months]
            balances = [float(each.left.balance.number) for each in months]
            axes.plot(
                days, balances, marker=".", markersize=4, label=f"{year} vintage", **_pen(index)
            )
        axes.axhline(0, color="#8894a0", linewidth=0.8)
        _over_time(axes, "Balance ($)", legend=all(statement.vintages))

    if not any(months[1:] for months in statement.vintages.values()):
        return None
    return Chart("The balance at each month's end. The tables below hold the same figures.", plot)


def history_chart(spells: Sequence[Spell]) -> Chart | None:
    rated = [s for s in spells if s.charge.rate is not None and not s.charge.has_band]
    rated = [spell for spell in rated if spell.charge.unit == rated[-1].charge.unit]
    if not rated:
        return None
    horizon = max(spell.last or spell.first + timedelta(365) for spell in rated)

    def plot(axes: Any) -> None:
        seasons = list(dict.fromkeys(spell.charge.season for spell in rated))
        for index, season in enumerate(seasons):
            days: list[date] = []
            rates: list[float] = []
            for spell in (each for each in rated if each.charge.season == season):
                if days and spell.first > days[-1]:  # the charge lapsed for a while
                    days.append(spell.first)
                    rates.append(float("nan"))
                days += [spell.first, (spell.last or horizon) + timedelta(1)]
                rates += [float(spell.charge.rate or 0)] * 2
            axes.plot(days, rates, label=sentence_case(words(season)) or "All year", **_pen(index))
        axes.axhline(0, color="#8894a0", linewidth=0.8)
        _over_time(axes, unit_sign(rated[-1].charge.unit), legend=any(seasons))

    return Chart("The rate over time. The table below holds the same figures.", plot)
