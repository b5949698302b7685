from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.storing import build, create_all, synchronize
from apps.determinants.models import (
    AssetYear,
    CostLine,
    Determinant,
    DeterminantSet,
    ProfileMonth,
    Study,
    Weight,
)
from apps.ratemaking.records import quantities, rules
from apps.tariffs.models import Area
from apps.tariffs.services import classes_by_code


def _built(owner: DeterminantSet, rows: Iterable[quantities.Determinant]) -> list[Determinant]:
    classes = classes_by_code(owner.area)
    return [
        build(
            Determinant,
            row,
            without=["set_name"],
            determinant_set=owner,
            rate_class=classes[row.rate_class],
        )
        for row in rows
    ]


@transaction.atomic
def save_set(
    *, area: Area, set_name: str, rows: Iterable[quantities.Determinant]
) -> DeterminantSet:
    """Make `rows` the whole of the set, in their order."""
    owner = area.determinant_sets.get_or_create(name=set_name)[0]
    owner.rows.all().delete()
    create_all(_built(owner, rows))
    return owner


@transaction.atomic
def save_profile(*, area: Area, profile: str, rows: Iterable[quantities.ProfileMonth]) -> None:
    owner, classes = area.profiles.get_or_create(name=profile)[0], classes_by_code(area)
    owner.rows.all().delete()
    create_all(
        build(ProfileMonth, row, profile=owner, rate_class=classes[row.rate_class]) for row in rows
    )


@transaction.atomic
def update_set(*, owner: DeterminantSet, rows: Iterable[quantities.Determinant]) -> None:
    """As `save_set`, but a value that changes keeps its row, and so its history and its place."""
    key = "rate_class_id", "segment", "season", "quantity"
    synchronize(owner.rows.all(), _built(owner, rows), key)


@transaction.atomic
def restore_set(*, area: Area, set_name: str, rows: Sequence[quantities.Determinant]) -> None:
    """Make `rows` the whole of the set. Rows keep their history, if that leaves them in order."""
    owner = area.determinant_sets.get_or_create(name=set_name)[0]
    update_set(owner=owner, rows=rows)
    stored = [row.to_record() for row in owner.rows.select_related("rate_class")]
    if stored != [replace(row, set_name=set_name) for row in rows]:
        save_set(area=area, set_name=set_name, rows=rows)


_STUDY_ROWS: dict[str, tuple[Any, tuple[str, ...]]] = {
    "costs": (CostLine, ("line",)),
    "assets": (AssetYear, ("asset", "year")),
    "factors": (Weight, ("factor", "rate_class_id")),
}


@transaction.atomic
def save_study_table(table: str, *, area: Area, study: str, rows: Iterable[Any]) -> Study:
    """Make `rows` the whole of one of a study's tables. A row that stays keeps its history."""
    (model, key), classes = _STUDY_ROWS[table], classes_by_code(area)
    owner = area.studies.get_or_create(name=study)[0]

    def named(row: Any) -> dict[str, Any]:
        return {"rate_class": classes[row.rate_class]} if model is Weight else {}

    wanted = [build(model, row, study=owner, **named(row)) for row in rows]
    synchronize(getattr(owner, table).all(), wanted, key)
    return owner


@transaction.atomic
def copy_study(*, study: Study, name: str) -> Study:
    study.lock_and_reload()
    for _, message in rules.name("name", name):
        raise RefusedError(message)
    if study.area.studies.filter(name=name).exists():
        raise RefusedError(f"There is already a study called {name}.")
    for table in _STUDY_ROWS:
        rows = [row.to_record() for row in getattr(study, table).all()]
        copy = save_study_table(table, area=study.area, study=name, rows=rows)
    return copy
