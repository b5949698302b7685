"""A draft's evidence and wording, with what was written in its scenario.

Whatever both have ever held is a copy, and replaces nothing that either has written since.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from apps.core.errors import RefusedError
from apps.core.merging import both_values
from apps.filings.models import Filing
from apps.ratemaking.records import filing as records


def with_evidence_of(draft: Filing, scenario: Filing, adopted: records.Filing) -> records.Filing:
    own, attached = draft.to_record(), _ever(draft.attachments, "sha256")
    added = (each for each in adopted.attachments if (each.file.sha256,) not in attached)
    return replace(
        adopted,
        narrative=(
            *_worded(own.narrative, adopted.narrative, draft.narrative, scenario.narrative),
        ),
        terms=(*_worded(own.terms, adopted.terms, draft.terms, scenario.terms),),
        attachments=(*own.attachments, *added),
        reasons={**adopted.reasons, **own.reasons},
    )


def _worded(own: Sequence[Any], adopted: Sequence[Any], *rows: Any) -> Iterator[Any]:
    """Sections or terms. `rows` are the draft's stored ones, and then the scenario's."""
    in_draft, in_scenario = (_ever(each, "code", "heading", "text") for each in rows)
    for code in dict.fromkeys(each.code for each in (*own, *adopted)):
        drafts, scenarios = ([e for e in side if e.code == code] for side in (own, adopted))
        theirs = [e for e in drafts if (code, e.heading, e.text) not in in_scenario]
        mine = [e for e in scenarios if (code, e.heading, e.text) not in in_draft]
        if theirs and mine:
            raise RefusedError(
                "The draft and this scenario have each reworded the same thing. "
                f"{both_values(theirs[0].heading, mine[0].text, theirs[0].text)} "
                "Make them the same first."
            )
        yield from drafts if theirs or not (drafts or mine) else scenarios


def _ever(rows: Any, *fields: str) -> set[tuple[str, ...]]:
    versions = rows.model.history.filter(filing_id=rows.instance.pk)
    return {*versions.values_list(*fields), *rows.values_list(*fields)}
