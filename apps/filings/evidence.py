"""A draft's evidence, with what was written in its scenario."""

from dataclasses import replace
from typing import Any

from apps.core.errors import RefusedError
from apps.core.merging import both_values
from apps.filings.models import Filing
from apps.ratemaking.records import filing as records


def with_evidence_of(draft: Filing, scenario: Filing, adopted: records.Filing) -> records.Filing:
    """Whatever the draft has ever held is only a copy in the scenario, and replaces nothing."""
    own = draft.to_record()
    known, copied = (_ever(each.narrative, "code", "heading", "text") for each in (draft, scenario))
    passages = {each.code: each for each in own.narrative}
    for new in (p for p in adopted.narrative if (p.code, p.heading, p.text) not in known):
        old = passages.get(new.code)
        if old and (old.code, old.heading, old.text) not in copied:
            raise RefusedError(
                f"{draft.docket} and its scenario have each reworded a section. "
                f"{both_values(old.heading, new.text, old.text)} Make them the same first."
            )
        passages[new.code] = new
    attached = _ever(draft.attachments, "sha256")
    added = (each for each in adopted.attachments if (each.sha256,) not in attached)
    return replace(
        adopted,
        narrative=tuple(passages.values()),
        attachments=(*own.attachments, *added),
        reasons={**adopted.reasons, **own.reasons},
    )


def _ever(rows: Any, *fields: str) -> set[tuple[str, ...]]:
    versions = rows.model.history.filter(filing_id=rows.instance.pk)
    return {*versions.values_list(*fields), *rows.values_list(*fields)}
