"""`make benchmark`, or `make benchmark ARGS=engine` for one. See docs/performance.md."""

import importlib
import os
import signal
import sys

import django

BENCHMARKS = ["engine", "studies", "preview", "package", "rebill", "startup", "limits", "serving"]

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()
signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that its servers are stopped too
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n== {name}")
    importlib.import_module(f"tests.benchmarks.{name}").main()
