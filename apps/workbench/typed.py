"""What a form holds as it is being typed, as the engine's records. Nothing is saved."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from django import forms
from django.http import QueryDict

from apps.core.fields import ParsedInput
from apps.core.history.changes import parts_of
from apps.filings.admin.rules import RuleTable
from apps.filings.models import Filing, StatedCharge
from apps.filings.models.parts import RuleRow
from apps.ratemaking.graph.display import sentence_case
from apps.ratemaking.problems import refusal
from apps.ratemaking.records import filing as records

_ON_THE_FILINGS_FORM = (
    *("effective", "implemented", "as_of", "determinants", "complete", "finalizes", "closes"),
    *("ends", "billed_as", "opens", "unrecorded", "notice_bill", "notice_customer"),
)


@cache
def _fields(model: Any) -> dict[str, forms.Field]:
    return forms.fields_for_model(model, exclude=[model.parent_field])


def _values(model: Any, typed: QueryDict, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, field in _fields(model).items():
        if name in model.in_row_unit and isinstance(field, ParsedInput):
            row = {each: typed.get(prefix + each, "") for each in _fields(model)}
            field = field.in_unit(model.row_unit(row))
        is_needed = field.required and field.initial is None
        if is_needed or not field.widget.value_omitted_from_data(typed, {}, prefix + name):
            try:
                yield name, field.clean(field.widget.value_from_datadict(typed, {}, prefix + name))
            except forms.ValidationError as error:
                raise refusal(
                    None, f"{sentence_case(str(field.label))}: {error.messages[0]}"
                ) from None


def _row(model: Any, parent: Any, typed: QueryDict, prefix: str = "") -> Any:
    row = model(**{model.parent_field: parent})
    row.unsaved_rows = {}
    values = dict(_values(model, typed, prefix))
    for name, value in (values | row.respelt(values)).items():
        if model._meta.get_field(name).many_to_many:
            row.unsaved_rows[name] = list(value)
        else:
            setattr(row, name, value)
    return row


def _inline(model: Any, parent: Any, typed: QueryDict) -> tuple[str, list[Any]]:
    relation = model._meta.get_field(model.parent_field).remote_field.name
    prefixes = dict.fromkeys(
        f"{key.rpartition('-')[0]}-" for key in typed if key.startswith(f"{relation}-")
    )
    kept = (
        prefix
        for prefix in prefixes
        if prefix.split("-")[1].isdecimal()
        and not typed.get(f"{prefix}DELETE")
        and any(
            typed.get(prefix + name, "") not in ("", str(f.initial))
            for name, f in _fields(model).items()
        )
    )
    return relation, [_row(model, parent, typed, prefix) for prefix in kept]


def with_typed(
    record: records.Filing, filing: Filing, part: str, place: int | None, typed: QueryDict
) -> records.Filing:
    """`part` is a method, or empty for the filing's own form. `place` is among its saved ones."""
    own: dict[str, Any]
    if not part:
        row = _row(Filing, filing.area, typed)
        own = {name: row.value_of(name) for name in _ON_THE_FILINGS_FORM}
        if record.determinants and (chosen := own["determinants"]):
            own["bills"] = tuple(
                replace(b, determinants=chosen) if b.determinants == record.determinants else b
                for b in record.bills
            )
        charges = _inline(StatedCharge, row, typed)[1]
        return replace(record, **own, charges=tuple(c.to_record(record.docket) for c in charges))
    model = Filing.part(part)
    row, ruled = _row(model, filing, typed), {}
    for rows in parts_of(model):
        if issubclass(rows, RuleRow):
            ruled["rules"] = RuleTable.typed_rules(rows, typed)
        else:
            row.unsaved_rows.update([_inline(rows, row, typed)])
    settings = replace(row.to_record(), **ruled)
    if isinstance(saved := getattr(record, part), tuple):
        at = len(saved) if place is None else place
        settings = (*saved[:at], settings, *saved[at + 1 :])
    own = {part: settings}
    return replace(record, **own)
