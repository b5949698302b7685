"""The long tests go first, so that no worker is left alone with one at the end."""

_LONGEST_FIRST = (
    "tests/documents/test_package.py",
    "tests/browser/",
    "tests/stored/",
    "tests/exchange/",
    "tests/fuzz/",
    "tests/access/",
    "tests/filings/",
    "tests/core/",
    "tests/api/",
)


def place(item):
    places = (n for n, start in enumerate(_LONGEST_FIRST) if item.nodeid.startswith(start))
    return next(places, len(_LONGEST_FIRST))
