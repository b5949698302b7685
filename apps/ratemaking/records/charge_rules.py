"""How one charge moves toward its class's revenue target."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar, TypeVar

from apps.ratemaking.problems import Ref


@dataclass(frozen=True, kw_only=True, slots=True)
class ChargeRule:
    """Only a rule with an `amount` may name a season."""

    method: ClassVar[str]  # whose settings hold it

    rate_class: str
    code: str
    season: str = ""
    rule: str
    amount: Decimal | None = None

    @property
    def target(self) -> str:
        return f"{self.code}/{self.season}" if self.season else self.code

    def class_ref(self, docket: str) -> Ref:
        return Ref("filing", (docket, self.method, "classes", self.rate_class))

    def ref_in(self, docket: str) -> Ref:
        inner = ("from",) if self.rule == "restate" else ()
        return self.class_ref(docket).inside(self.rule, *inner, self.target)


_Rule = TypeVar("_Rule", bound=ChargeRule)


def repeated_rules(rules: Sequence[_Rule]) -> Iterator[tuple[_Rule, str]]:
    for index, rule in enumerate(rules):
        for other in rules[:index]:
            is_same = (other.rate_class, other.code) == (rule.rate_class, rule.code)
            if is_same and (other.rule != rule.rule or other.season == rule.season):
                name = f"{rule.code} in class {rule.rate_class}"
                yield rule, f"{name} has two rules: {other.rule} and {rule.rule}."
                break
