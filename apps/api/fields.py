import re
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.core.forms import tidy
from apps.ratemaking.dates import Month
from apps.ratemaking.display import plain
from apps.ratemaking.problems import unknown
from apps.tables.numbers import within_limits

_MONTH = re.compile(r"^(19|20|21)[0-9]{2}-(0[1-9]|1[0-2])$")
_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")


@extend_schema_field({"type": "string", "format": "decimal", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"})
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


class TextField(serializers.CharField):
    """DRF's would take a number for text."""

    def to_internal_value(self, data: Any) -> str:
        try:
            return tidy(super().to_internal_value(data if isinstance(data, str) else None))
        except ValidationError as error:
            raise serializers.ValidationError(error.messages) from None


@extend_schema_field({"type": "string", "pattern": _MONTH.pattern, "example": "2025-01"})
class MonthField(serializers.Field[Month, Any, str, Any]):
    def to_internal_value(self, data: Any) -> Month:
        if not (isinstance(data, str) and _MONTH.fullmatch(data)):
            raise serializers.ValidationError("Write a month as YYYY-MM.")
        return Month.parse(data)
