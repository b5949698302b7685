"""Keeping Python's cycle collector out of the way of a document."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collecting_afterwards() -> Iterator[None]:
    """Making a document allocates millions of objects and frees few until it is done.

    They are all still young by then, so one pass frees them without a look at the rest of the heap.
    """
    if not gc.isenabled():  # the caller will see to it
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        gc.enable()
