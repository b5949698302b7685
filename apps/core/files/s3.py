from typing import Any

from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from django.core.files.base import File
from s3transfer import exceptions
from storages.backends.s3 import S3Storage


class Bucket(S3Storage):  # type: ignore[misc]
    """Gives up on a silent endpoint, and has the whole of a file by the time it is open."""

    def __init__(self, *, timeout: int, **options: Any) -> None:
        tries = {"total_max_attempts": 2, "mode": "standard"}
        config = Config(
            connect_timeout=timeout,
            read_timeout=timeout,
            retries=tries,
            # Not every S3-compatible store takes the checksums that boto3 would otherwise add.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        super().__init__(
            client_config=config,
            transfer_config=TransferConfig(num_download_attempts=1),
            max_memory_size=20_000_000,
            **options,
        )

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        try:
            return File(super()._open(name, mode).file, name)
        except exceptions.RetriesExceededError as error:
            raise OSError(str(error.last_exception)) from error
        except exceptions.S3DownloadFailedError as error:
            raise OSError(str(error)) from error
