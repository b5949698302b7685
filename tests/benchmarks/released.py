"""The released version, to run beside this one."""

import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.installation import ROOT

RELEASE = "e4ca44b"  # format 1


@contextmanager
def released():
    with tempfile.TemporaryDirectory() as name:
        tree = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", name], input=tree, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", name], check=True)
        yield Path(name)
