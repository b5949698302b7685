"""A method's rules, entered against the tariff's own charges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.http import QueryDict

from apps.core.admin.merging import Shown
from apps.core.history.storing import build, synchronize
from apps.core.typing_in import without_unit
from apps.filings.models import Filing
from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.graph.display import plain, rate_in_words, sentence_case, words
from apps.ratemaking.problems import CaseError, refusal
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import tariff_on
from apps.tariffs.selectors import approved_data

_WITH_AMOUNT = "step", "restate", "set"
_MOST_ROWS = 2000


@dataclass(slots=True)
class Row:
    """One charge in all its seasons. Its fields are named as an inline's would be."""

    rate_class: Any
    code: str
    charges: Sequence[Charge] = ()
    rule: str = ""
    amounts: dict[str, str] = field(default_factory=dict)  # by season
    past_caps: str = ""
    prefix: str = ""
    unit: str = ""  # of its amounts, as the form sends it back

    @property
    def label(self) -> str:
        return self.charges[0].label if self.charges else f"{self.code}, which is not in the tariff"

    @property
    def block(self) -> int | None:
        return self.charges[0].block if self.charges else None

    @property
    def rates(self) -> list[str]:
        return [
            f"{f'{sentence_case(words(c.season))}: ' if c.season else ''}"
            f"{'Negotiated' if c.rate is None else rate_in_words(c.rate, c.unit)}"
            for c in self.charges
        ]

    @property
    def usual(self) -> str:
        """What "escalate all" makes it. Charges that are not for delivery are left alone."""
        if not self.charges or self.charges[0].group != "delivery" or self.charges[0].until:
            return ""
        return "hold" if self.charges[0].is_adjustment else "escalate"

    @property
    def is_folded(self) -> bool:
        return not (self.rule or self.usual)

    @property
    def inputs(self) -> list[tuple[str, str, str]]:
        """The name, season and text of each amount."""
        seasons = list(dict.fromkeys(c.season for c in self.charges)) or list(self.amounts) or [""]
        if not seasons[1:] and (not self.amounts or "" in self.amounts):
            seasons = [""]
        return [
            (
                f"{self.prefix}amount{f'-{s}' * bool(s)}",
                words(s),
                self.amounts.get(s) or self.amounts.get("", ""),
            )
            for s in seasons
        ]


