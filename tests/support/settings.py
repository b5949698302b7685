"""The product's settings for the processes of a test's installation, with less work repeated."""

import atexit
import gc

gc.set_threshold(50_000, 10, 10)  # the usual 700 has a short process spend its time collecting
atexit.register(gc.freeze)  # and it would look through everything again as it ends

from config.settings import *  # noqa: E402, F403

CELERY_IMPORTS = ["tests.support.worker"]
