"""What a method can do for a filing. Every step is optional."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, ClassVar, Generic, Literal, NamedTuple, TypeVar, get_args

from apps.ratemaking.design.rates import ClassDesign, DesignBasis, new_prices
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.methods.wording import Wording
from apps.ratemaking.problems import Problem, Ref
from apps.ratemaking.records.accounts import Recovery, RecoveryEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.charge_rules import ChargeRule
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.filing import Filing, Kind
from apps.ratemaking.records.names import Names
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.result import Impact, Posting, Result, VintageTaken
from apps.ratemaking.tariff.determinants import Usage
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.prices import Price, Prices
from apps.ratemaking.tariff.proposal import propose
from apps.ratemaking.workings import Workings

_Settings = TypeVar("_Settings")

PlainRule = Literal["escalate", "hold", "balance", "pass_through"]  # those that need no amount
_KEPT_RULES: dict[str, PlainRule] = {each: each for each in get_args(PlainRule)}


@dataclass(frozen=True, slots=True)
class Amount:
    """Positive is a charge to customers. `by_class` is set when no allocation is needed."""

    value: Value
    origin: str
    by_class: Mapping[str, Value] = field(default_factory=dict)
    paid: Mapping[str, Value] = field(default_factory=dict)  # by class, toward `value`


@dataclass(slots=True)
class Worksheet:
    """What the methods start from, and what they add to the filing's order and its approval."""

    current: Tariff
    coming: Tariff  # on the effective date, with only what the filing states
    prices: Prices
    usages: Mapping[str, Sequence[Usage]]  # by set of determinants

    rates: list[Price] = field(default_factory=list)
    stand_ins: dict[Charge, Price] = field(default_factory=dict)
    offered: dict[str, Amount] = field(default_factory=dict)  # to riders, by SOURCE[/CLAIM]
    disposals: list[VintageTaken] = field(default_factory=list)
    postings: list[Posting] = field(default_factory=list)
    recoveries: list[Recovery] = field(default_factory=list)
    carried: list[str] = field(default_factory=list)
    settlements: list[RecoveryEntry] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    explanations: dict[str, str] = field(default_factory=dict)  # for customers, by charge code
    impact: Impact | None = None

    def design_basis(self, filing: Filing) -> DesignBasis:
        usages = self.usages.get(filing.determinants, ())
        return DesignBasis(self.current, self.coming, self.prices, usages)

    def order_so_far(self, w: Workings) -> Order:
        """The filing's order, with the rates that the methods have computed until now."""
        for price in self.rates:
            self.prices.add(price)
        return propose(w, [price.charge for price in self.rates]).order

    def adopt(self, w: Workings, designs: Sequence[ClassDesign]) -> None:
        """Put designed rates in the filing's order."""
        rates, self.stand_ins = new_prices(w, designs, self.coming)
        self.rates += rates
        ref = w.filing.ref(w.filing.kind, "classes")
        w.computed_by |= {each.charge: ref.inside(each.charge.rate_class) for each in rates}


@dataclass(frozen=True, slots=True)
class Footing:
    """Approval is refused if a rate that the filing's own derive from has since changed."""

    days: Sequence[date] = ()  # to look on, besides the day before the effective date
    exempt: Collection[tuple[str, str]] = ()  # classes and codes that only seem to matter


class Yearly(NamedTuple):
    ref: Ref
    label: str
    value: str

    @property
    def key(self) -> str:
        return ".".join(filter(None, [*self.ref.key[1:], self.ref.field]))


class Reminder(NamedTuple):
    """What is usually done for such a filing and has not been. Staff may set it aside."""

    key: str
    text: str
    ref: Ref


@dataclass(frozen=True, slots=True)
class Turn:
    """The step from one filing to the next: what the methods need to know to carry on."""

    kind: Kind  # of the next filing
    months: int  # from one effective date to the next
    rules: Sequence[ChargeRule]  # the last ones, fitted to the tariff as it will then stand
    classes: Sequence[str]  # those that will have rates
    new_classes: Sequence[str]  # those of them that the last filing did not start with
    roe: Decimal | None  # the return on equity that the last filing's approval sets
    study: str  # the next filing's, if it is a rate case
    last_case: Filing | None  # the area's last rate case, however many price caps ago
    approved: Result | None  # of its last approved rate case, if that is on record

    @property
    def plain_rules(self) -> list[tuple[str, str, PlainRule]]:
        """By class and code. A rate is set or stepped for one term; in the next it escalates."""
        rules = ((r.rate_class, r.code, _KEPT_RULES.get(r.rule, "escalate")) for r in self.rules)
        return list(dict.fromkeys(rules))


