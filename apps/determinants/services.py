from collections.abc import Iterable

from django.db import transaction

from apps.core.history.storing import build, create_all, synchronize
from apps.determinants.models import Determinant, DeterminantSet, ProfileMonth
from apps.ratemaking.records import quantities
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
