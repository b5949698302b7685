import os
import secrets
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage

_UNFINISHED = ".unfinished"


class DurableFiles(FileSystemStorage):
    """A file takes its name only once all of it is on the disk, in place of any earlier one."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: Any) -> str:
        path = Path(self.path(name))
        draft = path.with_name(f"{secrets.token_hex(8)}{_UNFINISHED}")
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.writelines(content.chunks())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
        return name

    def listdir(self, path: Any) -> tuple[list[str], list[str]]:
        folders, names = super().listdir(path)
        return folders, [name for name in names if not name.endswith(_UNFINISHED)]
