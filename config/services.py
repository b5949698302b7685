"""How the database, the broker, the files and the mail server are reached."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from config.environment import whole_number


def database(environment: Mapping[str, str], home: Path) -> dict[str, Any]:
    found: dict[str, Any] = (
        environ.Env.db_url_config(url)
        if (url := environment.get("DATABASE_URL"))
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": home / "ratecase.sqlite3"}
    )
    if found["ENGINE"].endswith("sqlite3"):
        # SQLite ignores select_for_update. Taking the write lock as a transaction begins stands in
        # for it, and WAL lets the web server read while the worker writes.
        found["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "cached_statements": 1024,  # preparing a write compiles its triggers too
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
    else:
        found.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
        # A pooler such as PgBouncer may give each transaction another connection.
        found["DISABLE_SERVER_SIDE_CURSORS"] = True
    return found | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}


def verifying(redis_url: str) -> str:
    """Celery checks no certificate over TLS unless the address says to."""
    parts = urlsplit(redis_url)
    if parts.scheme != "rediss":
        return redis_url
    given = dict(parse_qsl(parts.query))
    wanted = given.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if wanted not in ("required", "optional", "none"):  # Celery would take a misspelling for none
        sys.exit(f'ssl_cert_reqs in REDIS_URL must be required or none, not "{wanted}".')
    checks = {"ssl_check_hostname": str(wanted != "none"), **given, "ssl_cert_reqs": wanted}
    return parts._replace(query=urlencode(checks)).geturl()


def storage(environment: Mapping[str, str]) -> dict[str, Any]:
    if not (bucket := environment.get("S3_BUCKET")):
        return {"BACKEND": "apps.core.files.storage.DurableFiles"}
    return {
        "BACKEND": "apps.core.files.s3.Bucket",
        "OPTIONS": {
            "bucket_name": bucket,
            "endpoint_url": environment.get("S3_ENDPOINT_URL") or None,
            "location": environment.get("S3_PREFIX", ""),
            "timeout": whole_number(environment, "S3_TIMEOUT", 5) or 5,
        },
    }


def mail(url: str) -> dict[str, Any]:
    """Django's mail settings. `smtps` is TLS from the start, not django-environ's STARTTLS."""
    try:
        parts = urlsplit(url)
        scheme = "smtp+ssl" if parts.scheme == "smtps" else parts.scheme
        return dict(environ.Env.email_url_config(scheme + url[len(parts.scheme) :]))
    except (ImproperlyConfigured, ValueError):  # the address is not shown: it has a password
        sys.exit("EMAIL_URL must be like smtp+tls://user:password@host:587 or smtps://host:465.")
