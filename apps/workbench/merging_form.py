"""A plain form that writes only what its user changed."""

from typing import Any

from django import forms
from django.http import QueryDict

from apps.core.merging import both_values, merged, told


def _lines(text: str | None) -> str:
    return "\n".join((text or "").splitlines()).strip()


class MergingForm(forms.Form):
    """Its fields are text, with `show_hidden_initial`. Make it under the area's lock."""

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean() or self.cleaned_data
        theirs = {name: _lines(self[name].initial) for name in cleaned}
        values, clashes = merged(self._opened(), cleaned, theirs)
        both = (both_values(str(self[name].label), cleaned[name], theirs[name]) for name in clashes)
        for sentence in told(both):
            self.add_error(None, sentence)
        self._show(values, theirs)
        return {name: values[name] for name in theirs}

    @property
    def is_overtaken(self) -> bool:
        return any(text != _lines(self[name].initial) for name, text in self._opened().items())

    def _opened(self) -> dict[str, str]:
        """A post that does not say what it showed is taken to have shown what is stored."""
        return {e.name: _lines(self.data.get(e.html_initial_name, e.initial)) for e in self}

    def _show(self, values: dict[str, str], theirs: dict[str, str]) -> None:
        """If the page is shown again, it starts from what is stored now."""
        data = self.data.copy() if isinstance(self.data, QueryDict) else dict(self.data)
        for name, stored in theirs.items():
            data[self[name].html_name], data[self[name].html_initial_name] = values[name], stored
        self.data = data
