"""The product's settings for the processes of a test's installation, with less work repeated."""

import atexit
import gc
import os

gc.set_threshold(50_000, 10, 10)  # the usual 700 has a short process spend its time collecting
atexit.register(gc.freeze)  # and it would look through everything again as it ends

from config.settings import *  # noqa: E402, F403
from config.settings import CELERY_TASK_QUEUES  # noqa: E402

CELERY_IMPORTS = ["tests.support.worker"]
if os.environ.get("RATECASE_TEST_DOCUMENTS_WAIT"):
    del CELERY_TASK_QUEUES["documents"]  # their jobs are still sent, but no worker takes them
