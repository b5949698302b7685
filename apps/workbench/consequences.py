"""The page that says all that will happen, before anything that cannot be undone."""

from collections.abc import Mapping
from typing import Any

from apps.core.codec import digest_of
from apps.core.errors import RefusedError
from apps.documents.pages.books import moves_table, postings_table
from apps.filings.outlook import Outlook


def consequences(outlook: Outlook) -> dict[str, Any]:
    """`seen` changes if any of it does, so that nobody confirms what they have not been shown."""
    shown: dict[str, Any] = {
        "rates": moves_table(outlook.after, outlook.moves),
        "postings": postings_table(outlook.effects) if outlook.effects else None,
        "cautions": outlook.cautions,
        "left_open": outlook.left_open,
        "affected": outlook.affected,
    }
    return shown | {"seen": digest_of(repr(shown))}


def require_seen(seen: str, shown: Mapping[str, Any]) -> None:
    if seen and seen != shown["seen"]:
        raise RefusedError(
            "What will happen has changed since you opened this page. Look at it again."
        )
