from dataclasses import replace
from typing import Any

from apps.determinants.models import AssetYear, CostLine, Determinant, ProfileMonth, Weight
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area


def with_quantities(data: AreaData, area: Area) -> AreaData:
    determinants = Determinant.objects.filter(determinant_set__area=area)
    profiles = ProfileMonth.objects.filter(profile__area=area)
    return replace(
        data,
        determinants=tuple(
            row.to_record() for row in determinants.select_related("determinant_set", "rate_class")
        ),
        costs=_study_rows(CostLine, area),
        assets=_study_rows(AssetYear, area),
        factors=_study_rows(Weight, area, "rate_class"),
        profiles=tuple(row.to_record() for row in profiles.select_related("profile", "rate_class")),
    )


def _study_rows(model: Any, area: Area, *named: str) -> tuple[Any, ...]:
    rows = model.objects.filter(study__area=area).select_related("study", *named)
    return tuple(row.to_record() for row in rows)
