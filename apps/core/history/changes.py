"""Who changed what, and when: read from the records' history."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from typing import Any

from apps.core.fields import ParsedField
from apps.core.history.saves import PREFIX
from apps.core.models import Record

UNTRACKED = "is_stale"  # it is set without a new version


@dataclass(frozen=True, slots=True)
class Change:
    when: datetime
    who: str
    action: str
    what: str
    fields: tuple[tuple[str, str, str], ...] = ()  # name, before, after
    save: str = ""  # the mark of the save that made it, if that can be undone


def parts_of(model: type[Record]) -> list[Any]:
    """The models whose rows are parts of this one's."""
    relations: Any = model._meta.related_objects
    return [
        r.related_model
        for r in relations
        if getattr(r.related_model, "parent_field", "") == r.field.name
    ]


def histories_under(model: Any, rows: Any, *, skip: Iterable[Any] = ()) -> Iterator[Any]:
    """The history of some rows and of all their parts, deleted ones included."""
    yield rows
    for part in parts_of(model):
        if part not in skip:
            own = part.history.filter(**{f"{part.parent_field}_id__in": rows.values("id")})
            yield from histories_under(part, own, skip=skip)


def _values(rows: list[Any]) -> list[dict[str, str]]:
    """Each version's fields as text, by their labels."""
    model = type(rows[0]).instance_type
    values: list[dict[str, str]] = [{} for _ in rows]
    for field in model._meta.concrete_fields:
        if field.primary_key or field.name == model.parent_field or field.name == UNTRACKED:
            continue
        raw = [getattr(row, field.attname) for row in rows]
        names = dict(field.flatchoices)
        if field.is_relation and any(raw):
            names = {
                pk: str(each)
                for pk, each in field.related_model.objects.in_bulk(set(raw) - {None}).items()
            }
        for each, value in zip(values, raw, strict=True):
            text = value
            if isinstance(field, ParsedField) and value is not None:
                text = field.write(value)
            elif isinstance(value, dict):
                text = "; ".join(f"{key}: {words}" for key, words in sorted(value.items()))
            each[str(field.verbose_name)] = (
                "" if value is None else str(names.get(value, text) if names else text)
            )
    for name in getattr(model, "_history_m2m_fields", ()):
        links = getattr(rows[0], name).model.objects.filter(history__in=rows)
        target = model._meta.get_field(name).m2m_reverse_field_name()
        members: dict[int, list[str]] = {}
        for link in links.select_related(target):
            members.setdefault(link.history_id, []).append(str(getattr(link, target)))
        for each, row in zip(values, rows, strict=True):
            each[name] = ", ".join(sorted(members.get(row.history_id, [])))
    return values


def name_of(row: Any) -> str:
    keys = (
        "docket",
        "name",
        "label",
        "factor",
        "heading",
        "code",
        "season",
        "quantity",
        "figure",
        "month",
        "start",
        "source",
        "year",
    )
    words = [str(value) for key in keys if (value := getattr(row, key, None))]
    return " ".join([str(type(row).instance_type._meta.verbose_name), *words[:3]])


def changes_in(histories: Iterable[Any], limit: int = 200) -> list[Change]:
    """The latest first. Rows added or removed in bulk are told as one change."""
    changes: list[Change] = []
    for history in histories:
        recent = history.order_by("-history_date").values("id")[:limit]
        versions = history.model.objects.filter(id__in=recent).select_related("history_user")
        if rows := list(versions.order_by("id", "history_date", "history_id")):
            changes += _merged(
                list(_changes(rows)), str(history.model.instance_type._meta.verbose_name_plural)
            )
    return sorted(changes, key=lambda change: change.when, reverse=True)[:limit]


def _changes(rows: list[Any]) -> Iterator[Change]:
    previous: dict[int, dict[str, str]] = {}
    for row, now in zip(rows, _values(rows), strict=True):
        before, previous[row.id] = previous.get(row.id, {}), now
        if row.history_type == "-":
            before, now, previous[row.id] = now, dict.fromkeys(now, ""), {}
        fields = tuple(
            (name, before.get(name, ""), text)
            for name, text in now.items()
            if before.get(name, "") != text
        )
        if fields:
            action = {"+": "added", "~": "changed", "-": "removed"}[row.history_type]
            reason = row.history_change_reason or ""
            save = reason.removeprefix(PREFIX) if reason.startswith(PREFIX) else ""
            yield Change(row.history_date, who_made(row), action, name_of(row), fields, save)


def _merged(changes: list[Change], plural: str) -> Iterator[Change]:
    def batch(change: Change) -> tuple[datetime, str, str, str]:
        return change.when.replace(second=0, microsecond=0), change.who, change.action, change.save

    for (_, who, action, save), group in groupby(sorted(changes, key=batch), batch):
        alike = list(group)
        if len(alike) > 5 and action == "added":
            yield Change(alike[0].when, who, action, f"{len(alike)} {plural}", save=save)
        else:
            yield from alike


def who_made(version: Any) -> str:
    return str(version.history_user or "the command line")


def last_set(record: Record, field: str, by: datetime) -> Any:
    """The version that gave a field the value that it had at a time, or else the last by then."""
    versions = list(record.history.filter(history_date__lte=by).select_related("history_user"))
    if versions and hasattr(versions[0], field):
        return list(next(groupby(versions, lambda each: getattr(each, field)))[1])[-1]
    return versions[0] if versions else None
