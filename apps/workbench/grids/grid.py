"""One owner's rows: shown as a sheet, checked together, and saved whole or not at all."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import cached_property
from typing import Any, cast

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max

from apps.core.errors import RefusedError
from apps.core.history.saves import one_save
from apps.core.history.storing import synchronize
from apps.core.merging import told
from apps.core.models import Record
from apps.core.signals import input_changed
from apps.core.typing_in import code_for
from apps.determinants.models import AssetYear
from apps.filings.models import Filing
from apps.filings.models.filing import OPEN
from apps.filings.selectors import area_data
from apps.folders import layout
from apps.ratemaking.compute import newly_unsound
from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.problems import Problem, unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import seasonless_rows
from apps.ratemaking.records.study import STUDY_TABLES, study_problems
from apps.tables.columns import NO_ANSWERS, Column, folded
from apps.tables.errors import Fault, ReadError
from apps.tables.reader import Row, pasted_lines, read_lines
from apps.tables.writer import cell_text
from apps.tariffs.models import Area
from apps.tariffs.selectors import approved_data
from apps.workbench.grids.cells import CellReader
from apps.workbench.grids.headings import headings_of
from apps.workbench.grids.merging import ClashError, as_opened, merged_rows
from apps.workbench.grids.renaming import keeping_settings
from apps.workbench.grids.shapes import CLASSES, DETERMINANTS, PROFILE, Shape
from apps.workbench.grids.sheet import Cells, Sheet

Typed = list[tuple[Row, Any]]  # each row as it was read, and its unsaved record


class Grid:
    """The owner may be unsaved, until `save`."""

    def __init__(self, shape: Shape, owner: Record) -> None:
        self.shape, self.owner, self.area = shape, owner, cast(Area, owner.root)
        self.model: Any = owner._meta.get_field(shape.relation).related_model
        self.classes = {each.code: each for each in self.area.classes.all()}

    @cached_property
    def sheet(self) -> Sheet:
        return Sheet(self.shape, list(headings_of(self.shape, self.model, self.area, self._tariff)))

    @cached_property
    def _tariff(self) -> AreaData:
        return approved_data(self.area)

    @property
    def hint(self) -> str:
        return self.shape.hint.format(unit=unit_sign(self.area.unit))

    @cached_property
    def columns(self) -> list[Column]:
        return [self._worded(each) for each in layout.in_unit(self.shape.columns, self.area.unit)]

    def _worded(self, column: Column) -> Column:
        """A choice may be given in the words that its form has for it."""
        choices = self.model._meta.get_field(column.key).flatchoices
        words = {folded(str(name)): code for code, name in choices if code in column.choices}
        return replace(column, spellings={**words, **column.spellings})

    @property
    def permissions(self) -> list[str]:
        meta = self.model._meta
        return [
            f"{meta.app_label}.{verb}_{meta.model_name}" for verb in ("add", "change", "delete")
        ]

    @property
    def version(self) -> str:
        """The last change in its rows' history."""
        return str(
            self._of_owner(self.model.history).aggregate(last=Max("history_id"))["last"] or 0
        )

    @property
    def asset_accounts(self) -> set[str]:
        return set(AssetYear.objects.filter(study=self.owner.pk).values_list("account", flat=True))

    def _of_owner(self, rows: Any) -> Any:
        return rows.filter(**{f"{self.model.parent_field}_id": self.owner.pk or 0})

    def class_code(self, text: str) -> str:
        """A class may be given by its name."""
        return code_for(text, self._class_names)

    @cached_property
    def _class_names(self) -> dict[str, tuple[str, ...]]:
        return {code: each.names for code, each in self.classes.items()}

    @property
    def _stored(self) -> Any:
        return self._of_owner(self.model.objects).order_by(*self.shape.ordering)

    @property
    def rows(self) -> list[Cells]:
        return self.sheet.widened(self._cells(self._stored))

    def _cells(self, records: Iterable[Any]) -> Iterator[Cells]:
        codes = {each.pk: code for code, each in self.classes.items()}
        return (
            {
                c.name: codes[row.rate_class_id]
                if c.key == "rate_class"
                else cell_text(getattr(row, c.key))
                for c in self.columns
            }
            for row in records
        )

    def cell_name(self, record: Any, field: str = "") -> str:
        """A record's row, and the column of one of its fields, as the grid heads them."""
        [cells], headings = self._cells([record]), self.sheet.headings
        row = (f"{h.text} {cells[h.name]}" for h in headings if h.is_key and cells[h.name])
        if across := self.shape.across:
            column = (h.text for h in headings if h.stands_for == cells[across])
        else:
            column = (h.text for h in headings if h.column.key == field)
        return ", ".join([*row, *column])

    @property
    def text(self) -> str:
        """A grid of classes that has no rows yet has a blank one for each."""
        blank = [{"class": code} for code in self.classes if self.shape in (DETERMINANTS, PROFILE)]
        rows, usual = self.rows, (each.name for each in self.sheet.headings if each.is_usual)
        return self.sheet.text(rows) if rows else self.sheet.text(blank, usual)

    def read(self, text: str) -> Typed:
        """Raises `ReadError`, with every fault."""
        faults = list[Fault]()
        wanted: dict[tuple[object, ...], tuple[Row, Any]] = {}
        for row in self._rows_in(text):
            for record in self._records(row, faults):
                key = tuple(getattr(record, name) for name in self.shape.key)
                if (first := wanted.setdefault(key, (row, record)))[1] is not record:
                    faults.append(
                        Fault(row.place(), f"Row {first[0].number} is for the same thing.")
                    )
                faults += (Fault(row.place(name), message) for name, message in _faults(record))
        typed = list(wanted.values())
        if faults := faults or list(self._faults_together(typed)):
            raise ReadError(faults)
        return typed

    def _rows_in(self, text: str) -> list[Row]:
        title = self.shape.title
        cells = CellReader(self.sheet, self.columns, self.model, self.class_code)
        lines = list(cells.plain(self.sheet.lengthened(pasted_lines(title, text))))
        try:
            rows = read_lines(title, lines, self.columns, NO_ANSWERS, ".", is_sure=True)
        except ReadError as error:
            raise ReadError([*cells.faults, *error.faults]) from None
        if cells.faults:
            raise ReadError(cells.faults)
        return rows

    def applied(self, text: str, data: AreaData) -> AreaData:
        """The area as it would be if the text were saved."""
        rows = [row for _, row in self.read(text)]
        if isinstance(owner := self.owner, Filing):
            charges = tuple(each.to_record(owner.docket) for each in rows)
            filings = (
                replace(f, charges=charges) if f.docket == owner.docket else f for f in data.filings
            )
            return replace(data, filings=tuple(filings))
        table, field = self.shape.table, self.shape.owned_by
        others = (
            each for each in getattr(data, table) if field and getattr(each, field) != str(owner)
        )
        changes: Any = {table: (*others, *(each.to_record() for each in rows))}
        return replace(data, **changes)

    @transaction.atomic
    @one_save()
    def save(self, text: str, *, version: str, user: User) -> None:
        """All of it or none. Raises `ReadError` or `RefusedError`."""
        self.owner.lock_and_reload()
        if self.owner.locked:
            raise RefusedError(self.owner.locked)
        if version != self.version:
            text = self._merged(text, int(version[:18]) if version.isdecimal() else 0)
        typed = self.read(text)
        records = [record for _, record in typed]
        if self.shape.table in STUDY_TABLES:
            drafts = self.area.filings.filter(status__in=OPEN, cost_of_service__study=self.owner.pk)
            before = area_data(self.area, drafts)
            if problems := newly_unsound(before, self.applied(text, before)):
                raise ReadError(_located(problems, typed))
        with keeping_settings(self._stored, records) if self.shape is CLASSES else nullcontext():
            synchronize(self._stored, records, self.shape.key)
        input_changed.send(self.model, record=self.owner, user=user)

    def _merged(self, text: str, opened: int) -> str:
        """The text with the changes that others have saved since it was opened."""
        self.classes = {each.code: each for each in self.area.classes.all()}
        mine, theirs = [record for _, record in self.read(text)], list(self._stored)
        was = as_opened(theirs, self._of_owner(self.model.history), opened)
        records, clashes = merged_rows(self, was, mine, theirs)
        text = self.sheet.text(self.sheet.widened(self._cells(records)))
        if clashes:
            raise ClashError(told(clashes), text, self.version)
        return text

    def _faults_together(self, typed: Typed) -> Iterator[Fault]:
        if self.shape.table in STUDY_TABLES:
            tables: Any = dict.fromkeys(STUDY_TABLES, ()) | {
                self.shape.table: [r.to_record() for _, r in typed]
            }
            yield from _located(list(study_problems(*tables.values())), typed)
        elif self.shape in (DETERMINANTS, PROFILE) and not typed:
            yield Fault(None, "There has to be at least one quantity.")
        elif self.shape is DETERMINANTS:
            rows = {record.to_record(): row for row, record in typed}
            yield from (
                Fault(rows[each].place("season"), why) for each, why in seasonless_rows(list(rows))
            )
        elif self.shape is PROFILE:
            for code, count in Counter(each.rate_class.code for _, each in typed).items():
                if count < 12:
                    yield Fault(None, f"Class {code} has only {count} of the twelve months.")

    def _records(self, row: Row, faults: list[Fault]) -> Iterator[Record]:
        values: Mapping[str, Any] = row.values | {self.model.parent_field: self.owner}
        if "rate_class" not in values:
            yield self.model(**values)
            return
        codes = values["rate_class"]
        for name in [codes] if isinstance(codes, str) else codes or [""]:
            if (code := self.class_code(name)) in self.classes:
                own = {**values, "rate_class": self.classes[code]}
                yield self.model(**own | self.model().respelt(own))
            else:
                faults.append(Fault(row.place("rate_class"), unknown("class", code, self.classes)))


def _located(problems: Sequence[Problem], typed: Typed) -> Iterator[Fault]:
    rows = {record.to_record().ref: row for row, record in typed}
    for each in problems:
        row = rows.get(each.ref.at("")) if each.ref else None
        yield Fault(row.place(each.ref.field) if row and each.ref else None, each.message)


def _faults(record: Record) -> Iterator[tuple[str, str]]:
    try:
        record.clean_fields(exclude=[f.name for f in record._meta.fields if f.is_relation])
    except ValidationError as error:
        yield from ((name, messages[0]) for name, messages in error.message_dict.items())
    else:
        yield from record.faults()
