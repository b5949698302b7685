"""The entry point of `manage.py` and of the installed `ratecase` command."""

import gc
import io
import os
import sys

_STANDALONE = "rates", "history", "bill", "rebill", "determinants", "samples"


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal has m³
    gc.disable()  # importing makes many objects and no garbage
    try:
        from django.conf import settings
        from django.core.management import execute_from_command_line, load_command_class
    except ImportError:
        sys.exit("Django is not installed here. Run `make setup`, then use .venv/bin/python.")
    if _is_standalone(*sys.argv[1:]):
        # So that polars' allocator uses again what another thread has freed, or gives it back.
        os.environ.setdefault("_RJEM_MALLOC_CONF", "narenas:1,muzzy_decay_ms:0")
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start them, for nothing
        settings.configure()
        command = load_command_class("apps.exchange", sys.argv[1])
        gc.freeze()
        gc.enable()
        command.run_from_argv(sys.argv)
    else:
        gc.enable()
        execute_from_command_line(sys.argv)


def _is_standalone(name: str = "", *arguments: str) -> bool:
    """What uses no model, template or setting starts far sooner without the project's apps."""
    renders = any(each.startswith("--o") for each in arguments)  # `--out`, however shortened
    return name in _STANDALONE or (name == "compute" and not renders)
