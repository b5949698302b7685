import re
from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.ratemaking.display import plain
from apps.ratemaking.problems import unknown
from apps.tables.numbers import within_limits

_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")


@extend_schema_field({"type": "string", "format": "decimal", "pattern": r"^-?\d+(\.\d+)?$"})
class ExactDecimal(serializers.Field[Decimal, Any, str, Any]):
    """Every digit, as a string. DRF's own DecimalField would round it."""

    def to_internal_value(self, data: Any) -> Decimal:
        try:
            if isinstance(data, bool) or not _DECIMAL.fullmatch(str(data)):
                raise ValueError(f'"{data}" is not a decimal, such as "12.5".')
            return within_limits(Decimal(str(data)))
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, value: Decimal) -> str:
        return plain(value)


class KeywordFields(serializers.Serializer[Any]):
    """Lets `class_` and `from_` stand for the names that Python reserves."""

    def get_fields(self) -> dict[str, Any]:
        return {name.removesuffix("_"): field for name, field in super().get_fields().items()}

    def to_internal_value(self, data: Any) -> Any:
        """A misspelt key in a body would change the answer without a word, so it is refused."""
        if type(data) is dict and (stray := [key for key in data if key not in self.fields]):
            raise serializers.ValidationError({stray[0]: [unknown("field", stray[0], self.fields)]})
        return super().to_internal_value(data)
