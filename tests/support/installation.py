"""A real installation: its own database, web server and workers, in their own processes.

It uses PostgreSQL and Redis when DATABASE_URL and REDIS_URL are set, as the product does.
"""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import urllib.request
import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import psycopg
import redis

from tests.support.servers import PATIENCE, free_port, wait_for

ROOT = Path(__file__).parents[2]
EMBEDDED = {"DATABASE_URL": "", "REDIS_URL": ""}
LEAN = {"DJANGO_SETTINGS_MODULE": "tests.support.settings"}


def on_server(url, sql):
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(sql)


class Template(NamedTuple):
    home: Path
    database: str  # its name, on PostgreSQL
    password: str | None


class Installation:
    def __init__(self, home, template=None, root=ROOT, **environment):
        """It starts from nothing, or as a copy of `template`, and runs the code in `root`."""
        self.home, self.port, self._root = home, free_port(), root
        self.url = f"http://127.0.0.1:{self.port}"
        self._name = f"ratecase_test_{uuid.uuid4().hex[:12]}"
        self._processes = []
        self.env = os.environ | {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "RATECASE_HOME": str(home),
            "REDIS_KEY_PREFIX": f"{self._name}:",
            "RATECASE_JOB_LEASE": "10",
            "PORT": str(self.port),
            **environment,
        }
        self._server = self.env.get("DATABASE_URL")
        home.mkdir(parents=True, exist_ok=True)
        if template:
            shutil.copytree(template.home, home, dirs_exist_ok=True)
            self.password = template.password
        if self._server:
            source = template.database if template else "DEFAULT"
            on_server(self._server, f"CREATE DATABASE {self._name} TEMPLATE {source}")
            self.env["DATABASE_URL"] = (
                urlsplit(self._server)._replace(path=f"/{self._name}").geturl()
            )

    def copy_database(self, name):
        on_server(self._server, f"CREATE DATABASE {name} TEMPLATE {self._name}")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in self._processes:
            self.kill(process)
        if self._server:
            on_server(self._server, f"DROP DATABASE {self._name} WITH (FORCE)")
        if url := self.env.get("REDIS_URL"):
            with redis.from_url(url) as client:
                for key in client.scan_iter(f"{self._name}:*"):
                    client.delete(key)

    def manage(self, *arguments, check=True):
        command = [sys.executable, "manage.py", *map(str, arguments)]
        done = subprocess.run(command, cwd=self._root, env=self.env, capture_output=True, text=True)
        assert not check or done.returncode == 0, done.stderr
        return done

    def python(self, code):
        return self.manage("shell", "--verbosity=0", "--command", code).stdout.strip()

    def spawn(self, *arguments, program=sys.executable, cwd=None):
        """Start a process in a group of its own, as a terminal would."""
        log = self.home / f"process-{len(self._processes)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [program, *arguments],
                cwd=cwd or self._root,
                env=self.env,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        process.log = log
        self._processes.append(process)
        return process

    def worker(self, concurrency=1):
        celery = "-m", "celery", "--app=config.celery", "worker"
        return self.spawn(*celery, "--beat", f"--concurrency={concurrency}")

    def web(self):
        process = self.spawn("-m", "gunicorn", "--config=python:config.gunicorn")
        wait_for(lambda: self.status("/healthz") == 200, "the web server")
        return process

    def serve(self, *arguments):
        """What `make run` starts."""
        return self.served(self.spawn("manage.py", "serve", *arguments))

    def served(self, process):
        wait_for(
            lambda: process.poll() is not None or "is running" in process.log.read_text(),
            "the server",
        )
        assert process.poll() is None, process.log.read_text()
        if printed := re.search(r"Password: (\S+)", process.log.read_text()):
            self.password = printed[1]
        return process

    def interrupt(self, process):
        """Ctrl-C."""
        os.killpg(process.pid, signal.SIGINT)
        return process.wait(PATIENCE)

    def kill(self, process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def get(self, path, headers=()):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        request = urllib.request.Request(
            path if "://" in path else self.url + path, headers=dict(headers)
        )
        with opener.open(request, timeout=PATIENCE) as response:
            return response.read()

    def status(self, path):
        """None if nothing answers."""
        try:
            self.get(path)
        except OSError as error:
            return getattr(error, "code", None)
        return 200

    def api(self, path):
        return json.loads(self.get(f"/api/v1/{path}"))
