"""The entry point of `manage.py` and of the installed `ratecase` command."""

import gc
import io
import os
import sys

# These use no model, template or setting, so they start a second sooner without Django's apps.
_STANDALONE = "rates", "history", "bill", "rebill", "determinants"


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal has m³
    try:
        from django.core.management import execute_from_command_line, load_command_class
    except ImportError:
        sys.exit("Django is not installed here. Run `make setup`, then use .venv/bin/python.")
    if sys.argv[1:] and sys.argv[1] in _STANDALONE:
        # With one arena, polars' allocator uses again what another thread has freed.
        os.environ.setdefault("_RJEM_MALLOC_CONF", "narenas:1")
        gc.disable()  # importing makes many objects and no garbage
        command = load_command_class("apps.exchange", sys.argv[1])
        gc.freeze()
        gc.enable()
        command.run_from_argv(sys.argv)
    else:
        execute_from_command_line(sys.argv)
