"""Which of the area's tables have to be put back when a revision is abandoned, and where."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from apps.filings.models import Filing, Revision
from apps.filings.selectors import area_data
from apps.ratemaking.cases.case import Case, used_by
from apps.ratemaking.graph.display import counted, listed
from apps.ratemaking.methods import methods_of
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.area import AreaData

Rows = Mapping[str, list[Any]]  # by their attribute of `AreaData`

_LONGEST_NAME = 64


def _with_set(filing: records.Filing, old: str, new: str) -> records.Filing:
    bills = tuple(_swapped(each, "determinants", old, new) for each in filing.bills)
    own = new if filing.determinants == old else filing.determinants
    return replace(filing, determinants=own, bills=bills)


def _with_profile(filing: records.Filing, old: str, new: str) -> records.Filing:
    gas = filing.gas_supply
    return replace(
        filing,
        bills=tuple(_swapped(each, "profile", old, new) for each in filing.bills),
        riders=tuple(_swapped(each, "shape", old, new) for each in filing.riders),
        waiting=tuple(_swapped(each, "shape", old, new) for each in filing.waiting),
        gas_supply=gas and _swapped(gas, "past_profile", old, new),
    )


def _with_study(filing: records.Filing, old: str, new: str) -> records.Filing:
    return replace(filing, cost_of_service=_swapped(filing.cost_of_service, "study", old, new))


def _swapped(record: Any, field: str, old: str, new: str) -> Any:
    return replace(record, **{field: new}) if getattr(record, field) == old else record


@dataclass(frozen=True, slots=True)
class Table:
    """A kind of named table that filings can share."""

    noun: str
    use: str  # its kind in `used_by`
    relation: str  # of the area
    parts: tuple[str, ...]  # the attributes of `AreaData` that hold its rows
    field: str  # of a row, that has the table's name
    renamed: Callable[[records.Filing, str, str], records.Filing]

    def names(self, data: AreaData) -> list[str]:
        return sorted({getattr(row, self.field) for p in self.parts for row in getattr(data, p)})

    def rows(self, data: AreaData, name: str) -> Rows:
        """With no name, so that two tables can be compared."""
        return {
            part: [
                replace(row, **{self.field: ""})
                for row in getattr(data, part)
                if getattr(row, self.field) == name
            ]
            for part in self.parts
        }


_TABLES = (
    Table("cost study", "study", "studies", ("costs", "assets", "factors"), "study", _with_study),
    Table(
        "set of billing determinants",
        "determinant set",
        "determinant_sets",
        ("determinants",),
        "set_name",
        _with_set,
    ),
    Table("typical profile", "profile", "profiles", ("profiles",), "profile", _with_profile),
)


@dataclass(frozen=True, slots=True)
class Restoration:
    """A table that is no longer as it was filed. Its filed `rows` go `into` it, or into a copy."""

    table: Table
    name: str
    rows: Rows
    now: Rows
    into: str
    others: list[str]  # the dockets of the filings that rely on it as it is now

    @property
    def description(self) -> str:
        name = f"The {self.table.noun} {self.name}"
        if self.others:
            verb = "uses" if len(self.others) == 1 else "use"
            return (
                f"{name} has changed, and {listed(self.others)} {verb} it as it is now, so it "
                f"stays. This filing gets a copy of it as filed, named {self.into}."
            )
        if self.into != self.name or not any(self.now.values()):
            return f"{name} has been renamed or emptied. It is made again as filed, as {self.into}."
        changed = sum(_changed(self.rows[part], self.now[part]) for part in self.rows)
        if not changed:
            return f"{name} goes back to the order of rows that was filed."
        rows = counted(changed, "row")
        return f"{name} goes back to what was filed, which undoes changes to {rows}."


def _changed(filed: list[Any], now: list[Any]) -> int:
    """How many rows were added, removed or edited."""
    then, since = ({row.ref.key: row for row in rows} for rows in (filed, now))
    return sum(then.get(key) != since.get(key) for key in {*then, *since})


def restorations(filing: Filing) -> list[Restoration]:
    """One for each table of the filing's last revision that has changed since."""
    if (revision := filing.revisions.first()) is None:
        return []
    return list(_Restorer(filing, revision).restorations())


def restored_settings(filed: Case, restored: list[Restoration]) -> records.Filing:
    """The settings that were filed, naming each copy in place of its original."""
    filing = filed.filing
    for each in (each for each in restored if each.into != each.name):
        if each.table.use == "profile":
            filing = _with_past_profile(filing, filed.data)
        filing = each.table.renamed(filing, each.name, each.into)
    return filing


def _with_past_profile(filing: records.Filing, data: AreaData) -> records.Filing:
    """Gas supply finds last year's profile by the name of this year's, which a copy changes."""
    if (gas := filing.gas_supply) is None:
        return filing
    [method] = (each for each in methods_of(filing) if each.name == "gas_supply")
    past = next(name for kind, name in method.uses() if kind == "profile")
    is_on_record = any(row.profile == past for row in data.profiles)
    return replace(filing, gas_supply=replace(gas, past_profile=past)) if is_on_record else filing


class _Restorer:
    def __init__(self, filing: Filing, revision: Revision) -> None:
        self._filing, self._revision = filing, revision
        self._data = area_data(filing.area)

    def restorations(self) -> Iterator[Restoration]:
        filed = self._revision.run.case.data
        for table in _TABLES:
            for name in table.names(filed):
                rows, now = table.rows(filed, name), table.rows(self._data, name)
                if rows != now:
                    others = self._relying_on(table, name, rows)
                    is_free = not others and self._stored(table, name) in (None, name)
                    into = name if is_free else self._copy_name(table, name, rows)
                    yield Restoration(table, name, rows, now, into, others)

    def _users(self, table: Table, name: str) -> list[str]:
        """The dockets of the filings that name a table, even for a rider that waits."""
        return [each.docket for each in self._data.filings if name in used_by(each)[table.use]]

    def _relying_on(self, table: Table, name: str, rows: Rows) -> list[str]:
        """Other drafts, and whatever has been filed since with other rows than these.

        The filing's own scenarios vary it, and so go back with it.
        """
        users = self._filing.area.filings.filter(docket__in=self._users(table, name))
        others = users.exclude(pk=self._filing.pk).exclude(scenario_of=self._filing)

        def relies(other: Filing) -> bool:
            if not other.locked:
                return True
            if (last := other.revisions.first()) is None:
                return other.status == "filed"
            is_later = last.created_at >= self._revision.created_at
            return is_later and table.rows(last.run.case.data, name) != rows

        return sorted(each.docket for each in others.exclude(status="withdrawn") if relies(each))

    def _stored(self, table: Table, name: str) -> str | None:
        """The name of the area's table that has this one, whatever its capitals."""
        names = list(getattr(self._filing.area, table.relation).values_list("name", flat=True))
        alike = (each for each in names if each.casefold() == name.casefold())
        return name if name in names else next(alike, None)

    def _copy_name(self, table: Table, name: str, rows: Rows) -> str:
        """A free name; or that of an earlier copy, if that can serve again."""

        def numbered(number: int) -> str:
            ending = f"-{self._filing.docket[-32:]}-r{self._revision.number}"
            ending += f"-{number}" * (number > 1)
            return name[: _LONGEST_NAME - len(ending)] + ending

        def can_serve(copy: str) -> bool:
            if self._stored(table, copy) is None or table.rows(self._data, copy) == rows:
                return True
            is_own = self._filing.docket in self._users(table, copy)
            return is_own and not self._relying_on(table, copy, rows)

        return next(filter(can_serve, map(numbered, count(1))))
