"""Installations that are set up once in a run, for tests to start from copies of."""

import hashlib
import os
import re
import shutil

from tests.support import sharing
from tests.support.installation import EMBEDDED, LEAN, Installation, Template, on_server
from tests.support.servers import Postgres

# A first `serve`, with its figures computed in this process and nothing left to do.
_FIRST_RUN = """
from unittest.mock import patch
from django.core.management import call_command
from tests.support import site
with patch("apps.exchange.operations.supervisor.run"):
    call_command("serve")
site.run_jobs("filings.recompute")
Job.objects.filter(task="filings.render").delete()
assert not Job.objects.exclude(status="done")
"""


def migrated(**environment):
    return _template("migrated", lambda site: site.manage("migrate").stdout, None, environment)


def with_samples():
    """The samples are loaded and computed, but have no documents. There is a login."""
    return _template("samples", lambda site: site.python(_FIRST_RUN), migrated(), {})


def migrated_server():
    """A PostgreSQL of the caller's own, not yet started, and the template that is on it."""

    def make(path):
        with Postgres() as server:
            settings = LEAN | EMBEDDED | {"DATABASE_URL": server.url}
            with Installation(path / "home", **settings) as site:
                site.manage("migrate")
                site.copy_database("migrated")
            server.save(path / "data")

    path = sharing.once("server", make)
    return Postgres(path / "data"), Template(path / "home", "migrated", None)


def _database(name):
    return f"ratecase_{name}_{hashlib.sha256(bytes(sharing.folder())).hexdigest()[:12]}"


def _template(name, set_up, start, environment):
    is_postgresql = bool((os.environ | environment).get("DATABASE_URL"))

    def make(home):
        with Installation(home, start, **LEAN | environment) as site:
            (home / "set-up.log").write_text(set_up(site))
            if is_postgresql:
                site.copy_database(_database(name))
        shutil.rmtree(home / "queue", ignore_errors=True)

    home = sharing.once(f"{name}-{'postgresql' if is_postgresql else 'sqlite'}", make)
    printed = re.search(r"Password: (\S+)", (home / "set-up.log").read_text())
    return Template(home, _database(name), printed and printed[1])


def drop_databases():
    for lock in sharing.folder().glob("*-postgresql.lock"):
        name = _database(lock.name.partition("-")[0])
        on_server(os.environ["DATABASE_URL"], f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
