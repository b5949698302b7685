from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from unfold import widgets

from apps.core.admin.forms import Line, tidy
from apps.core.fields import MonthField
from apps.ratemaking.cases.next_filing import next_title
from apps.ratemaking.dates import YEARS, Month
from apps.ratemaking.graph.display import brief, listed
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.publishing import FewCustomers
from apps.ratemaking.records import rules
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.service_area import LABEL_KINDS
from apps.ratemaking.result import Finding
from apps.ratemaking.tariff.placeholders import fill
from apps.workbench.findings import Kind, kinds_of
from apps.workbench.merging_form import MergingForm


def not_in_future(day: date) -> None:
    if day > timezone.localdate():
        raise forms.ValidationError("This date is in the future.")


def in_years(day: date) -> None:
    if day.year not in YEARS:
        raise forms.ValidationError(
            f"This date is not between the years {YEARS[0]} and {YEARS[-1]}."
        )


def date_field(label: str, help_text: str = "", **kwargs: Any) -> forms.DateField:
    """Never prefilled with today: a date that is recorded for good has to be typed."""
    widget = widgets.UnfoldAdminTextInputWidget(attrs={"placeholder": "YYYY-MM-DD"})
    return forms.DateField(
        label=label, help_text=help_text, widget=widget, **{"validators": [in_years], **kwargs}
    )


def past_date(label: str, help_text: str = "", **kwargs: Any) -> forms.DateField:
    return date_field(label, help_text, validators=[not_in_future, in_years], **kwargs)


class Reason(forms.CharField):
    widget = widgets.UnfoldAdminTextareaWidget(attrs={"rows": 3})

    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "", prose=True)


class FileForm(forms.Form):
    filed = past_date("Filing date", "The day that it goes to the regulator.")
    reviewed = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, few: Sequence[FewCustomers] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if few:
            classes = listed(f"{each.name} ({brief(each.customers)})" for each in few)
            self.fields["few_customers"] = forms.BooleanField(
                label=f"Publish the quantities of these few customers: {classes}",
                help_text="A reader who knows who they are can tell what they use and pay.",
                error_messages={"required": "Agree to this, or the filing cannot be published."},
            )


class AmendForm(forms.Form):
    reason = Reason(
        max_length=2000, help_text="Why it is being amended. This is published with the revision."
    )


class WriteOffForm(forms.Form):
    month = MonthField().formfield(label="Post it in", widget=widgets.UnfoldAdminTextInputWidget)
    reason = Line(widget=widgets.UnfoldAdminTextInputWidget)


class ScenarioForm(forms.Form):
    title = Line(label="Name of a new scenario", max_length=200)


class NextFilingForm(forms.Form):
    docket = Line(max_length=64, help_text="A working name will do until the regulator gives one.")
    title = Line(max_length=200)
    kind = forms.ChoiceField(required=False, label="What it is")
    study = Line(
        label="Its cost study",
        max_length=64,
        required=False,
        help_text="A name. A new study starts as a copy of the last rate case’s, if there was one.",
        widget=forms.TextInput({"data-when": "kind", "data-is": "rebase"}),
    )

    def __init__(self, *args: Any, last: Filing, **kwargs: Any) -> None:
        year = last.effective.year + 1
        self._titles = next_title(last), next_title(last, rebase=True)
        super().__init__(*args, **kwargs)
        self.initial = {"title": self._titles[0], "kind": "next", "study": f"test-{year}"}
        kind: Any = self.fields["kind"]
        following = (
            "A price cap on this case’s rates" if last.cost_of_service else "Another like this one"
        )
        kind.choices = {"next": following, "rebase": "A cost-of-service rate case"}
        if last.kind == "gas_supply":
            del self.fields["kind"], self.fields["study"]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.pop("kind", "") != "rebase":
            data.pop("study", None)
            return
        for _, message in rules.name("study", data.get("study", "")):
            self.add_error("study", message)
        if data.get("title") == self._titles[0]:
            data["title"] = self._titles[1]


