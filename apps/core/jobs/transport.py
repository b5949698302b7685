"""Celery's filesystem transport, for an installation with no Redis."""

import time
import uuid
from functools import cached_property
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps, loads

_WHEN_IDLE, _WHEN_BUSY = 0.1, 0.01  # seconds between looks at the folder


class Channel(filesystem.Channel):
    """Keeps everything under one folder, and never shows a reader half a message."""

    def _subfolder(self, name: str) -> Path:
        path = Path(self.transport_options["folder"], name)
        path.mkdir(parents=True, exist_ok=True)
        return path

    @cached_property
    def data_folder_in(self) -> Path:
        return self._subfolder("messages")

    @property
    def control_folder(self) -> Path:
        return self._subfolder("control")

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        name = f"{time.time_ns()}_{uuid.uuid4().hex}.{queue}.msg"
        staged = self._subfolder("moving") / name
        staged.write_text(dumps(payload))
        staged.replace(self.data_folder_in / name)

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in sorted(self.data_folder_in.glob(f"*.{queue}.msg")):
            try:
                taken = path.replace(self._subfolder("moving") / path.name)
            except FileNotFoundError:
                continue  # another worker has it
            text = taken.read_text()
            taken.unlink()
            return loads(text)
        raise Empty


class Transport(filesystem.Transport):
    Channel = Channel
    polling_interval = _WHEN_IDLE

    def drain_events(self, connection: Any, timeout: float | None = None, **_: Any) -> None:
        """Jobs come in runs, so it looks more often after a message than after a silence."""
        try:
            super().drain_events(connection, timeout)
        except TimeoutError:
            self.polling_interval = _WHEN_IDLE
            raise
        self.polling_interval = _WHEN_BUSY
