"""ASGI middleware that does all the waiting for slow clients, so that none can hold a thread.

The application is called once the whole request has arrived, and the response is sent once the
application has finished. A large body waits in a temporary file.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from apps.core.guards.bodies import FROM_ANYONE, Allowance

PIECE = 1 << 18  # bytes that are passed on at a time
IN_MEMORY = 1 << 20  # bytes; a longer body goes to disk
SILENCE = 60  # seconds after which a response is given up, if its client reads none of it

Scope = dict[str, Any]
Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[Any, Any, Any], Awaitable[None]]


def buffered(application: Application) -> Application:
    async def middleware(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await application(scope, receive, send)
            return
        with SpooledTemporaryFile(IN_MEMORY) as response:
            with SpooledTemporaryFile(IN_MEMORY) as request:
                length = await _take_in(scope, receive, request)
                if length is None:
                    return
                start = await _run(application, _with_length(scope, length), request, response)
            await _send_out(send, start, response)

    return middleware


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


def _with_length(scope: Scope, length: int) -> Scope:
    """Django reads a body only up to its declared length, and a chunked one declares none."""
    framing = b"content-length", b"transfer-encoding"
    headers = [(name, value) for name, value in scope["headers"] if name not in framing]
    return scope | {"headers": [*headers, (b"content-length", b"%d" % length)]}


async def _run(
    application: Application, scope: Scope, request: IO[bytes], response: IO[bytes]
) -> Message:
    """Write the response's body to `response`, and return the message that starts it."""
    start: Message = {}
    request.seek(0)

    async def receive() -> Message:
        piece = request.read(PIECE)
        return {"type": "http.request", "body": piece, "more_body": len(piece) == PIECE}

    async def send(message: Message) -> None:
        if message["type"] == "http.response.start":
            start.update(message)
        elif scope["method"] != "HEAD":
            response.write(message.get("body", b""))

    await application(scope, receive, send)
    return start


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
