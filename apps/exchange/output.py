"""Writing what a command makes to the user's disk."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from apps.core.errors import RefusedError


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise RefusedError(f"{path} cannot be written: {error.strerror or error}.") from None


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only once it is whole."""
    with writing(path), TemporaryDirectory(dir=path.parent, prefix=".") as folder:
        yield (draft := Path(folder, "out"))
        draft.replace(path)
