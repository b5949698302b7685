"""Tables of inputs that are edited whole, as in a spreadsheet."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.changes import conflict, version_of
from apps.core.history.saves import one_save
from apps.core.history.storing import synchronize
from apps.core.models import Record
from apps.core.signals import input_changed
from apps.folders import layout
from apps.folders.codes import spelt
from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.quantities import seasonless_rows
from apps.tables.columns import Column
from apps.tables.errors import Fault, ReadError
from apps.tables.reader import Row, read_pasted
from apps.tables.writer import write_table
from apps.tariffs.models import Area, RateClass


@dataclass(frozen=True, slots=True)
class Shape:
    title: str
    relation: str  # the owner's name for its rows
    columns: Sequence[Column]
    key: Sequence[str]  # the fields that tell one row from another
    hint: str = ""
    ordering: Sequence[str] = ("id",)


def _columns(table: str, *without: str) -> list[Column]:
    return [column for column in layout.TABLES[table].columns if column.name not in without]


def _charge_columns() -> list[Column]:
    first = "classes", "code", "label", "rate", "unit", "group", "basis", "block", "up_to"
    columns = {column.name: column for column in _columns("charges", "order", "origin")}
    return [*(columns.pop(name) for name in first), *columns.values()]


CLASSES = Shape(
    "Rate classes",
    "classes",
    [Column("code", required=True), Column("name", required=True)],
    ["code"],
    "One row for each class, such as 1 and General service. Add seasons on the class's own form.",
    ["position", "id"],
)
CHARGES = Shape(
    "Charges",
    "charges",
    _charge_columns(),
    ["rate_class_id", "code", "season", "start"],
    "One row for each charge. Number the delivery blocks from 1, each with its monthly limit "
    "except the last. A credit is negative; an empty rate is negotiated.",
)
DETERMINANTS = Shape(
    "Billing determinants",
    "rows",
    _columns("determinants", "set"),
    ["rate_class_id", "segment", "season", "quantity"],
    "A year's customers (the average count) and volumes in {unit}.",
)
PROFILE = Shape(
    "Typical profile",
    "rows",
    _columns("profiles", "profile"),
    ["rate_class_id", "month"],
    "Twelve monthly volumes in {unit} for each class.",
)
AREA_TABLES = {
    "classes": CLASSES,
    "purchases": Shape(
        "Gas purchases",
        "purchases",
        _columns("purchases"),
        ["forecast", "month", "source"],
        "Volumes in {unit}, each with its price or its cost in dollars. The set is usually empty.",
        ["forecast", "month", "id"],
    ),
    "throughput": Shape(
        "Throughput",
        "throughput",
        _columns("throughput"),
        ["forecast", "month"],
        "Volumes in {unit}. The heat value and the set are usually empty.",
        ["forecast", "month"],
    ),
    "interest": Shape(
        "Prescribed interest",
        "interest_rates",
        _columns("interest"),
        ["start"],
        "Per cent a year, from a month or a quarter until the next rate.",
        ["start"],
    ),
}


class Grid:
    def __init__(self, shape: Shape, owner: Record) -> None:
        self.shape, self.owner = shape, owner
        self._rows: Any = getattr(owner, shape.relation)
        self.model: Any = self._rows.model
        self._history = self.model.history.filter(**{f"{self._rows.field.name}_id": owner.pk})
        self.classes = {each.code: each for each in RateClass.objects.filter(area=owner.root.pk)}

    @property
    def hint(self) -> str:
        return self.shape.hint.format(unit=unit_sign(self._unit))

    @property
    def columns(self) -> list[Column]:
        return layout.in_unit(self.shape.columns, self._unit)

    @property
    def _unit(self) -> str:
        return cast(Area, self.owner.root).unit

    @property
    def permissions(self) -> list[str]:
        meta = self.model._meta
        return [
            f"{meta.app_label}.{verb}_{meta.model_name}" for verb in ("add", "change", "delete")
        ]

    @property
    def version(self) -> str:
        return version_of(self._history)

    @property
    def text(self) -> str:
        codes = {each.pk: code for code, each in self.classes.items()}
        columns = self.shape.columns
        rows = (
            [
                codes[row.rate_class_id] if c.key == "rate_class" else getattr(row, c.key)
                for c in columns
            ]
            for row in self._rows.order_by(*self.shape.ordering)
        )
        return write_table([column.name for column in columns], rows, delimiter="\t")

    @transaction.atomic
    @one_save()
    def save(self, text: str, *, version: str, user: User) -> None:
        """All of it or none. Raises `ReadError` or `RefusedError`."""
        self.owner.lock_and_reload()
        if self.owner.locked:
            raise RefusedError(self.owner.locked)
        if version != self.version:
            raise RefusedError(conflict([self._history]))
        wanted: dict[tuple[object, ...], tuple[Row, Any]] = {}
        faults: list[Fault] = []
        for row in read_pasted(self.shape.title, text, self.columns):
            for record in self._records(row, faults):
                key = tuple(getattr(record, name) for name in self.shape.key)
                if (first := wanted.setdefault(key, (row, record)))[1] is not record:
                    faults.append(
                        Fault(row.place(), f"Row {first[0].number} is for the same thing.")
                    )
                faults += (Fault(row.place(name), message) for name, message in _faults(record))
        if not faults and self.shape in (DETERMINANTS, PROFILE):
            faults += self._set_faults({record.to_record(): row for row, record in wanted.values()})
        if faults:
            raise ReadError(faults)
        records = [record for _, record in wanted.values()]
        if self.shape is CLASSES:
            for position, record in enumerate(records):
                record.position = position
                record.defaults = self.classes.get(record.code, record).defaults
        synchronize(self._rows.all(), records, self.shape.key)
        input_changed.send(self.model, record=self.owner, user=user)

    def _set_faults(self, rows: Mapping[Any, Row]) -> Iterator[Fault]:
        """What only the rows together can show."""
        if not rows:
            yield Fault(None, f"{self.owner} needs at least one row.")
        elif self.shape is DETERMINANTS:
            yield from (
                Fault(rows[each].place("season"), why) for each, why in seasonless_rows(list(rows))
            )
        else:
            for code, count in Counter(each.rate_class for each in rows).items():
                if count < 12:
                    yield Fault(None, f"Class {code} has only {count} of the twelve months.")

    def _records(self, row: Row, faults: list[Fault]) -> Iterator[Record]:
        values: Mapping[str, Any] = row.values | {self._rows.field.name: self.owner}
        if "rate_class" not in values:
            yield self.model(**values)
            return
        codes = values["rate_class"]
        for name in [codes] if isinstance(codes, str) else codes or [""]:
            code = spelt(name, self.classes)
            if code in self.classes:
                yield self.model(**{**values, "rate_class": self.classes[code]})
            else:
                faults.append(Fault(row.place("rate_class"), unknown("class", code, self.classes)))


def _faults(record: Record) -> Iterator[tuple[str, str]]:
    try:
        record.clean_fields(exclude=[f.name for f in record._meta.fields if f.is_relation])
    except ValidationError as error:
        yield from ((name, messages[0]) for name, messages in error.message_dict.items())
    else:
        yield from record.faults()
