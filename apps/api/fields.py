"""Fields that take exactly what the schema says. DRF's own convert between types, and round."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.api.errors import RULE
from apps.core.admin.forms import tidy
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import plain
from apps.ratemaking.problems import unknown
from apps.tables.numbers import within_limits

_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_MONTH = re.compile(r"^(19|20|21)[0-9]{2}-(0[1-9]|1[0-2])$")
_DECIMAL = re.compile(r"^-?[0-9]+(\.[0-9]+)?$")
_TEXT = re.compile(r"^[^\u0000-\u0008\u000b\u000c\u000e-\u001f\u007f\ufffe\uffff]*$")
_SURROGATE = re.compile(r"[\ud800-\udfff]")

_DECIMAL_STRING = {"type": "string", "format": "decimal", "pattern": _DECIMAL.pattern}


def _matches(pattern: re.Pattern[str], data: object) -> bool:
    return isinstance(data, str) and pattern.fullmatch(data) is not None


@extend_schema_field(_DECIMAL_STRING)
class ExactDecimal(serializers.Field[Decimal, Any, str, Any]):
    """Every digit, as a string."""

    def to_representation(self, value: Decimal) -> str:
        return plain(value)


@extend_schema_field({"oneOf": [_DECIMAL_STRING, {"type": "number"}]})
class DecimalInput(ExactDecimal):
    """A string, or a JSON number, which the parser has kept exact."""

    def to_internal_value(self, data: Any) -> Decimal:
        if type(data) not in (int, Decimal) and not _matches(_DECIMAL, data):
            raise serializers.ValidationError('Write a decimal, such as "12.5".')
        try:
            return within_limits(Decimal(data))
        except ValueError as error:
            raise serializers.ValidationError(str(error), RULE) from None
        except ArithmeticError:
            raise serializers.ValidationError("This number is out of range.", RULE) from None


class WholeNumber(serializers.IntegerField):
    def to_internal_value(self, data: Any) -> int:
        if type(data) not in (int, Decimal):
            self.fail("invalid")
        return super().to_internal_value(data)


class DayField(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        if not _matches(_DAY, value):
            self.fail("invalid", format="YYYY-MM-DD")
        return super().to_internal_value(value)


@extend_schema_field({"type": "string", "pattern": _TEXT.pattern})
class TextField(serializers.Field[str, Any, str, Any]):
    def to_internal_value(self, data: Any) -> str:
        if not _matches(_TEXT, data) or _SURROGATE.search(data):
            raise serializers.ValidationError("Write a string, with no control characters.")
        return tidy(data)


@extend_schema_field({"type": "string", "pattern": _TEXT.pattern, "minLength": 1})
class NameField(TextField):
    def to_internal_value(self, data: Any) -> str:
        if name := super().to_internal_value(data):
            return name
        raise serializers.ValidationError("A name cannot be blank.", RULE if data else "blank")


@extend_schema_field({"type": "string", "pattern": _MONTH.pattern, "example": "2025-01"})
class MonthField(serializers.Field[Month, Any, str, Any]):
    def to_internal_value(self, data: Any) -> Month:
        if not _matches(_MONTH, data):
            raise serializers.ValidationError("Write a month as YYYY-MM.")
        return Month.parse(data)


class Switch(serializers.BooleanField):
    TRUE_VALUES, FALSE_VALUES = {"true"}, {"false", False}  # a query that lacks it gives False


class KeywordFields(serializers.Serializer[Any]):
    """Lets `class_` and `from_` stand for the names that Python reserves."""

    def get_fields(self) -> dict[str, Any]:
        return {name.removesuffix("_"): field for name, field in super().get_fields().items()}

    def to_internal_value(self, data: Any) -> Any:
        """A misspelt key in a body would change the answer without a word, so it is refused."""
        if type(data) is dict and (stray := [key for key in data if key not in self.fields]):
            message = unknown("field", stray[0], self.fields)
            raise serializers.ValidationError({stray[0]: [message]}, "unknown_field")
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any) -> Any:
        """The validated data. Raises `ValidationError`."""
        serializer = cls(data=data)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data
