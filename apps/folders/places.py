"""Finding the file, row and column of an input that the engine names."""

from collections.abc import Iterable

from apps.folders.toml import TomlFile
from apps.ratemaking.problems import Problem, Ref
from apps.tables.errors import Fault, Place, ReadError
from apps.tables.reader import Row

# A record's field that stands under another key in its file.
_TOML_PATHS = {
    "late_percent": ("late_payment", "percent"),
    "late_minimum": ("late_payment", "minimum"),
    "late_days": ("late_payment", "days"),
    "base_federal": ("base", "federal"),
    "current_federal": ("current", "federal"),
    "before_date": ("before",),
    "before_order": ("before",),
    "return_percent": ("return",),
    "": (),
}


class Places:
    def __init__(self, prefix: str) -> None:
        self.prefix = prefix  # of a frozen revision, inside its area's folder
        self.area: TomlFile | None = None
        self.filings: dict[str, TomlFile] = {}
        self.rows: dict[Ref, Row] = {}

    def of(self, ref: Ref | None) -> Place | None:
        if ref is None:
            return None
        field = _TOML_PATHS.get(ref.field, (ref.field,))
        if ref.table == "area" and self.area:
            return self.area.place([*ref.key, *field])
        if ref.table == "filing":
            return self.filings[ref.key[0]].place([*ref.key[1:], *field])
        row = self.rows.get(ref.at(""))
        return row.place(ref.field) if row else Place(f"{self.prefix}{ref.table}.csv")

    def error(self, problems: Iterable[Problem]) -> ReadError:
        return ReadError(Fault(self.of(problem.ref), problem.message) for problem in problems)
