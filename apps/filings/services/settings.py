"""Storing a filing's settings from the engine's record of them."""

from dataclasses import replace
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.storing import content, create_all
from apps.core.models import Record
from apps.determinants.models import DeterminantSet
from apps.filings import models
from apps.filings.models.filing import PARTS
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.copying import fields_of
from apps.tariffs.models import Area
from apps.tariffs.services import classes_by_code, save_provisions


@transaction.atomic
def save_filing(*, area: Area, record: records.Filing) -> models.Filing:
    """Add a filing or replace its settings. An approved one's order must already be stored."""
    record = replace(record, riders=(*record.riders, *record.waiting))
    own_tables = *PARTS, "pending", "waiting", "finalizes", "seasons", "charges", "terms"
    writer = _Writer(area)
    fields = fields_of(record, without=own_tables) | {
        "determinants": writer.named(DeterminantSet, record.determinants),
        "scenario_of": area.filings.filter(docket=record.scenario_of).first(),
        "order": area.orders.get(docket=record.docket) if record.status == "approved" else None,
    }
    stored = area.filings.filter(docket=record.docket).first()
    before = stored.to_record() if stored else None

    def differs(*names: str) -> bool:
        """What is unchanged keeps its rows, so history and others' open forms stay true."""
        return any(
            repr(getattr(before, name, ...)) != repr(getattr(record, name)) for name in names
        )

    filing, _ = area.filings.update_or_create(docket=record.docket, defaults=fields)
    if differs("finalizes", "seasons", "charges", "terms"):
        stated = record.as_order(charges=record.charges, decided=None)
        save_provisions(owner=filing, record=stated, classes=classes_by_code(area))
    for name in filter(differs, PARTS):
        writer.replace(filing, name, getattr(record, name))
    return models.Filing.objects.get(pk=filing.pk)


class _Writer:
    def __init__(self, area: Area) -> None:
        self._area, self._known = area, dict[Any, dict[str, Record]]()

    def named(self, model: Any, name: str) -> Record | None:
        """An empty name is None. Any other must exist."""
        if model not in self._known:
            rows = model.objects.filter(area=self._area).order_by("id")
            self._known[model] = {getattr(row, row.key_field): row for row in rows}
        if name and name not in self._known[model] and model.may_be_empty:
            self._known[model][name] = model.objects.create(area=self._area, name=name)
        elif name and name not in self._known[model]:
            kind = model._meta.verbose_name
            raise RefusedError(
                f"The filing needs the {kind} {name}, which has been renamed or removed."
            )
        return self._known[model].get(name)

    def replace(self, parent: Record, name: str, value: Any) -> None:
        """Make one of a stored row's relations hold what a record has for it."""
        relation: Any = parent._meta.get_field(name)
        model = relation.related_model
        if relation.many_to_many:
            getattr(parent, name).set([self.named(model, each) for each in value])
            return
        stored = model.objects.filter(**{model.parent_field: parent}).order_by("id")
        records = filter(None, [value]) if relation.one_to_one else value
        wanted = [self._row(model, parent, each) for each in records]
        rows = [row for row, _ in wanted]
        if relation.one_to_one and rows:
            rows[0].pk = stored.values_list("pk", flat=True).first()
        elif any(relations for _, relations in wanted):
            stored.delete()
        else:
            if repr(list(map(content, stored))) != repr(list(map(content, rows))):
                stored.delete()
                create_all(rows)
            return
        for row, relations in wanted:
            row.save()
            for each in relations.items():
                self.replace(row, *each)

    def _row(self, model: Any, parent: Record, record: Any) -> tuple[Record, dict[str, Any]]:
        """An unsaved row, and the relations that have to wait for its id."""
        row, relations = model(**{model.parent_field: parent}), {}
        for name, value in (record if isinstance(record, dict) else model.columns(record)).items():
            field = model._meta.get_field(name)
            if field.one_to_many or field.many_to_many:
                relations[name] = value
            else:
                setattr(
                    row,
                    name,
                    self.named(field.related_model, value) if field.is_relation else value,
                )
        return row, relations
