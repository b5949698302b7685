"""Finds the system's browser. Run as a module, it fails if there is none."""

import os
import shutil
import sys

_NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)


def executable():
    return next(filter(None, map(shutil.which, (os.environ.get("CHROMIUM", ""), *_NAMES))), None)


if __name__ == "__main__":
    sys.exit(0 if executable() else 1)
