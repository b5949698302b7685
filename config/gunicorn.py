"""The web server's settings: `gunicorn --config=python:config.gunicorn`."""

import os
from typing import Any

from config.logs import logging_config

wsgi_app = "config.wsgi"
bind = f"{os.environ.get('HOST') or '127.0.0.1'}:{os.environ.get('PORT') or 8000}"
workers = int(os.environ.get("WEB_CONCURRENCY") or 1)
worker_class = "config.worker.Buffering"
threads = 8
forwarded_allow_ips = ""  # RATECASE_PROXIES alone says whether forwarded headers are believed
preload_app = True  # so that bad settings stop the server, and not each worker in turn
control_socket_disable = True
logconfig_dict = logging_config(os.environ)


def on_starting(server: Any) -> None:
    if server.cfg.is_ssl:  # Waitress has no TLS
        server.cfg.set("worker_class", "gthread")
        server.worker_class = server.cfg.worker_class
