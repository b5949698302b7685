"""The folder that holds an installation's state."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def prepare(home: Path) -> None:
    """Make the folder. The commands that need no database also run where that is not allowed."""
    with suppress(OSError):
        home.mkdir(mode=0o700, parents=True, exist_ok=True)


def secret_key(home: Path) -> str:
    """A key made on first use and kept, so that sessions outlive a restart."""
    path, fresh = home / "secret_key", secrets.token_urlsafe(50)
    with suppress(OSError):
        if not path.exists():
            # Linked into place whole: of several processes starting at once, one wins.
            with tempfile.NamedTemporaryFile("w", dir=home) as staged, suppress(FileExistsError):
                staged.write(fresh)
                staged.flush()
                os.link(staged.name, path)
        return path.read_text()
    return fresh
