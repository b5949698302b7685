"""The Celery application."""

from celery import Celery

app = Celery("ratecase")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
