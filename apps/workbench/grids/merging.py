"""A grid's rows, merged cell by cell with what others have saved since it was opened."""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import TYPE_CHECKING, Any

from apps.core.errors import RefusedError
from apps.core.merging import both_values, merged, removed_by_one
from apps.tables.writer import cell_text

if TYPE_CHECKING:
    from apps.workbench.grids.grid import Grid

_Rows = dict[tuple[object, ...], Any]


class ClashError(RefusedError):
    """`text` is the grid as it stood at `version`, under the changes that were not saved."""

    def __init__(self, sentences: Sequence[str], text: str, version: str) -> None:
        super().__init__(" ".join(sentences))
        self.sentences, self.text, self.version = sentences, text, version


def as_opened(stored: Iterable[Any], history: Any, version: int) -> list[Any]:
    """The stored rows as they were when `version` was the last in their history."""
    since = set(history.filter(history_id__gt=version).values_list("id", flat=True))
    earlier = history.filter(id__in=since, history_id__lte=version).order_by("history_id")
    last = {each.id: each for each in earlier}.values()
    return [
        *(row for row in stored if row.pk not in since),
        *(each.instance for each in last if each.history_type != "-"),
    ]


def merged_rows(grid: "Grid", *sides: Iterable[Any]) -> tuple[list[Any], list[str]]:
    """From the rows as opened, mine and theirs. With a sentence for each clash, which mine wins."""
    was, mine, theirs = (_by_key(each, grid.shape.key) for each in sides)
    names = [c.key for c in grid.columns if c.key != "rate_class"]

    def cells(row: Any) -> dict[str, object]:
        return {name: getattr(row, name) for name in names} if row else {}

    kept, disputed = merged(*({k: cells(r) for k, r in e.items()} for e in (was, mine, theirs)))
    rows, clashes = [], list[str]()
    for key in kept:
        row = copy(mine[key] if key in mine else theirs[key])
        values, fields = merged(*(cells(each.get(key)) for each in (was, mine, theirs)))
        if key in mine and key in theirs:
            for name, value in values.items():
                setattr(row, name, value)
            clashes += (
                both_values(
                    grid.cell_name(row, name),
                    *(cell_text(getattr(each[key], name)) for each in (mine, theirs)),
                )
                for name in fields
            )
        rows.append(row)
    clashes += (
        removed_by_one(grid.cell_name(mine.get(key) or theirs[key]), by_me=key in theirs)
        for key in disputed
        if not (key in mine and key in theirs)
    )
    return rows, clashes


def _by_key(rows: Iterable[Any], key: Sequence[str]) -> _Rows:
    return {tuple(getattr(row, name) for name in key): row for row in rows}
