"""Settings that are never guessed at, and what production must be given before it starts."""

import sys
from collections.abc import Iterator, Mapping

KEY_LENGTH = 50


def switch(environment: Mapping[str, str], name: str, *, default: bool) -> bool:
    on, off = ("true", "on", "yes", "1"), ("false", "off", "no", "0")
    if (word := environment.get(name, "").strip().lower()) not in ("", *on, *off):
        sys.exit(f'{name} must be true or false, not "{word}".')
    return word in on if word else default


def whole_number(environment: Mapping[str, str], name: str, default: int) -> int:
    if not (text := environment.get(name, "").strip() or str(default)).isdecimal():
        sys.exit(f'{name} must be a whole number, not "{text}".')
    return int(text)


def hosts_in(environment: Mapping[str, str]) -> list[str]:
    return environment.get("ALLOWED_HOSTS", "").replace(",", " ").split()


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
    hosts = hosts_in(environment)
    if not hosts or "*" in hosts:
        yield "Set ALLOWED_HOSTS to the site's own host names, with commas between."
    if switch(environment, "RATECASE_DEBUG", default=False):
        yield "Unset RATECASE_DEBUG."
