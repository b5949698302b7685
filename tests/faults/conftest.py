"""Each set-up is made once for a module. A test works on a draft of its own in it."""

import itertools
import json
import subprocess
import sys
from contextlib import ExitStack
from functools import cached_property

import pytest

from tests.support import templates
from tests.support.areas import northfield
from tests.support.installation import EMBEDDED, LEAN, ROOT, Installation
from tests.support.servers import Redis, wait_for


class Console:
    def __init__(self, installation):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "tests.faults.console"],
            cwd=ROOT,
            env=installation.env,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def begin(self, expression):
        print(expression, file=self.process.stdin, flush=True)

    def answer(self):
        return json.loads(self.process.stdout.readline())

    def __call__(self, expression):
        self.begin(expression)
        return self.answer()


class Stage:
    def __init__(self, stack, folder, kind):
        self.postgres = self.redis = None
        self._stack = stack
        self._numbers = itertools.count(3)  # the same on every stage, so they share layouts
        if kind == "services":
            postgres, template = templates.migrated_server()
            self.postgres, self.redis = stack.enter_context(postgres), stack.enter_context(Redis())
            urls = {"DATABASE_URL": self.postgres.url, "REDIS_URL": self.redis.url}
        else:
            urls, template = EMBEDDED, templates.migrated(**EMBEDDED)
        self.site = stack.enter_context(
            Installation(folder / "home", template, RATECASE_JOB_LEASE="8", **LEAN | urls)
        )
        self.site.manage("load", northfield().save(folder / "area"))
        self.staff = self._console()
        self.site.spawn("-m", "celery", "--app=config.celery", "beat")
        self.site.web()
        self.start_worker()

    def _console(self):
        console = Console(self.site)
        self._stack.callback(console.process.kill)
        return console

    @cached_property
    def other(self):
        return self._console()

    def start_worker(self):
        self.worker = self.site.spawn(
            "-m", "celery", "--app=tests.faults.gates", "worker", "--concurrency=2"
        )

    def draft(self, changes=""):
        """Its recompute is queued as it is made."""
        docket = f"N-{next(self._numbers)}"
        assert self.staff(f"copy({docket!r}, {changes})") is None
        return docket

    def hold(self, place):
        (self.site.home / f"hold-{place}").touch()

    def reached(self, place):
        """The id of the process that is held there."""
        path = self.site.home / f"at-{place}"
        return int(wait_for(lambda: path.exists() and path.read_text(), f"a process at {place}"))

    def release(self, place):
        (self.site.home / f"at-{place}").unlink()

    def settled(self, docket):
        """Its jobs, once none is left to do."""

        def finished():
            jobs = self.staff(f"jobs({docket!r})")
            return all(job["status"] in ("done", "failed") for job in jobs) and jobs

        return wait_for(finished, f"the jobs of {docket}")

    def filed(self, changes=""):
        self.settled(docket := self.draft(changes))
        self.file(docket)
        return docket

    def file(self, docket):
        seen = f"site.accept({docket!r}).run.fingerprint"
        arguments = f"filing=filing({docket!r}), filed=date(2030, 6, 1), reviewed={seen}, user=None"
        assert self.staff(f"lifecycle.file({arguments})") == "Revision 1"

    def cap(self, docket):
        """The price cap in its results."""
        return self.staff(f"site.standing({docket!r}).run.result['price_cap/percent']")


@pytest.fixture(scope="module")
def stage(request, tmp_path_factory):
    with ExitStack() as stack:
        yield Stage(stack, tmp_path_factory.mktemp("stage"), request.param)


def pytest_generate_tests(metafunc):
    """One process runs all of a module's tests on one set-up, so that it is made only once."""
    if "stage" in metafunc.fixturenames:
        module = metafunc.module
        group = getattr(module, "GROUP", None)
        kinds = [
            pytest.param(kind, marks=pytest.mark.xdist_group(group or f"{module.__name__}-{kind}"))
            for kind in getattr(module, "SET_UPS", ("embedded", "services"))
        ]
        metafunc.parametrize("stage", kinds, indirect=True, scope="module")
