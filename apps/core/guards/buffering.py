"""Doing all the waiting for slow clients on the event loop, so that none can hold a thread.

The application is called once the whole request has arrived, and the response is sent once the
application has finished. A large body waits in a temporary file.
"""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import IO
from wsgiref.types import WSGIApplication

from apps.core.guards.bodies import FROM_ANYONE, Allowance
from apps.core.guards.wsgi_call import Message, Scope, call, environ_of

PIECE = 1 << 18  # bytes that are sent at a time
IN_MEMORY = 1 << 20  # bytes; a longer body goes to disk
SILENCE = 60  # seconds after which a response is given up, if its client reads none of it

Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


def buffered(
    application: WSGIApplication, *, threads: int
) -> Callable[[Scope, Receive, Send], Awaitable[None]]:
    """An ASGI application that runs a WSGI one, for at most `threads` requests at a time."""
    pool = ThreadPoolExecutor(threads)

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        if scope["type"] != "http":
            return
        with SpooledTemporaryFile(IN_MEMORY) as response:
            with SpooledTemporaryFile(IN_MEMORY) as request:
                length = await _take_in(scope, receive, request)
                if length is None:
                    return
                request.seek(0)
                environ = environ_of(scope, request, length)
                start = await asyncio.wrap_future(pool.submit(call, application, environ, response))
            await _send_out(send, start, response)

    return serve


async def _take_in(scope: Scope, receive: Receive, body: IO[bytes]) -> int | None:
    """Read the request's body, and return its length, or None if the client stopped part way.

    Reading stops at a body that is too large. The application refuses that by its length.
    """
    headers = dict(scope["headers"])
    allowance = Allowance(headers.get(b"cookie", b"").decode("latin-1"))
    declared, has_more = int(headers.get(b"content-length", 0)), True
    while has_more:
        length = max(declared, body.tell())
        # In a thread, because the allowance may look the session up in the database.
        if length > FROM_ANYONE and await asyncio.to_thread(allowance.is_passed_by, length):
            return length
        message = await receive()
        if message["type"] == "http.disconnect":
            return None
        body.write(message.get("body", b""))
        has_more = message.get("more_body", False)
    return body.tell()


async def _send_out(send: Send, start: Message, body: IO[bytes]) -> None:
    await send(start)
    body.seek(0)
    has_more = True
    with suppress(TimeoutError):  # the server closes a connection whose response is unfinished
        while has_more:
            piece = body.read(PIECE)
            has_more = len(piece) == PIECE
            async with asyncio.timeout(SILENCE):
                await send({"type": "http.response.body", "body": piece, "more_body": has_more})
