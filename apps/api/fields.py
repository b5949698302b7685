from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.ratemaking.display import plain


@extend_schema_field({"type": "string", "format": "decimal", "pattern": r"^-?\d+(\.\d+)?$"})
class ExactDecimal(serializers.Field[Decimal, Any, str, Any]):
    """Every digit, as a string. DRF's own DecimalField would round it."""

    def to_representation(self, value: Decimal) -> str:
        return plain(value)


class KeywordFields(serializers.Serializer[Any]):
    """Lets `class_` and `from_` stand for the names that Python reserves."""

    def get_fields(self) -> dict[str, Any]:
        return {name.removesuffix("_"): field for name, field in super().get_fields().items()}
