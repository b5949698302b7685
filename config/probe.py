"""A container's health check: `python -m config.probe healthz`, `readyz` or `alive`."""

import os
import sys
import time
from http.client import HTTPConnection
from pathlib import Path


def passes(name: str) -> bool:
    if name == "alive":  # a worker or beat keeps touching this file
        return time.time() - Path(os.environ["RATECASE_ALIVE_FILE"]).stat().st_mtime < 90
    connection = HTTPConnection("127.0.0.1", int(os.environ.get("PORT") or 8000), timeout=20)
    connection.request("GET", f"/{name}")
    return connection.getresponse().status == 200


if __name__ == "__main__":
    try:
        sys.exit(not passes(sys.argv[1]))
    except OSError as error:
        sys.exit(str(error))
