"""Keeping a deep layout within one block of Python's call stack.

CPython keeps frames in blocks of 16 KB, and gives a block back to the system as soon as it is
empty (python/cpython#142183). A loop that sits at the edge of one maps and unmaps memory for each
call that it makes. WeasyPrint's table cells did so 46,000 times in six pages.
"""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

# A frame of 256 KB is given a block of 512 KB, and the calls below it use the rest.
_SLOTS = 2**15


def with_stack_room(work: Callable[[], T]) -> T:
    return work()


with_stack_room.__code__ = with_stack_room.__code__.replace(co_stacksize=_SLOTS)
