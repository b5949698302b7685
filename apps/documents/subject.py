from dataclasses import dataclass
from typing import Literal

from apps.ratemaking.case import Case
from apps.ratemaking.result import Result

Stage = Literal["draft", "filed", "approved"]


@dataclass(frozen=True, slots=True)
class Subject:
    """What a document is about."""

    case: Case
    result: Result
    stage: Stage

    def context(self) -> dict[str, object]:
        return {"area": self.case.data.area, "filing": self.case.filing, "stage": self.stage}
