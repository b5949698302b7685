"""Calling a WSGI application with an ASGI request that has arrived whole.

The adapters in libraries stream instead, which holds a thread for a slow client and crosses between
threads for each message.
"""

import sys
from collections.abc import Callable
from typing import IO, Any
from wsgiref.types import WSGIApplication, WSGIEnvironment

Scope = dict[str, Any]
Message = dict[str, Any]


def environ_of(scope: Scope, body: IO[bytes], length: int) -> WSGIEnvironment:
    """The mapping is the one in the ASGI specification's "WSGI Compatibility"."""
    root, path = (scope[name].encode().decode("latin-1") for name in ("root_path", "path"))
    server, port = scope.get("server") or ("localhost", 80)
    environ: WSGIEnvironment = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": root,
        "PATH_INFO": path.removeprefix(root),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "CONTENT_LENGTH": str(length),
        "SERVER_NAME": server,
        "SERVER_PORT": str(port or 80),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0] if scope.get("client") else "",
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": body,
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for header in scope["headers"]:
        name, value = (each.decode("latin-1") for each in header)
        # The body is no longer in chunks, and X_Forwarded_For must not pass for X-Forwarded-For.
        if name in ("content-length", "transfer-encoding") or "_" in name:
            continue
        key = ("" if name == "content-type" else "HTTP_") + name.upper().replace("-", "_")
        separator = "; " if name == "cookie" else ","
        environ[key] = environ[key] + separator + value if key in environ else value
    return environ


def call(application: WSGIApplication, environ: WSGIEnvironment, body: IO[bytes]) -> Message:
    """Write the response's body to `body`, and return the ASGI message that starts the response."""
    start: Message = {"type": "http.response.start"}

    def start_response(
        status: str, headers: list[tuple[str, str]], error: object = None
    ) -> Callable[[bytes], object]:
        start["status"] = int(status[:3])
        start["headers"] = [
            (name.encode("latin-1"), value.strip().encode("latin-1")) for name, value in headers
        ]
        return body.write

    response = application(environ, start_response)
    try:
        if environ["REQUEST_METHOD"] != "HEAD":
            for piece in response:
                body.write(piece)
    finally:
        # Django closes its files and checks this thread's database connection.
        if hasattr(response, "close"):
            response.close()
    return start
