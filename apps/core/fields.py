"""Model fields that hold the engine's own types, exactly."""

import re
from collections.abc import Callable
from copy import copy
from decimal import Decimal
from typing import Any, ClassVar, Self

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper

from apps.core.typing_in import unit_in, without_unit
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import plain
from apps.tables.dates import parse_month
from apps.tables.numbers import parse_integer, parse_number


class ParsedInput(forms.Field):
    """A text box that is read the way a cell in a file is."""

    _unit = ""  # where the label cannot say it

    def __init__(self, *, model_field: "ParsedField", **kwargs: Any) -> None:
        self._model_field = model_field
        super().__init__(**kwargs)
        self.widget.attrs.update(model_field.attrs)

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else self._model_field.write(value)

    def to_python(self, value: Any) -> Any:
        try:
            text = without_unit(str(value or "").strip(), self._unit) if self._unit else value
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None
        return self._model_field.to_python(text or "")

    def in_unit(self, unit: str) -> Self:
        """A copy that takes the unit, or its sign, beside the number."""
        field = copy(self)
        field._unit = unit
        return field

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool((self.prepare_value(initial) or "") != (data or "").strip())


class ParsedField(models.Field[Any, Any]):
    """A value that is stored as its text."""

    empty_strings_allowed = False
    attrs: ClassVar[dict[str, str]] = {}

    @property
    def unit(self) -> str:
        """The one that its label gives, which may be typed beside a number."""
        return unit_in(self.verbose_name)

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> str:
        return str(value)

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return "text"

    def from_db_value(self, value: Any, expression: object, connection: object) -> Any:
        return self.parse(value) if isinstance(value, str) else value

    def to_python(self, value: Any) -> Any:
        try:
            return self.parse(value.strip()) if isinstance(value, str) else value
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None

    def get_prep_value(self, value: Any) -> Any:
        value = self.to_python(value)
        return None if value is None else self.write(value)

    def value_to_string(self, obj: models.Model) -> Any:
        return self.get_prep_value(self.value_from_object(obj))

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        kwargs = {"form_class": ParsedInput, "model_field": self, **kwargs}
        return super().formfield(*args, **kwargs)


class ExactDecimalField(ParsedField):
    """A Decimal with just the digits it was given: 1.8140 stays 1.8140.

    DecimalField pads to a fixed scale, and on SQLite passes through a float. This is text there,
    so sums and comparisons belong in Python.
    """

    attrs = {"inputmode": "decimal"}

    def parse(self, text: str) -> Decimal | None:
        return parse_number(without_unit(text, self.unit)) if text else None

    def write(self, value: Any) -> str:
        if isinstance(value, float):
            raise TypeError(f"{self.name} takes a Decimal, not the float {value}.")
        return plain(Decimal(value))

    def from_db_value(self, value: Any, expression: object, connection: object) -> Any:
        return None if value is None else Decimal(value)

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return "numeric" if connection.vendor == "postgresql" else "text"


class MonthField(ParsedField):
    """YYYY-MM, which sorts as text."""

    attrs = {"placeholder": "YYYY-MM"}

    def parse(self, text: str) -> Month | None:
        return parse_month(text) if text else None

    def from_db_value(self, value: Any, expression: object, connection: object) -> Any:
        return None if value is None else Month.parse(value)


class WordsField(ParsedField):
    """A short list, typed with spaces between its items."""

    item: ClassVar[Callable[[str], Any]] = str

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"default": tuple, **kwargs})

    def parse(self, text: str) -> tuple[Any, ...]:
        return tuple(map(type(self).item, text.replace(",", " ").split()))

    def write(self, value: Any) -> str:
        return " ".join(plain(each) if isinstance(each, Decimal) else str(each) for each in value)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"show_hidden_initial": False, **kwargs})


class IntegersField(WordsField):
    item = parse_integer


class DecimalsField(WordsField):
    def parse(self, text: str) -> tuple[Any, ...]:
        # A comma may end an item, but 1,8 must not become two of them.
        words = (word.removesuffix(",") for word in re.sub(r"\s%", "%", text).split())
        return tuple(parse_number(without_unit(word, self.unit)) for word in words)


class PairsField(ParsedField):
    """A small mapping, typed as KEY=VALUE with spaces between the pairs."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"default": dict, **kwargs})

    def parse(self, text: str) -> dict[str, str]:
        pairs: dict[str, str] = {}
        for word in re.sub(r"\s*=\s*", "=", text).replace(",", " ").split():
            key, _, value = word.partition("=")
            if not (key and value):
                raise ValueError(f'"{word}" is not a pair. Write it as in NEW=OLD.')
            if pairs.setdefault(key, value) != value:
                raise ValueError(f"{key} is given twice.")
        return dict(sorted(pairs.items()))

    def write(self, value: Any) -> str:
        return " ".join(f"{key}={each}" for key, each in value.items())

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"show_hidden_initial": False, **kwargs})


def named(model: type[models.Model], label: str | None = None, **kwargs: Any) -> Any:
    """A record that this one may name, and that cannot be removed while it does."""
    optional: dict[str, Any] = {"null": True, "blank": True, "related_name": "+"}
    return models.ForeignKey(model, models.PROTECT, verbose_name=label, **optional, **kwargs)
