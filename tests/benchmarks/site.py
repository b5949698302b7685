"""The product with one more route, an empty view: `gunicorn tests.benchmarks.site`."""

from django.http import HttpResponse
from django.urls import path

from config.asgi import application

__all__ = ["application"]

from config import urls  # only once Django is set up

urls.urlpatterns.insert(0, path("empty", lambda request: HttpResponse()))
