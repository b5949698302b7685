"""What a check for ignored inputs looks at, and what it reports."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.problems import Ref
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.proposal import Proposal
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class Calculation:
    """A filing that has been calculated."""

    w: Workings
    sheet: Worksheet
    proposal: Proposal
    proposed: Tariff
    result: Result


@dataclass(frozen=True, slots=True)
class Ignored:
    ref: Ref
    message: str
    moves_money: bool = False  # amounts or rates are not as staff meant, so it is an error


Check = Callable[[Calculation], Iterable[Ignored]]
