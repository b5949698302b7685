"""Storage that fails. An error never means that a file is absent."""

import errno
import hashlib
import io
import mimetypes
import os
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from django.http import FileResponse

from apps.core import files
from apps.core.errors import RefusedError
from apps.core.files import types
from apps.exchange.operations import backups
from apps.filings import verification
from config import services

EVIDENCE = b"evidence"
SHA256 = hashlib.sha256(EVIDENCE).hexdigest()


class Endpoint(BaseHTTPRequestHandler):
    """As much of S3 as one file needs. `server.faults` says what each method does instead."""

    def answer(self):
        stored, fault = self.server.stored, self.server.faults.get(self.command)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.methods.append(self.command)
        if fault == "no checksums":
            fault = 501 if any("checksum" in name.lower() for name in self.headers) else None
        if fault == "silent":
            self.server.ended.wait()
            return
        if self.command == "PUT" and not fault:
            stored[self.path] = body
        content = stored.get(self.path, b"") if self.command in ("GET", "HEAD") else b""
        status = fault if isinstance(fault, int) else 200 if self.path in stored else 404
        self.send_response(status)
        self.send_header("Content-Length", len(content) if status == 200 else 0)
        self.send_header("ETag", '"1"')
        self.end_headers()
        if self.command == "GET" and status == 200:
            self.wfile.write(content[:3] if fault == "cut" else content)

    do_GET = do_HEAD = do_PUT = do_DELETE = answer  # noqa: N815

    def log_message(self, *arguments):
        pass


@pytest.fixture
def s3(settings, monkeypatch):
    for name, value in {
        "AWS_ACCESS_KEY_ID": "test",
        "AWS_SECRET_ACCESS_KEY": "test",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "no_proxy": "127.0.0.1",
    }.items():
        monkeypatch.setenv(name, value)
    with ThreadingHTTPServer(("127.0.0.1", 0), Endpoint) as server:
        server.stored, server.faults, server.methods, server.ended = {}, {}, [], threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        bucket = services.storage({"S3_BUCKET": "files", "S3_ENDPOINT_URL": url, "S3_TIMEOUT": "2"})
        settings.STORAGES = settings.STORAGES | {"default": bucket}
        files.keep_upload(EVIDENCE)
        yield server
        server.ended.set()
        server.shutdown()


@pytest.mark.parametrize("faults", [{"HEAD": 503, "PUT": 503}, {"HEAD": 404, "PUT": 503}])
def test_uploading_a_stored_file_again_never_deletes_it(s3, faults):
    s3.faults = faults
    with pytest.raises(RefusedError, match="could not be stored"):
        files.keep_upload(EVIDENCE)
    s3.faults = {}
    assert "DELETE" not in s3.methods
    assert files.read_upload(SHA256) == EVIDENCE


@pytest.mark.parametrize("faults", [{"HEAD": 503}, {"GET": 403}, {"GET": "cut"}])
def test_a_file_that_cannot_be_fetched_is_not_called_missing(s3, faults):
    name, ticket = files.upload_name(SHA256), files.stage(EVIDENCE)
    s3.faults = faults
    for attempt in (
        lambda: files.opened(name),
        lambda: files.read_staged(ticket),
        lambda: list(verification._rehashed("evidence.pdf", name, SHA256)),
    ):
        with pytest.raises(RefusedError, match="cannot be read from storage") as raised:
            attempt()
        assert not isinstance(raised.value, files.MissingFileError)


def test_a_store_that_knows_no_checksums_takes_and_gives_files(s3):
    s3.faults = dict.fromkeys(("PUT", "GET", "HEAD"), "no checksums")
    assert files.read_staged(files.stage(EVIDENCE)) == EVIDENCE


def test_no_file_is_stored_where_a_backup_would_miss_it():
    with pytest.raises(ValueError, match="No backup would hold"):
        files.store("elsewhere/file", EVIDENCE)


def test_no_backup_is_made_of_storage_that_cannot_be_listed(db, s3, tmp_path):
    s3.faults = {"GET": 403}
    with pytest.raises(RefusedError, match="cannot be listed"):
        backups.back_up(tmp_path / "backup.zip")
    assert not (tmp_path / "backup.zip").exists()


def test_the_probe_gives_up_on_a_silent_bucket(db, s3, client):
    s3.faults, s3.methods = {"PUT": "silent"}, []
    assert client.get("/readyz").json()["storage"] is False
    assert s3.methods == ["PUT", "PUT"]


def test_a_full_disk_leaves_the_earlier_file_of_that_name(settings, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    files.store(files.upload_name(SHA256), b"first", is_unique=False)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(RefusedError, match="No space"):
        files.store(files.upload_name(SHA256), b"second", is_unique=False)
    assert [path.read_bytes() for path in (settings.MEDIA_ROOT / "uploads").iterdir()] == [b"first"]


def test_an_upload_that_was_cut_short_is_made_whole():
    files.store(files.upload_name(SHA256), EVIDENCE[:3], is_unique=False)
    files.keep_upload(EVIDENCE)
    assert files.read_upload(SHA256) == EVIDENCE
    assert list(files.names_under("")) == [files.upload_name(SHA256)]


def test_office_files_have_their_types_on_a_system_that_lists_none(monkeypatch):
    from django.apps import apps

    monkeypatch.setattr(mimetypes, "_db", mimetypes.MimeTypes())
    apps.get_app_config("core").ready()
    for extension in (".xlsx", ".docx"):
        served = FileResponse(io.BytesIO(), filename=f"model{extension}")["Content-Type"]
        assert served == types.TYPES[extension] != "application/octet-stream"
