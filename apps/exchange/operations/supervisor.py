"""Running the web server and the worker as one program."""

import os
import signal
import socket
import subprocess
import time
import urllib.request
from collections.abc import Callable, Mapping, Sequence

from django.conf import settings

from apps.core.errors import RefusedError

GRACE_SECONDS = 5
FINISHING_SECONDS = 55  # after SIGTERM; longer than the web server gives the requests under way


def require_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port)).close()
    except (OSError, OverflowError) as error:
        raise RefusedError(f"Port {port} cannot be used ({error}). Set PORT to another.") from None


def run(
    commands: Mapping[str, Sequence[str]], *, health_url: str, when_ready: Callable[[], None]
) -> None:
    """Until a signal asks to stop, or one of the processes ends. Then stop them all."""
    # A handler may interrupt any line, its own included, so it must take no lock.
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, _: signals.append(number))
    environment = os.environ | {
        "RATECASE_HOME": str(settings.RATECASE_HOME),
        "C_FORCE_ROOT": "1",
        "PYTHONWARNINGS": "ignore:You're running the worker with superuser",
    }
    children = {
        name: subprocess.Popen(
            command, cwd=settings.BASE_DIR, env=environment, stdin=subprocess.DEVNULL
        )
        for name, command in commands.items()
    }
    try:
        ready = False
        while not signals:
            for name, child in children.items():
                if child.poll() is not None and not signals:
                    raise RefusedError(f"The {name} stopped, with exit status {child.returncode}.")
            if not ready and (ready := _answers(health_url)):
                when_ready()
            time.sleep(0.2)
    finally:
        patience = FINISHING_SECONDS if signal.SIGTERM in signals else GRACE_SECONDS
        _stop(list(children.values()), patience)


def _answers(url: str) -> bool:
    no_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        no_proxy.open(url, timeout=2).close()
    except OSError:
        return False
    return True


def _stop(children: Sequence[subprocess.Popen[bytes]], patience: int) -> None:
    """Ask, then insist. A job that is cut short is taken up again at the next start."""
    for number in (signal.SIGTERM, signal.SIGQUIT, signal.SIGKILL):
        for child in children:
            child.send_signal(number)
        try:
            for child in children:
                child.wait(patience if number == signal.SIGTERM else GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            continue
        return
