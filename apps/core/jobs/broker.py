"""The Celery application."""

import logging
from pathlib import Path
from typing import Any

from celery import Celery, bootsteps, signals
from django.conf import settings

app = Celery("ratecase")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_djangos_logging(**kwargs: Any) -> None:
    """With anything connected here, Celery leaves the logging as it is."""
    logging.captureWarnings(True)


@signals.after_task_publish.connect
def show_life(**kwargs: Any) -> None:
    """For a container's health check. Beat does this as it sends, and a worker by its timer."""
    if settings.ALIVE_FILE:
        Path(settings.ALIVE_FILE).touch()


class ShowLife(bootsteps.StartStopStep):
    requires = ("celery.worker.consumer.tasks:Tasks",)  # so it stops while the broker is lost

    def start(self, consumer: Any) -> None:
        show_life()
        self._timer = consumer.timer.call_repeatedly(10, show_life)

    def stop(self, consumer: Any) -> None:
        if timer := getattr(self, "_timer", None):
            timer.cancel()


app.steps["consumer"].add(ShowLife)