class ReviewForm(forms.Form):
    """Warnings from one check can share a reason."""

    seen = forms.CharField(widget=forms.HiddenInput)

    def __init__(
        self, *args: Any, warnings: Sequence[Finding], earlier: Mapping[str, str], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self._warnings, self._kinds = warnings, kinds_of(warnings)
        for kind in (each for each in self._kinds if each.findings[1:]):
            label = f"One reason for these {len(kind.findings)}"
            self.fields[f"all_{kind.code}"] = Line(label=label, required=False)
        for index, each in enumerate(warnings):
            self.fields[f"reason_{index}"] = Line(
                label=each.message, required=False, initial=earlier.get(each.message)
            )
        self.fields["comment"] = Line(required=False, help_text="Needed if you return the filing.")

    @property
    def groups(self) -> Iterator[tuple[Kind, forms.BoundField | None, list[forms.BoundField]]]:
        """Each kind, with its shared reason and its warnings' own."""
        for kind in self._kinds:
            own = [
                self[f"reason_{i}"]
                for i, each in enumerate(self._warnings)
                if each.code == kind.code
            ]
            yield kind, self[f"all_{kind.code}"] if own[1:] else None, own

    def clean(self) -> None:
        data, accept = self.cleaned_data, self.data.get("action") == "accept"
        reasons = [
            data.get(f"reason_{i}") or data.get(f"all_{each.code}", "")
            for i, each in enumerate(self._warnings)
        ]
        for index, (each, reason) in enumerate(zip(self._warnings, reasons, strict=True)):
            shared = f"all_{each.code}"
            if accept and not reason and shared not in self.fields:
                self.add_error(f"reason_{index}", "Give a reason for this warning.")
            elif accept and not reason and shared not in self.errors:
                self.add_error(shared, "Give a reason for these warnings, or one for each.")
        if not accept and not data.get("comment"):
            self.add_error("comment", "Say what the preparer should change.")
        self.verdict: dict[str, Any] = {
            "seen": data.get("seen"),
            "accept": accept,
            "comment": data.get("comment"),
            "reasons": reasons if accept else [],
        }


def month_field(label: str, *, required: bool = True) -> Any:
    widget = widgets.UnfoldAdminTextInputWidget
    return MonthField().formfield(label=label, required=required, widget=widget)


class StatementForm(forms.Form):
    through = month_field("Through", required=False)
    month = month_field("Journal for", required=False)


class CloseForm(forms.Form):
    through = month_field("Close every month through")

    def clean_through(self) -> Month:
        through: Month = self.cleaned_data["through"]
        if through >= Month.of(timezone.localdate()):
            raise forms.ValidationError("Only a month that has ended can be closed.")
        return through


class ReverseForm(forms.Form):
    month = month_field("Post the reversal in")
    reason = Line(widget=widgets.UnfoldAdminTextInputWidget)


class WritingForm(MergingForm):
    """`preview` is the text with its placeholders filled, once the form is valid."""

    heading = Line(
        max_length=200, show_hidden_initial=True, widget=widgets.UnfoldAdminTextInputWidget
    )
    text = forms.CharField(
        show_hidden_initial=True,
        required=False,
        max_length=30_000,
        widget=widgets.UnfoldAdminTextareaWidget(attrs={"rows": 14}),
        help_text="Plain text. An empty line ends a paragraph.",
    )

    def __init__(
        self, *args: Any, figures: Mapping[str, Figure], names: Mapping[str, str], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self._figures, self._names = figures, names
        self.preview = fill(self.initial.get("text", ""), figures, names)[0]

    def clean_text(self) -> str:
        text = tidy(self.cleaned_data["text"], prose=True)
        self.preview, faults = fill(text, self._figures, self._names)
        if faults:
            raise forms.ValidationError(faults)
        return text


class LabelsForm(MergingForm):
    def __init__(self, *args: Any, keys: Sequence[str], labels: Mapping[str, str]) -> None:
        super().__init__(*args)
        for key in keys:
            self.fields[key] = Line(
                label=key.partition("/")[2],
                initial=labels.get(key, ""),
                show_hidden_initial=True,
                required=False,
                max_length=300,
                widget=widgets.UnfoldAdminTextInputWidget,
            )

    @property
    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        kinds = (
            (title, [f for f in self if f.name.startswith(f"{kind}/")])
            for kind, title in LABEL_KINDS.items()
        )
        return [each for each in kinds if each[1]]


class NameForm(forms.Form):
    """For a set, a profile or a study."""

    name = Line(max_length=64, help_text="With its year, such as actual-2024.")

    def __init__(self, *args: Any, taken: QuerySet[Any], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._taken = taken

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        for _, message in rules.name("name", name):
            raise forms.ValidationError(message)
        if self._taken.filter(name__iexact=name).exists():
            raise forms.ValidationError("Another has this name.")
        return name
