"""The entry point of `manage.py` and of the installed `ratecase` command."""

import gc
import io
import os
import sys
from importlib import import_module
from importlib.util import find_spec

# These start in half the time without Django, unless one of its own flags is given.
_ALONE = "compute", "rates", "history", "bill", "rebill", "determinants", "samples"
_DJANGOS = "-h", "-v", "--h", "--ver", "--sett", "--py", "--tr", "--no-", "--fo", "--sk"


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal has m³
    if not find_spec("django"):
        sys.exit("Django is not installed here. Run `make setup`, then use .venv/bin/python.")
    name, *arguments = sys.argv[1:] or [""]
    if name in _ALONE and not any(each.startswith(_DJANGOS) for each in arguments):
        _run_alone(name)
    else:
        import_module("django.core.management").execute_from_command_line(sys.argv)


def _run_alone(name: str) -> None:
    # So that polars' allocator uses again what another thread has freed, or gives it back.
    # A parent process that uses polars will have left its own options there.
    options = os.environ.get("_RJEM_MALLOC_CONF"), "narenas:1,muzzy_decay_ms:0"
    os.environ["_RJEM_MALLOC_CONF"] = ",".join(filter(None, options))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start them, for nothing
    gc.disable()  # importing makes many objects and no garbage
    command = import_module(f"apps.exchange.cli.commands.{name}").Command()
    gc.freeze()
    gc.set_threshold(200_000)  # and a command's own objects mostly last until it ends
    gc.enable()
    command.run_alone(sys.argv)
    gc.freeze()  # or Python would search them all for garbage on its way out
