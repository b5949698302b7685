"""Last year's values, to stand beside a grid's own and to start it from."""

from dataclasses import dataclass
from typing import Any

from apps.ratemaking.dates import Month
from apps.ratemaking.records.study import naturally
from apps.workbench.grids.grid import Grid
from apps.workbench.grids.sheet import Cells


@dataclass(frozen=True, slots=True)
class LastYear:
    name: str
    rows: list[Cells]  # under this year's keys
    starters: list[Cells]
    button: str


def earlier_than(owner: Any) -> Any:
    """Sets and studies are named for their years, so it is the last one before it by name."""
    others = type(owner).objects.filter(area=owner.area_id).exclude(pk=owner.pk)
    earlier = (e for e in others if not owner.name or _rank(e.name) < _rank(owner.name))
    return max(earlier, key=lambda each: _rank(each.name), default=None)


def _rank(name: str) -> tuple[Any, ...]:
    """By its year before its words, so that forecast-2025 comes before actual-2026."""
    parts: Any = naturally(name)[0]
    return parts[1::2], parts[::2]


def last_year(grid: Grid, like: Any = None) -> LastYear | None:
    if grid.shape.owned_by:
        if (like := like or earlier_than(grid.owner)) is None:
            return None
        rows = Grid(grid.shape, like).rows
        return LastYear(like.name, rows, rows, f"Fill the gaps from {like}")
    if grid.shape.table not in ("purchases", "throughput"):
        return None
    own = [(Month.parse(row["month"]), row) for row in grid.rows if not row["set"]]
    if not own:
        return None
    last = max(month for month, _ in own)
    moved = [(month + 12, row | {"month": str(month + 12)}) for month, row in own]
    status = {"status": "forecast"} if grid.shape.table == "purchases" else {}
    starters = [row | status for month, row in moved if last < month <= last + 3]
    return LastYear(
        "a year before", [row for _, row in moved], starters, "Add three months, from last year’s"
    )
