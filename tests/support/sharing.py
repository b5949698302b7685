"""What one process of a test run makes for all of them. It is deleted when the run ends."""

import fcntl
import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

_VARIABLE = "RATECASE_TEST_RUN"  # inherited by xdist's workers, and by whatever they start


@contextmanager
def new_run():
    with tempfile.TemporaryDirectory(prefix="ratecase-run-", ignore_cleanup_errors=True) as name:
        os.environ[_VARIABLE] = name
        yield


def folder():
    return Path(os.environ[_VARIABLE])


def once(name, make):
    """The path that `make(path)` filled. The first to ask calls it, and any others wait."""
    place = folder() / name
    with (folder() / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not place.exists():
            with tempfile.TemporaryDirectory(dir=folder()) as staging:
                make(made := Path(staging, name))
                shutil.move(made, place)
    return place
