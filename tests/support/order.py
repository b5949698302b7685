"""The long tests go first, so that no worker is left alone with one at the end.

One worker begins with those that mostly wait for leases, while the other's browser, server and
worker have the use of its core.
"""

_LONGEST_FIRST = (
    "tests/faults/test_services.py",
    "tests/faults/test_workers.py",
    "tests/browser/",
    "tests/between/test_lifetimes.py",
    "tests/access/test_routes.py",
    "tests/faults/",
    "tests/documents/",
    "tests/stored/",
    "tests/exchange/",
    "tests/fuzz/",
    "tests/access/",
    "tests/usage/",
    "tests/filings/",
    "tests/core/",
    "tests/api/",
)


def place(item):
    places = (n for n, start in enumerate(_LONGEST_FIRST) if item.nodeid.startswith(start))
    return next(places, len(_LONGEST_FIRST))
