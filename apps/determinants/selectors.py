from dataclasses import replace

from apps.determinants.models import Determinant, ProfileMonth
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
        profiles=tuple(row.to_record() for row in profiles.select_related("profile", "rate_class")),
    )
