from apps.determinants.models.extracts import Extract
from apps.determinants.models.quantities import (
    Determinant,
    DeterminantSet,
    NamedInArea,
    Profile,
    ProfileMonth,
)
from apps.determinants.models.studies import AssetYear, CostLine, Study, Weight

__all__ = [
    "AssetYear",
    "CostLine",
    "Determinant",
    "DeterminantSet",
    "Extract",
    "NamedInArea",
    "Profile",
    "ProfileMonth",
    "Study",
    "Weight",
]
