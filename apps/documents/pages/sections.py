"""A section's schedules for a page, each with its chart if it has one."""

from dataclasses import dataclass
from functools import lru_cache

from apps.documents.parts.schedule_charts import chart_of
from apps.documents.parts.tables import Table, draw
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.result import Result, Schedule


@dataclass(frozen=True, slots=True)
class Picture:
    url: str
    description: str


@dataclass(frozen=True, slots=True)
class ChartedTable(Table):
    chart: Picture


def section_tables(result: Result, section: str) -> list[Table]:
    """For partials/schedule.html."""
    return [_drawn(each, result) for each in result.schedules if each.section == section]


def _drawn(schedule: Schedule, result: Result) -> Table:
    table = draw(schedule, result)
    if not schedule.role:
        return table
    keys = (cell.figure for row in schedule.rows for cell in row.cells if cell.figure)
    picture = _picture(schedule, tuple(result.figures[key] for key in keys))
    return record_from(table, ChartedTable, chart=picture) if picture else table


@lru_cache(maxsize=64)  # drawing costs more than the rest of the page, and takes a global lock
def _picture(schedule: Schedule, figures: tuple[Figure, ...]) -> Picture | None:
    own = Result(findings=(), schedules=(), figures={each.key: each for each in figures})
    chart = chart_of(schedule, own)
    return Picture(chart.url, chart.description) if chart else None
