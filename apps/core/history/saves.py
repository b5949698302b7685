"""Marks all that one press of Save writes, so that it can be told together and undone."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

PREFIX = "Save "
STEP = "status"  # marks what a step in a filing's life wrote
_current: ContextVar[str | None] = ContextVar("save", default=None)


@contextmanager
def one_save() -> Iterator[None]:
    """For edits only. Filing, approving and closing have their own ways back."""
    token = _current.set(_current.get() or PREFIX + secrets.token_hex(6))
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def as_step() -> Iterator[None]:
    """For what the product writes when someone records a decision. It is not their edit."""
    token = _current.set(STEP)
    try:
        yield
    finally:
        _current.reset(token)


def current_save() -> str | None:
    return _current.get()
