"""The worker's entry point: `celery -A config.celery worker`."""

import os

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

from apps.core.jobs.broker import app

__all__ = ["app"]
