"""Putting back what one save changed, and nothing that has been changed since."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.apps import apps
from django.db import IntegrityError, transaction

from apps.core.errors import RefusedError
from apps.core.history.changes import UNTRACKED, name_of
from apps.core.history.saves import PREFIX
from apps.core.models import Record


@dataclass(frozen=True, slots=True)
class Step:
    """One row's versions from before and after a save. It has none while it does not exist."""

    model: Any
    before: Any
    after: Any

    def __str__(self) -> str:
        return name_of(self.after or self.before)

    @property
    def permission(self) -> str:
        verb = "delete" if self.before is None else "change" if self.after else "add"
        return f"{self.model._meta.app_label}.{verb}_{self.model._meta.model_name}"

    @property
    def stored(self) -> Any:
        return self.model.objects.filter(pk=(self.after or self.before).id).first()


def steps_of(save: str) -> Iterator[Step]:
    models: list[Any] = [each for each in apps.get_models() if issubclass(each, Record)]
    for model in models:
        versions = model.history.filter(history_change_reason=PREFIX + save)
        for pk, group in groupby(versions.order_by("id", "history_id"), lambda each: each.id):
            own = list(group)
            earlier = model.history.filter(id=pk, history_id__lt=own[0].history_id)
            ends = earlier.order_by("history_id").last(), own[-1]
            before, after = (each if each and each.history_type != "-" else None for each in ends)
            if before or after:
                yield Step(model, before, after)


def undo(steps: list[Step]) -> None:
    """Call in a transaction. Rows name one another, so a step that fails is tried again later."""
    for step in steps:
        # What took its place may say the same thing, and would stay.
        if step.before is None and step.stored is None:
            raise _overtaken(step, "has been removed or replaced since")
    while steps:
        failed = []
        for step in steps:
            try:
                with transaction.atomic():
                    _take_back(step)
            except IntegrityError:
                failed.append(step)
        if len(failed) == len(steps):
            raise _overtaken(failed[0], "is used by, or clashes with, what has been saved since")
        steps = failed


def _overtaken(step: Step, how: str) -> RefusedError:
    return RefusedError(f"Nothing was undone: the {step} {how}. Undo the later change first.")


def _links(model: Any) -> list[str]:
    return list(getattr(model, "_history_m2m_fields", ()))


def _state(model: Any, row: Any) -> dict[str, Any]:
    """A row's or a version's fields, and the ids that it is linked to."""
    fields = (each for each in model._meta.concrete_fields if each.name != UNTRACKED)
    state = {each.attname: getattr(row, each.attname) for each in fields}
    for name in _links(model):
        target = model._meta.get_field(name).m2m_reverse_name()
        column = "pk" if isinstance(row, model) else target
        state[name] = sorted(getattr(row, name).values_list(column, flat=True))
    return state


def _take_back(step: Step) -> None:
    model, row = step.model, step.stored
    if row and row.locked:
        raise RefusedError(f"Nothing was undone. {row.locked}")
    was, made, now = (each and _state(model, each) for each in (step.before, step.after, row))
    if was is None:
        if row and now != made:
            raise _overtaken(step, "has been changed since")
        if row:
            row.delete()
    elif made is None:
        if row is None:
            _write(model(), was)
    elif row is None:
        raise _overtaken(step, "has been removed since")
    elif wanted := {name: old for name, old in was.items() if repr(old) != repr(made[name])}:
        if any(now[name] not in (made[name], old) for name, old in wanted.items()):
            raise _overtaken(step, "has been changed since")
        _write(row, wanted)


def _write(row: Any, state: dict[str, Any]) -> None:
    links = {name: state.pop(name) for name in _links(type(row)) if name in state}
    for name, value in state.items():
        setattr(row, name, value)
    # The database would not notice a missing one until the transaction ends.
    for field in (*row._meta.concrete_fields, *row._meta.many_to_many):
        if field.is_relation:
            named = {*links.get(field.name, [state.get(field.attname)])} - {None}
            if field.related_model._default_manager.filter(pk__in=named).count() < len(named):
                raise IntegrityError(field.name)
    if row.locked_out:
        raise RefusedError(f"Nothing was undone. {row.locked_out}")
    row.save()
    for name, ids in links.items():
        getattr(row, name).set(ids)
