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


def person_in(claims: Mapping[str, Any], provider: Provider) -> Person:
    def text(name: str) -> str:
        value = _claim(claims, name)
        return "".join(filter(str.isprintable, value)).strip() if isinstance(value, str) else ""

    listed = _claim(claims, provider.groups_claim)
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
    )


def _claim(claims: Mapping[str, Any], name: str) -> Any:
    """By its whole name, which may be an address with dots, or else by a path with dots."""
    if name in claims:
        return claims[name]
    outer, _, inner = name.partition(".")
    return _claim(claims[outer], inner) if isinstance(claims.get(outer), dict) else None


def _email(text: str) -> str:
    try:
        validate_email(text)
    except ValidationError:
        return ""
    return text if len(text) <= _EMAIL else ""
