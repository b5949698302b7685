"""The OpenID Connect provider that the environment names, if any: docs/signing-in.md."""

import json
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from urllib.parse import urlsplit

from config.environment import whole_number

PREFIX = "RATECASE_OIDC_"
ROLES = {
    "ADMINISTRATOR_GROUPS": "Administrator",
    "PREPARER_GROUPS": "Preparer",
    "REVIEWER_GROUPS": "Reviewer",
    "READ_ONLY_GROUPS": "Read-only",
}
_NEEDED = "ISSUER", "CLIENT_ID", "CLIENT_SECRET"
_KNOWN = *_NEEDED, *ROLES, "NAME", "SCOPES", "GROUPS_CLAIM", "USERNAME_CLAIM", "TIMEOUT"
_LONGEST_ISSUER = 200  # it is stored with each linked login


@dataclass(frozen=True)
class Provider:
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    groups: Mapping[str, frozenset[str]]  # by role
    name: str
    scopes: tuple[str, ...]
    groups_claim: str
    username_claim: str
    timeout: int


def provider_in(environment: Mapping[str, str]) -> Provider | None:
    """Stops the process if it is half set up."""
    given = {
        name.removeprefix(PREFIX): value.strip()
        for name, value in environment.items()
        if name.startswith(PREFIX) and value.strip()
    }
    if not given:
        return None
    if faults := list(_faults(given)):
        sys.exit("\n".join(["Single sign-on is not set up properly.", *faults]))
    scopes = given.get("SCOPES", "profile email").replace(",", " ").split()
    return Provider(
        issuer=given["ISSUER"].rstrip("/"),
        client_id=given["CLIENT_ID"],
        client_secret=given["CLIENT_SECRET"],
        groups={role: _groups(given.get(name, "")) for name, role in ROLES.items()},
        name=given.get("NAME", "single sign-on"),
        scopes=tuple(dict.fromkeys(["openid", *scopes])),
        groups_claim=given.get("GROUPS_CLAIM", "groups"),
        username_claim=given.get("USERNAME_CLAIM", "preferred_username"),
        timeout=whole_number(environment, f"{PREFIX}TIMEOUT", 5) or 5,
    )


def is_private(address: str) -> bool:
    """Whether nobody on the way can read or change what is sent to it."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    is_here = parts.hostname in ("localhost", "127.0.0.1", "::1")
    return bool(parts.hostname) and (
        parts.scheme == "https" or (parts.scheme == "http" and is_here)
    )


def _groups(text: str) -> frozenset[str]:
    """Empty if it cannot be read. JSON is for names with commas, as a directory's are."""
    try:
        names = json.loads(text) if text.startswith("[") else text.split(",")
        return frozenset(name.strip() for name in names) - {""}
    except (ValueError, AttributeError):
        return frozenset()


def _faults(given: Mapping[str, str]) -> Iterator[str]:
    for name in sorted(given.keys() - _KNOWN):
        guess = "".join(f" Is it {PREFIX}{each}?" for each in get_close_matches(name, _KNOWN, 1))
        yield f"{PREFIX}{name} is not a setting.{guess}"
    yield from (f"Set {PREFIX}{name}." for name in _NEEDED if name not in given)
    if issuer := given.get("ISSUER"):
        if not is_private(issuer):
            yield f'{PREFIX}ISSUER must be an https:// address, not "{issuer}".'
        elif any(part in issuer for part in ("/.well-known/", "?", "#")):
            yield f"{PREFIX}ISSUER must be the issuer alone, with no /.well-known/ part or query."
        elif len(issuer) > _LONGEST_ISSUER:
            yield f"{PREFIX}ISSUER must have at most {_LONGEST_ISSUER} characters."
    if not given.keys() & ROLES:
        yield f"Set at least one of {', '.join(PREFIX + name for name in ROLES)}."
    for name in ROLES:
        if name in given and not _groups(given[name]):
            yield f"{PREFIX}{name} must be names with commas between, or a JSON list of names."
