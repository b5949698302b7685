"""What production must be given before it starts."""

import sys
from collections.abc import Iterator, Mapping

KEY_LENGTH = 50


def is_production(environment: Mapping[str, str]) -> bool:
    """Stops the process if it is, and is not safely set up."""
    mode = environment.get("RATECASE_ENV", "").strip().lower() or "local"
    if mode not in ("local", "production"):
        sys.exit(f'RATECASE_ENV must be local or production, not "{mode}".')
    if faults := list(_faults(environment) if mode == "production" else ()):
        sys.exit("\n".join(["Ratecase will not start in production.", *faults]))
    return mode == "production"


def _faults(environment: Mapping[str, str]) -> Iterator[str]:
    key = environment.get("SECRET_KEY", "")
    if len(key) < KEY_LENGTH or len(set(key)) < 5:
        yield f"Set SECRET_KEY to at least {KEY_LENGTH} random characters: openssl rand -hex 32"
    hosts = environment.get("ALLOWED_HOSTS", "").replace(",", " ").split()
    if not hosts or "*" in hosts:
        yield "Set ALLOWED_HOSTS to the site's own host names, with commas between."
    if environment.get("RATECASE_DEBUG", "").lower() not in ("", "0", "false", "off", "no"):
        yield "Unset RATECASE_DEBUG."
