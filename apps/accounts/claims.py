"""What the provider says about a person, in this product's terms."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from config.single_sign_on import Provider

_NAME, _EMAIL = 150, 254  # the lengths of a login's fields
LONGEST_SUBJECT = 191  # and of a link's


@dataclass(frozen=True)
class Person:
    issuer: str
    subject: str  # the only claim that says who they are: the others can be changed or used again
    username: str
    email: str
    first_name: str
    last_name: str
    groups: frozenset[str]
    roles: frozenset[str]
    are_groups_withheld: bool  # they have groups, but the provider did not say which


def is_subject(text: str) -> bool:
    return 0 < len(text) <= LONGEST_SUBJECT and text.isprintable()


def combined(id_token: Mapping[str, Any], userinfo: Mapping[str, Any]) -> dict[str, Any]:
    """The ID token's claims, and those that only userinfo has.

    An email address that either calls unverified is left out, since anyone could have typed it.
    """
    claims = {**userinfo, **id_token}
    for source in (id_token, userinfo):
        is_unverified = str(source.get("email_verified")).lower() == "false"  # some send text
        if is_unverified and source.get("email") in (None, claims.get("email")):
            claims.pop("email", None)
    return claims


def person_in(claims: Mapping[str, Any], provider: Provider) -> Person:
    def text(name: str) -> str:
        value = value_of(claims, name)
        return "".join(filter(str.isprintable, value)).strip() if isinstance(value, str) else ""

    listed = value_of(claims, provider.groups_claim)
    listed = listed if isinstance(listed, list) else [listed]  # some give a lone group bare
    groups = frozenset(each for each in listed if isinstance(each, str))
    email = _email(text("email"))
    username = unicodedata.normalize("NFKC", text(provider.username_claim) or email or text("sub"))
    first, _, last = text("name").partition(" ")
    return Person(
        issuer=provider.issuer,
        subject=claims["sub"],
        username=re.sub(r"[^\w.@+-]", "-", username)[:_NAME],
        email=email,
        first_name=(text("given_name") or first)[:_NAME],
        last_name=(text("family_name") or last)[:_NAME],
        groups=groups,
        roles=frozenset(role for role, mapped in provider.groups.items() if mapped & groups),
        are_groups_withheld=_is_withheld(claims, provider.groups_claim),
    )


def _is_withheld(claims: Mapping[str, Any], name: str) -> bool:
    """In place of more than 200 groups, Entra ID sends where to look them up, or `hasgroups`."""
    elsewhere = claims.get("_claim_names")
    is_elsewhere = isinstance(elsewhere, dict) and name in elsewhere
    is_flagged = name == "groups" and bool(claims.get("hasgroups"))
    return (is_elsewhere or is_flagged) and value_of(claims, name) is None


def value_of(claims: Mapping[str, Any], name: str) -> Any:
    """By its whole name, which may be an address with dots, or else by a path with dots."""
    if name in claims:
        return claims[name]
    outer, _, inner = name.partition(".")
    return value_of(claims[outer], inner) if isinstance(claims.get(outer), dict) else None


def _email(text: str) -> str:
    try:
        validate_email(text)
    except ValidationError:
        return ""
    return text if len(text) <= _EMAIL else ""
