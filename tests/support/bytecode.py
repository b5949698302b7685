"""Where Python is told to write no bytecode, each process would compile the product again."""

import os
import sys
import sysconfig
from pathlib import Path


def keep_in(folder):
    """For the processes that this one starts. Python then looks nowhere else for bytecode."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder)
    for library in {sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")}:
        _link_installed(library, folder)


def _link_installed(library, folder):
    for parent, folders, names in os.walk(library):
        folders[:] = set(folders) - {"site-packages", "test", "tests"}
        if parent.endswith("__pycache__"):
            mirror = folder.joinpath(*Path(parent).parts[1:-1])
            mirror.mkdir(parents=True, exist_ok=True)
            for name in names:
                if name.endswith(f".{sys.implementation.cache_tag}.pyc"):
                    (mirror / name).symlink_to(f"{parent}/{name}")