class Method(Generic[_Settings]):
    name: ClassVar[str]  # of its settings in `Filing`, its TOML table and its model's relation
    record: ClassVar[type]
    wording: ClassVar[type[Wording[Any]]]
    needs_determinants: ClassVar[bool] = False
    inherits: ClassVar[bool] = False  # from earlier approved filings
    moves_money: ClassVar[bool] = False  # its approval does
    every: ClassVar[int] = 12  # months from one filing to the next

    def __init__(self, filing: Filing) -> None:
        self.filing, self.ref = filing, filing.ref(self.name)
        self.settings: _Settings = getattr(filing, self.name)

    def tidied(self, rank: Callable[[str], int]) -> _Settings:
        """With defaults filled in and lists sorted. `rank` gives a class's place."""
        return self.settings

    def problems(self, names: Names) -> Iterable[Problem]:
        """What keeps the settings from being stored."""
        return ()

    def unfinished(self, names: Names) -> Iterable[Problem]:
        """What stops a calculation, but can be stored: a draft is edited one form at a time."""
        return ()

    def lacking(self, data: AreaData) -> Iterable[Problem]:
        """What the area's tables lack, so that all of it can be asked for at once."""
        return ()

    def readied(self, data: AreaData) -> Filing:
        """The filing, with whatever of its settings is not ready to calculate set apart."""
        return self.filing

    def uses(self) -> Iterable[tuple[str, str]]:
        """The area's data that the case must hold, by its kind in `case_of`, and name."""
        return ()

    def labels(self) -> Iterable[tuple[str, str]]:
        """The codes in its settings that print, by their kind of label."""
        return ()

    def inherit(self, data: AreaData, others: Sequence[Filing]) -> AreaData:
        """Put into the case's data what it needs from the area's other filings."""
        return data

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        """Name figures, show schedules and make checks, before the new tariff is known."""

    def compare(self, w: Workings, sheet: Worksheet, proposed: Tariff) -> None:
        """The same, once it is."""

    def footing(self, data: AreaData) -> Footing:
        return Footing()

    def conflicts(self, result: Result, then: AreaData, now: AreaData) -> Iterable[str]:
        """What other orders have done since it was frozen, that its approval would repeat."""
        return ()

    def approve(self, result: Result, effects: Effects) -> None:
        """Add what approval does to the books."""

    def claims_in(self, books: AreaData, filed: Callable[[], Result | None]) -> Iterable[Claim]:
        """What the books show that the filing's approval claimed, where that is not on record.

        Called for an approved filing, after an upgrade or when a folder is read. `filed` gives its
        result, which is slow, for what the books alone cannot tell.
        """
        return ()

    def disposes(self) -> Iterable[VintageTaken]:
        """The balances that approval takes, for a folder in which it cannot be worked out."""
        return ()

    def made_up(self, data: AreaData) -> _Settings | None:
        """Its settings, with what makes up for a late implementation. It may have none yet."""
        return None

    def yearly(self, data: AreaData) -> Iterable[Yearly]:
        """The inputs that the next filing starts with, and that staff should look at again."""
        return ()

    def reminders(self, data: AreaData) -> Iterable[Reminder]:
        return ()

    def following(self, turn: Turn, data: AreaData, notes: list[str]) -> _Settings | None:
        """The settings of the next filing of the same kind. `notes` tell staff what to look at."""
        return None

    def approved_roe(self) -> Decimal | None:
        """The return on equity that its approval sets."""
        return None

    def turned(self, turn: Turn, data: AreaData, notes: list[str]) -> _Settings | None:
        """Called in place of `following` into or out of a rate case, even with no settings."""
        return self.following(turn, data, notes) if self.settings else None
