"""A record's form, merged field by field with what others have saved since it was opened.

A page carries what it showed, in the form's own terms. Its post is merged in those terms too, and
only then checked, so the checks see everyone's changes together.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict

from apps.core.merging import both_values, merged, removed_by_one

OPENED = "_opened"
_IN_A_ROW = re.compile(r"(\w+)-(\d+)-(.+)")

Values = dict[str, list[str]]  # by the names of a form's inputs
_Cells = dict[str, tuple[str, ...]]


@dataclass(slots=True)
class Shown:
    """What an unbound form shows."""

    values: Values = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    choices: dict[str, Any] = field(default_factory=dict)
    # By a table's prefix: the inputs that tell one of its rows from another.
    tables: dict[str, Sequence[str]] = field(default_factory=dict)

    @classmethod
    def on(cls, form: forms.BaseForm, formsets: Iterable[Any]) -> "Shown":
        shown = cls()
        shown._add(form, "")
        for formset in formsets:
            shown.tables[formset.prefix] = ["id"]
            for row in formset.initial_forms:
                shown._add(row, f"{row.instance}, ")
        if add_own_rows := getattr(form, "add_own_rows", None):
            add_own_rows(shown)
        return shown

    def _add(self, form: forms.BaseForm, row: str) -> None:
        for each in form:
            widget, name = each.field.widget, each.html_name
            if widget.needs_multipart_form:
                continue
            value: Any = widget.format_value(each.value())
            if isinstance(widget, forms.CheckboxInput):
                value = "on" if widget.check_test(each.value()) else ""
            self.values[name] = value if isinstance(value, list) else [str(value or "")]
            self.labels[name] = f"{row}{each.label}"
            self.choices[name] = getattr(widget, "choices", ())

    @property
    def text(self) -> str:
        return json.dumps({k: v for k, v in self.values.items() if any(v)}, separators=(",", ":"))

    def in_words(self, name: str, values: Sequence[str]) -> str:
        choices = {str(key): str(label) for key, label in self.choices.get(name, ())}
        return ", ".join(choices.get(each, each) for each in values)


def merged_post(posted: QueryDict, theirs: Shown) -> tuple[QueryDict, list[str]]:
    """The post with others' changes in it, and a sentence for each clash, which it wins."""
    if posted.get(OPENED) == theirs.text:
        return posted, []
    opened, mine, data = _opened_in(posted), dict(posted.lists()), posted.copy()
    own = [name for name in theirs.values if not _IN_A_ROW.fullmatch(name)]
    sides = (_cells(each, own) for each in (opened, mine, theirs.values))
    cells, clashes = _merged_row(*sides, prefix="", shown=theirs)
    for name in own:
        data.setlist(name, list(cells.get(name, ())))
    for table in (each for each in theirs.tables if f"{each}-TOTAL_FORMS" in posted):
        clashes += _merge_table(table, opened, mine, theirs, data)
    return data, clashes


def _opened_in(posted: QueryDict) -> Values:
    """If it cannot be read, every difference is a clash."""
    try:
        return {name: list(map(str, v)) for name, v in json.loads(posted.get(OPENED, "")).items()}
    except (ValueError, AttributeError, TypeError):
        return {}


def _cells(values: Values, names: Iterable[str], prefix: str = "") -> _Cells:
    """Those that are filled, without what a browser may change: line ends, edges and order."""
    found = (
        (
            name,
            sorted(filter(None, (e.replace("\r\n", "\n").strip() for e in values.get(name, ())))),
        )
        for name in names
    )
    return {name.removeprefix(prefix): tuple(each) for name, each in found if each}


def _merged_row(
    opened: _Cells, mine: _Cells, theirs: _Cells, *, prefix: str, shown: Shown
) -> tuple[_Cells, list[str]]:
    cells, clashes = merged(opened, mine, theirs)
    return cells, [
        both_values(
            shown.labels.get(prefix + name, name),
            *(shown.in_words(prefix + name, each.get(name, ())) for each in (mine, theirs)),
        )
        for name in clashes
    ]


def _rows(values: Values, table: str, key: Sequence[str]) -> Mapping[object, tuple[str, _Cells]]:
    """Each row's prefix and cells. A row that is not stored yet goes by its prefix."""
    names: dict[int, list[str]] = {}
    for name in values:
        if (match := _IN_A_ROW.fullmatch(name)) and match[1] == table:
            names.setdefault(int(match[2]), []).append(name)
    rows: dict[object, tuple[str, _Cells]] = {}
    for at, own in sorted(names.items()):
        cells = _cells(values, own, prefix := f"{table}-{at}-")
        identity = tuple(cells.get(name) for name in key)
        rows[identity if any(identity) else prefix] = prefix, cells
    return rows


def _merge_table(
    table: str, opened: Values, mine: Values, shown: Shown, data: QueryDict
) -> list[str]:
    was, own, theirs = (_rows(e, table, shown.tables[table]) for e in (opened, mine, shown.values))
    stored, new, clashes = [], [], []
    for identity, (prefix, other) in theirs.items():
        before = was.get(identity, ("", {}))[1]
        typed = own.get(identity, ("", before))[1]
        cells, found = _merged_row(before, typed, other, prefix=prefix, shown=shown)
        if "DELETE" in typed and other != before:
            what = shown.labels[f"{prefix}DELETE"].rpartition(", ")[0]
            found = [removed_by_one(what, by_me=True)]
        stored.append(cells)
        clashes += found
    for identity, (_, typed) in (each for each in own.items() if each[0] not in theirs):
        if identity not in was:
            new.append(typed)
        elif typed != was[identity][1] and "DELETE" not in typed:
            new.append({name: value for name, value in typed.items() if name != "id"})
            what = f"The last of the {table.replace('_', ' ')}"
            clashes.append(removed_by_one(what, by_me=False))
    for name in [each for each in data if each.startswith(f"{table}-")]:
        del data[name]
    for at, cells in enumerate([*stored, *new]):
        for name, values in cells.items():
            data.setlist(f"{table}-{at}-{name}", list(values))
    data[f"{table}-INITIAL_FORMS"] = str(len(stored))
    data[f"{table}-TOTAL_FORMS"] = str(len(stored) + len(new))
    return clashes
