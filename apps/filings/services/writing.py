"""Saving staff's words: sections of the application, and revised terms."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.text import slugify

from apps.core.history.saves import one_save
from apps.filings.models import Filing
from apps.filings.services.runs import locked_draft
from apps.ratemaking.records.tariff import Term


@transaction.atomic
@one_save()
def save_passage(
    *, filing: Filing, code: str, heading: str, text: str, taken: Sequence[str] = ()
) -> None:
    """With no `code` it is a new section, which gets one that is not `taken`."""
    filing = locked_draft(filing.pk)
    if not code:
        code = f"own-{slugify(heading)[:50]}"
        while code in taken:
            code += "-"
    filing.narrative.update_or_create(code=code, defaults={"heading": heading, "text": text})


@transaction.atomic
@one_save()
def remove_passage(*, filing: Filing, code: str) -> None:
    locked_draft(filing.pk).narrative.filter(code=code).delete()


@transaction.atomic
@one_save()
def state_term(*, filing: Filing, term: Term) -> None:
    """State a term for its classes, in place of whatever the filing stated for them before."""
    filing = locked_draft(filing.pk)
    classes = list(filing.area.classes.filter(code__in=term.classes))
    for earlier in filing.terms.filter(code=term.code):
        earlier.classes.remove(*classes)
        if not earlier.classes.exists():
            earlier.delete()
    stated = filing.terms.create(
        code=term.code, heading=term.heading, placement=term.placement, text=term.text
    )
    stated.classes.set(classes)
