"""The web server's entry point, which `config.gunicorn` names.

Django runs as WSGI on a fixed pool of threads, each of which keeps its database connection. Its own
ASGI handler would start a thread and a connection for every request, and read each download into
memory.
"""

from collections.abc import Iterable
from typing import Any, cast
from wsgiref.types import StartResponse, WSGIEnvironment
from wsgiref.util import FileWrapper

from a2wsgi import WSGIMiddleware

from config import wsgi  # first, since it sets Django up

# isort: split
from apps.core.guards.buffering import PIECE, buffered

THREADS = 8


def _django(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    # Each piece of a file crosses from a thread to the event loop, and Django's are only 4 kB.
    environ["wsgi.file_wrapper"] = lambda file, size: FileWrapper(file, PIECE)
    return wsgi.application(environ, start_response)


# The queue has no limit, or a thread would wait for ever to answer a client that has left.
application = buffered(WSGIMiddleware(cast(Any, _django), workers=THREADS, send_queue_size=0))
