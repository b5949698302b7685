"""The form that every record is edited with."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django import forms
from django.db.models import QuerySet
from unfold.widgets import UnfoldAdminFileFieldWidget

from apps.core.errors import RefusedError
from apps.core.fields import ParsedInput
from apps.core.files import keep_upload
from apps.core.models import Record
from apps.folders.uploads import MAX_PDF_BYTES, described
from apps.ratemaking.records.service_area import Upload
from apps.tables.text import CONTROL, normalized


def tidy(text: str, *, prose: bool = False) -> str:
    """As the folder reader leaves text, so that an export reads back the same."""
    text = normalized(text).replace("\xa0", " ")
    text = "\n".join(text.splitlines()).strip() if prose else " ".join(text.split())
    if CONTROL.search(text):
        raise forms.ValidationError("This text holds a control character.")
    return text


class Line(forms.CharField):
    """One line of text, tidied."""

    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "")


class RecordForm(forms.ModelForm[Any]):
    clashes: Sequence[str] = ()  # with another's save, since this form was opened

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.instance.in_row_unit:
            if isinstance(field := self.fields.get(name), ParsedInput):
                row = {each: self.data.get(self.add_prefix(each), "") for each in self.fields}
                self.fields[name] = field.in_unit(self.instance.row_unit(row))

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean() or self.cleaned_data
        for sentence in self.clashes:
            self.add_error(None, sentence)
        for name, value in list(cleaned.items()):
            if isinstance(value, str):
                try:
                    cleaned[name] = tidy(
                        value, prose=isinstance(self.fields[name].widget, forms.Textarea)
                    )
                except forms.ValidationError as error:
                    self.add_error(name, error)
        cleaned.update(self.instance.respelt(cleaned))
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


class UploadInput(forms.FileField):
    """Cleans to the file's description, having checked it and put it in storage."""

    widget = UnfoldAdminFileFieldWidget

    def __init__(self, *, check: Callable[[bytes], object], **kwargs: Any) -> None:
        self._check = check
        super().__init__(**kwargs)

    def clean(self, data: Any, initial: Any = None) -> Upload | None:
        if not (file := super().clean(data, initial)):
            return None
        content = file.read(MAX_PDF_BYTES + 1)
        try:
            self._check(content)
            keep_upload(content)
        except (ValueError, RefusedError) as error:
            raise forms.ValidationError(str(error)) from None
        return described(file.name, content)


ANSWERS: dict[str, tuple[str, dict[str, str]]] = {
    "day_order": (
        "In a date such as 01/02/24",
        {
            "day": "The day is first: February 1",
            "month": "The month is first: January 2",
            "year": "The year is first: February 24, 2001",
        },
    ),
    "decimal_mark": (
        "The decimal mark",
        {".": "A point: 1,234 is over a thousand", ",": "A comma: 1.234 is over a thousand"},
    ),
}


def answer_field(question: str) -> forms.ChoiceField:
    """For what a file can leave in doubt."""
    label, choices = ANSWERS[question]
    return forms.ChoiceField(
        label=label, choices={"": "As the file shows"} | choices, required=False
    )
