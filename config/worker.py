"""A gunicorn worker in which no client can hold a thread.

Gunicorn's own workers read and write on the thread that serves a request. This one runs Waitress,
whose single loop takes in the whole of a request first, and sends the response afterwards.
"""

import os
import resource
import sys
import time
from collections import Counter
from typing import Any

from gunicorn.workers.base import Worker
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

CONNECTIONS = 1000
SILENCE = 60  # seconds after which a client that neither sends nor reads is dropped


class _Request(HTTPRequestParser):
    """Stops at a body that is too large, and leaves the application to say so."""

    _allowance: Any = None

    def received(self, data: bytes) -> int:
        from apps.core.guards.bodies import Allowance

        consumed = super().received(data)
        if self.body_rcv is None or self.completed:
            return consumed
        self._allowance = self._allowance or Allowance(self.headers.get("COOKIE", ""))
        if not self._allowance.is_passed_by(size := max(self.content_length, len(self.body_rcv))):
            return consumed
        self.close()
        self.body_rcv, self.completed, self.expect_continue = None, True, False
        self.headers |= {"CONTENT_LENGTH": str(size), "CONNECTION": "close"}  # type: ignore[operator]
        return len(data)


class _Channel(HTTPChannel):
    parser_class = _Request


class Buffering(Worker):  # type: ignore[misc]
    def run(self) -> None:
        self._room, self._loop = _room_for_connections(), dict[int, Any]()
        server = create_server(
            self.wsgi,
            map=self._loop,
            sockets=[listener.sock for listener in self.sockets],
            threads=self.cfg.threads,
            ident="",
            clear_untrusted_proxy_headers=False,  # RATECASE_PROXIES says whether to believe them
            connection_limit=sys.maxsize,  # at its limit Waitress would turn newcomers away
            max_request_body_size=sys.maxsize,
            outbuf_high_watermark=sys.maxsize,  # or a thread would wait for a slow reader
            recv_bytes=1 << 16,
            log_socket_errors=False,
        )
        listeners = [each for each in self._loop.values() if each.accepting]
        for each in listeners:
            each.channel_class = _Channel
        while self.alive and self.ppid == os.getppid():
            self._turn()
        for each in listeners:
            each.accepting = False
        deadline = time.monotonic() + self.cfg.graceful_timeout
        while time.monotonic() < deadline and any(
            each.requests or each.total_outbufs_len for each in self._channels()
        ):
            self._turn()
        server.task_dispatcher.shutdown(timeout=0)

    def _channels(self) -> list[Any]:
        return [each for each in self._loop.values() if isinstance(each, HTTPChannel)]

    def _turn(self) -> None:
        self.notify()
        wasyncore.poll2(0.5, self._loop)
        channels = self._channels()
        waited_for = [each for each in channels if not each.requests]
        if len(channels) > self._room and waited_for:
            # The address with the most connections loses the one that has been quiet longest.
            held = Counter(each.addr[0] for each in waited_for)
            min(waited_for, key=lambda c: (-held[c.addr[0]], c.last_activity)).handle_close()
        long_ago = time.time() - SILENCE
        for each in waited_for:
            if each.last_activity < long_ago:
                each.handle_close()


def _room_for_connections() -> int:
    """Each may need a file for its body too, and the application needs some of its own."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 3 * CONNECTIONS
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < allowed:
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    return allowed // 3
