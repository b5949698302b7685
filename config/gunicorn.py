"""The web server's settings: `gunicorn --config=python:config.gunicorn`."""

import os
import resource
from contextlib import suppress
from typing import Any

from config.logs import logging_config

OPEN_FILES = 65_536

wsgi_app = "config.asgi:application"
bind = f"{os.environ.get('HOST') or '127.0.0.1'}:{os.environ.get('PORT') or 8000}"
workers = int(os.environ.get("WEB_CONCURRENCY") or 1)
worker_class = "asgi"  # its event loop waits for slow clients, where other workers' threads would
asgi_lifespan = "off"
timeout = 60  # also the seconds of silence after which a request's body is given up
keepalive = 5  # short, because a stopping server waits for idle connections too
graceful_timeout = 50  # for requests under way; within docker-compose.yml's stop_grace_period
forwarded_allow_ips = ""  # RATECASE_PROXIES alone says whether forwarded headers are believed
preload_app = True  # so that bad settings stop the server, and not each worker in turn
control_socket_disable = True
logconfig_dict = logging_config(os.environ)


def on_starting(server: Any) -> None:
    """Each connection is an open file, and the usual limit of 1,024 is soon reached."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed = OPEN_FILES if hard == resource.RLIM_INFINITY else min(OPEN_FILES, hard)
    if soft != resource.RLIM_INFINITY and soft < allowed:
        with suppress(ValueError):  # macOS may allow fewer than its hard limit says
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
