"""A pooler in front of PostgreSQL, and TLS in front of Redis."""

import subprocess
import zipfile

import pytest
import redis
from celery import Celery
from kombu.exceptions import OperationalError

from config import services
from tests.support import templates
from tests.support.areas import northfield
from tests.support.installation import EMBEDDED, LEAN, Installation
from tests.support.servers import PgBouncer, Redis

_PAGES = """
from django.test import Client
client = Client(SERVER_NAME="localhost")
client.force_login(User.objects.create_superuser("admin"))
pages = "filings/filing/add", "tariffs/order/add", "deferrals/account/add"
print(*(client.get(f"/admin/{page}/").status_code for page in pages))
"""


def test_it_works_behind_pgbouncer_in_transaction_mode(tmp_path):
    postgres, template = templates.migrated_server()
    with postgres, PgBouncer(postgres) as pooler:
        settings = LEAN | EMBEDDED | {"DATABASE_URL": postgres.url}
        with Installation(tmp_path / "home", template, **settings) as site:
            direct = site.env["DATABASE_URL"]
            site.env["DATABASE_URL"] = direct.replace(str(postgres.port), str(pooler.port), 1)
            site.manage("load", northfield().save(tmp_path / "area"))
            assert site.python(_PAGES) == "200 200 200"
            site.manage("backup", tmp_path / "backup.zip")
    areas = zipfile.ZipFile(tmp_path / "backup.zip").read("database/tariffs_area.jsonl")
    assert b"northfield" in areas


class SecureRedis(Redis):
    """Its certificate is its own, and is for the name localhost."""

    def command(self):
        making = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out crt"
        name = "-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"
        subprocess.run(
            ["openssl", *making.split(), *name], cwd=self.folder, check=True, capture_output=True
        )
        secure = "--tls-cert-file crt --tls-key-file key --tls-auth-clients no --port 0 --tls-port"
        return [*super().command(), *secure.split(), str(self.port)]

    def ping(self):
        with redis.Redis("127.0.0.1", self.port, ssl=True, ssl_cert_reqs="none") as client:
            client.ping()


def test_redis_over_tls_must_prove_who_it_is():
    def connects(url):
        with Celery(broker=services.verifying(url), set_as_current=False) as app:
            broker = app.connection_for_write()
            try:
                broker.ensure_connection(max_retries=0).release()
            except OperationalError as error:
                return str(error)
        return "yes"

    with SecureRedis() as server:
        named, trusted = f"rediss://localhost:{server.port}/0", f"ssl_ca_certs={server.folder}/crt"
        assert "certificate verify failed" in connects(named)
        assert connects(f"{named}?{trusted}") == "yes"
        assert "mismatch" in connects(f"rediss://127.0.0.1:{server.port}/0?{trusted}")
        assert connects(f"{named}?ssl_cert_reqs=none") == "yes"
    with pytest.raises(SystemExit, match="required or none"):
        services.verifying(f"{named}?ssl_cert_reqs=requird")