class RuleTable:
    def __init__(self, model: Any, filing: Filing, owner: Any, typed: QueryDict | None) -> None:
        self.model, self._owner, self._typed = model, owner, typed
        self._classes = {each.code: each for each in filing.area.classes.all()}
        self._effective, self._area = filing.effective, filing.area
        self.choices = model._meta.get_field("rule").choices
        self.has_past_caps = hasattr(model.record, "past_caps")
        self.guide = model.guide

    def _stored(self) -> list[Any]:
        return list(self._owner.rules.select_related("rate_class")) if self._owner.pk else []

    @property
    def rows(self) -> list[Row]:
        data = approved_data(self._area)
        rows: dict[tuple[str, str], Row] = {}

        def row(rate_class: str, code: str) -> Row:
            return rows.setdefault((rate_class, code), Row(self._classes[rate_class], code))

        for c in tariff_on(data.classes, data.orders, self._effective - ONE_DAY).charges:
            own = row(c.rate_class, c.code)
            own.charges = [*own.charges, c]
        for each in self._entered():
            own = row(each.rate_class.code, each.code)
            own.rule, own.past_caps = each.rule, each.past_caps
            own.amounts |= each.amounts
        rank = list(self._classes).index
        listed = (each for each in rows.values() if each.rule or each.charges[0].group != "rider")
        ordered = sorted(listed, key=lambda r: (rank(r.rate_class.code), not r.usual))
        return [replace(each, prefix=f"rules-{at}-") for at, each in enumerate(ordered)]

    def add_to(self, shown: Shown) -> None:
        shown.tables["rules"] = "rate_class", "code", "season"
        for row in self.rows:
            inputs = {
                f"{row.prefix}rate_class": ("class", str(row.rate_class.pk)),
                f"{row.prefix}code": ("code", row.code),
                f"{row.prefix}rule": ("rule", row.rule),
                f"{row.prefix}past_caps": ("past caps", row.past_caps),
                **{name: (f"{season} amount".strip(), text) for name, season, text in row.inputs},
            }
            for name, (label, text) in inputs.items():
                shown.values[name] = [text]
                shown.labels[name] = f"{row.label} in class {row.rate_class.code}, {label}"
            shown.choices[f"{row.prefix}rule"] = self.choices

    def _entered(self) -> Iterator[Row]:
        if self._typed is not None:
            by_id = {str(each.pk): each for each in self._classes.values()}
            return (
                replace(r, rate_class=by_id[r.rate_class])
                for r in _posted(self._typed)
                if r.rate_class in by_id
            )
        return (
            Row(
                each.rate_class,
                each.code,
                rule=each.rule,
                amounts={} if each.amount is None else {each.season: plain(each.amount)},
                past_caps=" ".join(map(plain, getattr(each, "past_caps", ()))),
            )
            for each in self._stored()
        )

    @staticmethod
    def typed_rules(model: Any, typed: QueryDict) -> tuple[Any, ...]:
        """Raises `CaseError` for text that is no number."""
        rows = list(_posted(typed))
        classes = model._meta.get_field("rate_class").related_model.objects
        ids = {
            each.rate_class
            for each in rows
            if each.rate_class.isdecimal() and len(each.rate_class) < 19
        }
        codes = {str(pk): code for pk, code in classes.filter(pk__in=ids).values_list("pk", "code")}
        return tuple(
            rule for each in rows for rule in _rules(model, each, codes.get(each.rate_class, ""))
        )

    def clean(self) -> list[Any]:
        """Raises ValidationError with every fault."""
        assert self._typed is not None
        try:
            rules = self._as_stored(self.typed_rules(self.model, self._typed))
        except CaseError as error:
            raise ValidationError(str(error)) from None
        faults = [f"{_name(r.rate_class, r.code)}: {text}" for r in rules for _, text in r.faults()]
        faults += (
            f"{_name(r.rate_class, r.code)}: Choose one of the rules."
            for r in rules
            if r.rule not in dict(self.choices)
        )
        faults += (
            "A rule is for a class of another area."
            for r in rules
            if r.rate_class not in self._classes
        )
        if faults := faults or [message for _, message in self.model.conflicts(rules)]:
            raise ValidationError(list(dict.fromkeys(faults)))
        return rules

    def _as_stored(self, rules: Sequence[Any]) -> list[Any]:
        """One amount for all of a charge's seasons stays one, while they are the same."""
        kept = list(rules)
        for stored in (each.to_record() for each in self._stored() if not each.season):
            own = [r for r in kept if (r.rate_class, r.code) == (stored.rate_class, stored.code)]
            if (
                own[1:]
                and len({replace(each, season="") for each in own}) == 1
                and all(r.season for r in own)
            ):
                kept = [*(each for each in kept if each not in own), replace(own[0], season="")]
        return kept

    def save(self, rules: Sequence[Any]) -> None:
        parent = {self.model.parent_field: self._owner}
        wanted = [
            build(self.model, r, rate_class=self._classes[r.rate_class], **parent) for r in rules
        ]
        synchronize(self._stored(), wanted, ("rate_class_id", "code", "season"))


def _name(rate_class: str, code: str) -> str:
    return f"{code} in class {rate_class}"


def _posted(typed: QueryDict) -> Iterator[Row]:
    """Those that have a rule, each with its class's id."""
    fields: dict[str, dict[str, str]] = {}
    for key in typed:
        if key.startswith("rules-") and key.count("-") > 1:
            _, at, name = key.split("-", 2)
            fields.setdefault(at, {})[name] = str(typed[key]).strip()
    for own in list(fields.values())[:_MOST_ROWS]:
        if (rule := own.get("rule")) and not own.get("DELETE"):
            amounts = {
                name.partition("-")[2] or own.get("season", ""): text
                for name, text in own.items()
                if name.partition("-")[0] == "amount" and rule in _WITH_AMOUNT
            }
            past_caps = own.get("past_caps", "") if rule == "restate" else ""
            row = Row(own.get("rate_class", ""), own.get("code", ""), (), rule, amounts, past_caps)
            yield replace(row, unit=own.get("unit", ""))


def _rules(model: Any, row: Row, rate_class: str) -> Iterator[Any]:
    def read(name: str, text: str, unit: str = "") -> Any:
        try:
            return model._meta.get_field(name).to_python(without_unit(text, unit))
        except ValueError as error:
            raise refusal(None, f"{_name(rate_class, row.code)}: {error}") from None
        except ValidationError as error:
            raise refusal(None, f"{_name(rate_class, row.code)}: {error.messages[0]}") from None

    more = (
        {"past_caps": read("past_caps", row.past_caps)}
        if row.past_caps and hasattr(model.record, "past_caps")
        else {}
    )
    for season, text in (row.amounts or {"": ""}).items():
        yield model.record(
            rate_class=rate_class,
            code=row.code,
            season=season,
            rule=row.rule,
            amount=read("amount", text, row.unit),
            **more,
        )
