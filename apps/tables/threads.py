"""Keeping every core busy: polars lets go of the interpreter while it works."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

THREADS = 2  # each step is partly parallel itself, and more would only hold more in memory

_In = TypeVar("_In")
_Out = TypeVar("_Out")


def overlapped(
    work: Callable[[_In], _Out], items: Iterable[_In], threads: int = THREADS
) -> Iterator[_Out]:
    """As `map`, but a few at once. Unlike an executor's own, it does not read far ahead."""
    with ThreadPoolExecutor(threads) as pool:
        begun: deque[Future[_Out]] = deque()
        for item in items:
            begun.append(pool.submit(work, item))
            if len(begun) > threads:
                yield begun.popleft().result()
        yield from (each.result() for each in begun)
