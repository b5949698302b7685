from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from apps.documents.pages.corrections import Told
from apps.documents.parts.logo import as_png
from apps.ratemaking.cases.case import Case
from apps.ratemaking.cases.pleading import asks_for_interim, is_study_alone
from apps.ratemaking.result import Result

Stage = Literal["draft", "filed", "approved"]
STAGE_MARKS: dict[Stage, str] = {
    "draft": "DRAFT, not filed",
    "filed": "Proposed, as filed",
    "approved": "Approved",
}


@dataclass(frozen=True, slots=True)
class Subject:
    """What a document is about."""

    case: Case
    result: Result
    stage: Stage
    read_upload: Callable[[str], bytes]  # by SHA-256
    previous: "Subject | None" = None  # the revision before this one, or the one approved
    applied: "Subject | None" = None  # for a rate order, the revision that was decided on
    corrections: Sequence[Told] = ()  # of an approved order until this was issued, latest first

    @property
    def corrected(self) -> date | None:
        """The day of the correction that this is issued for."""
        last = self.corrections[0].correction if self.corrections else None
        return last.on if last and not last.rescinds else None

    @property
    def is_interim(self) -> bool:
        """As it was decided, or until then as it is asked for."""
        filing = self.case.filing
        return filing.interim if self.stage == "approved" else asks_for_interim(filing)

    @property
    def has_rates(self) -> bool:
        return not is_study_alone(self.case.filing, self.result)

    @property
    def mark(self) -> str:
        if self.stage != "approved":
            return STAGE_MARKS[self.stage]
        return f"Approved{', interim' * self.is_interim}{', corrected' * bool(self.corrected)}"

    @property
    def filed(self) -> date | None:
        """A draft amendment still has the date of the revision before it."""
        return None if self.stage == "draft" else self.case.filing.filed

    def context(self) -> dict[str, object]:
        return {
            "area": self.case.data.area,
            "filing": self.case.filing,
            "stage": self.stage,
            "mark": self.mark,
            "filed": self.filed,
            "corrected": self.corrected,
            "corrections": [each for each in self.corrections if each.stands],
            "rescinded": next(
                (each.correction.on for each in self.corrections if each.correction.rescinds), None
            ),
        }

    def logo(self) -> bytes | None:
        logo = self.case.data.area.logo
        return as_png(self.read_upload(logo.sha256)) if logo else None
