"""Full stops after names that have their own."""

import re

_DOUBLED = re.compile(r"(?<=[\w)])\.\.(?=\s|$)")


def one_stop(text: str) -> str:
    """A sentence that ends in "Gas Ltd." needs no second full stop. An ellipsis stays."""
    return _DOUBLED.sub(".", text)
