"""A PostgreSQL, a Redis and an S3 of a test's own, on loopback, which it may stop and start."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path

import psycopg
import redis

# In seconds, and only ever spent in full when a test is about to fail.
PATIENCE = int(os.environ.get("TEST_PATIENCE", 400))


def wait_for(condition, what):
    """It asks less often as time passes, since asking takes the processor from the work."""
    began = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - began
        assert waited < PATIENCE, f"Gave up waiting for {what}."
        time.sleep(min(0.05 + waited / 8, 0.5))
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def program(name):
    """Debian keeps PostgreSQL's programs off the path."""
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    found = found or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default="")
    assert found, f"{name} is not installed."
    return str(found)


class Server:
    user = None

    def __init__(self):
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="ratecase-server-"))
        if self.user:
            shutil.chown(self.folder, self.user)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self._process = subprocess.Popen(self.command(), cwd=self.folder, user=self.user, **quiet)
        wait_for(lambda: self._process.poll() is not None or self._answers(), self.url)
        assert self._process.poll() is None

    def stop(self):
        """As a crash would."""
        self._process.send_signal(self.crash)
        self._process.wait()

    def _answers(self):
        try:
            self.ping()
        except (OSError, psycopg.OperationalError, redis.ConnectionError):
            return False
        return True


class Postgres(Server):
    user = "nobody" if os.geteuid() == 0 else None  # it will not run as root
    crash = signal.SIGQUIT

    def __init__(self, saved=None):
        super().__init__()
        if saved:
            data = shutil.copytree(saved, self.folder / "data")
            for path in (data, *data.rglob("*")) if self.user else ():
                shutil.chown(path, self.user)

    def save(self, path):
        """Shut down cleanly, and keep the data for other servers to start from."""
        self._process.send_signal(signal.SIGINT)
        self._process.wait()
        shutil.copytree(self.folder / "data", path)

    @property
    def url(self):
        return f"postgres://postgres@127.0.0.1:{self.port}/postgres"

    def command(self):
        if not (self.folder / "data").exists():
            making = [program("initdb"), "-Ddata", "-Upostgres", "-Atrust", "-EUTF8", "--no-sync"]
            subprocess.run(
                [*making, "--no-locale"],
                cwd=self.folder,
                user=self.user,
                check=True,
                capture_output=True,
            )
        return [program("postgres"), "-Ddata", f"-p{self.port}", "-h127.0.0.1", "-k", "", "-F"]

    def ping(self):
        psycopg.connect(self.url, connect_timeout=2).close()


class PgBouncer(Server):
    """In transaction mode, forgetting all about a connection after each transaction."""

    user, crash = Postgres.user, signal.SIGKILL

    def __init__(self, postgres):
        super().__init__()
        self._postgres = postgres

    @property
    def url(self):
        return f"postgres://postgres@127.0.0.1:{self.port}/postgres"

    def command(self):
        (self.folder / "pool.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={self._postgres.port} user=postgres\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\n"
            "unix_socket_dir =\nauth_type = any\npool_mode = transaction\n"
            "server_reset_query = DISCARD ALL\nserver_reset_query_always = 1\n"
        )
        return [program("pgbouncer"), "pool.ini"]

    def ping(self):
        psycopg.connect(self.url, connect_timeout=2).close()


class Redis(Server):
    crash = signal.SIGKILL

    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return [
            program("redis-server"),
            "--bind",
            "127.0.0.1",
            "--port",
            str(self.port),
            "--save",
            "",
        ]

    def ping(self):
        with redis.from_url(self.url) as client:
            client.ping()


class S3(Server):
    crash = signal.SIGKILL

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def command(self):
        return [sys.executable, "-m", "moto.server", "-H127.0.0.1", f"-p{self.port}"]

    def ping(self):
        socket.create_connection(("127.0.0.1", self.port)).close()

    def bucket(self, name):
        """Makes one, and returns the settings that use it."""
        connection = HTTPConnection("127.0.0.1", self.port)
        connection.request("PUT", f"/{name}")
        assert connection.getresponse().status == 200
        return {
            "S3_BUCKET": name,
            "S3_ENDPOINT_URL": self.url,
            "AWS_ACCESS_KEY_ID": "test",
            "AWS_SECRET_ACCESS_KEY": "test",
            "AWS_DEFAULT_REGION": "us-east-1",
            "AWS_EC2_METADATA_DISABLED": "true",
            "NO_PROXY": "127.0.0.1",
            "no_proxy": "127.0.0.1",
        }


if __name__ == "__main__":
    print(*map(program, ("initdb", "postgres", "pgbouncer", "redis-server")))
