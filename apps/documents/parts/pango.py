"""Finding Pango on a Mac, where only Homebrew's own Python looks in Homebrew's folder."""

import os
import sys

_PATH = "DYLD_FALLBACK_LIBRARY_PATH"  # ctypes reads it at each search, so it is not too late to set


def look_in_homebrew() -> None:
    if sys.platform == "darwin":
        homebrew = f"{os.environ.get('HOMEBREW_PREFIX') or '/opt/homebrew'}/lib"
        folders = (os.environ.get(_PATH) or "/usr/local/lib:/usr/lib").split(":")
        os.environ[_PATH] = ":".join(dict.fromkeys([*folders, homebrew]))
