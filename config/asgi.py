"""The web server's entry point, which `config.gunicorn` names.

Django runs as WSGI on a fixed pool of threads, each of which keeps its database connection. Its own
ASGI handler would start a thread and a connection for every request, and read each download into
memory.
"""

from config import wsgi  # first, since it sets Django up

# isort: split
from apps.core.guards.buffering import buffered

THREADS = 8

application = buffered(wsgi.application, threads=THREADS)
