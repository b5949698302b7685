"""The form that every record is edited with."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import QuerySet

from apps.core.models import Record


class RecordForm(forms.ModelForm[Any]):
    def clean(self) -> dict[str, Any]:
        """Tidy text as the folder reader does, so that an export reads back the same."""
        cleaned = super().clean() or self.cleaned_data
        for name, value in cleaned.items():
            if isinstance(value, str):
                is_prose = isinstance(self.fields[name].widget, forms.Textarea)
                cleaned[name] = (
                    "\n".join(value.splitlines()) if is_prose else " ".join(value.split())
                )
        for name, value in list(cleaned.items()):
            if isinstance(value, str) and any(c < " " and c not in "\n\t" for c in value):
                self.add_error(name, "This text holds a control character.")
        return cleaned

    def full_clean(self) -> None:
        super().full_clean()
        untouched = self.empty_permitted and not self.has_changed()
        if not self.is_bound or self.errors or untouched or not self._has_parent():
            return
        for field, message in list(self.faults()):
            self.add_error(field if field in self.fields else None, message)

    def _get_validation_exclusions(self) -> set[str]:
        # Django skips a uniqueness constraint if any of its fields is not on the form, which
        # would turn a duplicate under a read-only area into a database error.
        excluded: set[str] = super()._get_validation_exclusions()  # type: ignore[misc]
        if self.instance.pk and not self.prefix:
            excluded -= {"area", "filing"}
        return excluded

    def _has_parent(self) -> bool:
        """A row on a form whose own heading is invalid has nothing to be checked against yet."""
        record: Record | None = self.instance
        while record is not None and record.parent_field:
            record = getattr(record, record.parent_field, None)
        return record is not None

    def faults(self) -> Iterator[tuple[str, str]]:
        record: Record = self.instance
        if self.has_changed() and record.locked_out:
            yield "", record.locked_out
        for name, value in self.cleaned_data.items():
            for other in value if isinstance(value, QuerySet) else [value]:
                if isinstance(other, Record) and other.pk and other.root != record.root:
                    yield name, f"{other} belongs to {other.root}, not to {record.root}."
        yield from record.faults()
