"""What a backup takes and a restore leaves, and the command that the docs give for Compose."""

import hashlib
import json
import re
import secrets
import shlex
import shutil
import subprocess
import sys
import zipfile
from datetime import timedelta

import boto3
import pytest
from django.utils import timezone

from apps.core import files
from config import services
from tests.support import site, templates
from tests.support.installation import EMBEDDED, LEAN, ROOT, Installation
from tests.support.servers import S3

STORED = max((ROOT / "tests/stored").glob("*/backup.zip"))
THEIRS = "payroll.csv", "documents/2030/plan.pdf", "uploads/photo.png", "usage/a.csv", "staged/site"


def files_of(backup):
    with zipfile.ZipFile(backup) as archive:
        return {name for name in archive.namelist() if name.startswith("files/")}


@pytest.fixture
def shared_bucket(settings, monkeypatch):
    """Storage is a bucket with no prefix, in which another program has files."""
    with S3() as s3:
        environment = s3.bucket("shared")
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        settings.STORAGES = settings.STORAGES | {"default": services.storage(environment)}
        bucket = boto3.Session().resource("s3", endpoint_url=s3.url).Bucket("shared")
        for name in THEIRS:
            bucket.put_object(Key=name, Body=b"theirs")
        yield bucket, environment


def test_other_programs_files_are_neither_backed_up_nor_pruned(db, shared_bucket, tmp_path):
    files.keep_upload(b"ours")
    document = files.rendered("a" * 64, "notice.pdf", lambda: b"ours")
    ours = {files.upload_name(document.sha256), str(document.file)}
    files.stage(b"passing")
    site.command("backup", tmp_path / "backup.zip")
    assert files_of(tmp_path / "backup.zip") == {f"files/{name}" for name in ours}

    files.prune_staged(timezone.now() + timedelta(days=2))
    assert {each.key for each in shared_bucket[0].objects.all()} == {*THEIRS, *ours}


def test_a_backup_of_a_whole_bucket_does_not_write_over_other_programs_files(
    shared_bucket, tmp_path
):
    with zipfile.ZipFile(STORED) as stored, zipfile.ZipFile(tmp_path / "whole.zip", "w") as whole:
        manifest = json.loads(stored.read("manifest.json"))
        for name in manifest["sha256"]:
            whole.writestr(name, stored.read(name))
        whole.writestr("files/payroll.csv", b"stale")
        manifest["sha256"]["files/payroll.csv"] = hashlib.sha256(b"stale").hexdigest()
        whole.writestr("manifest.json", json.dumps(manifest))
    bucket, environment = shared_bucket
    with Installation(tmp_path / "home", **LEAN | EMBEDDED | environment) as installation:
        said = installation.manage("restore", tmp_path / "whole.zip").stdout
    assert "left out: 1, such as payroll.csv" in said
    assert "Differences: none" in said
    assert bucket.Object("payroll.csv").get()["Body"].read() == b"theirs"


def test_composes_backup_keeps_the_last_good_one_when_it_fails_and_then_works_again(tmp_path):
    docs = (ROOT / "docs/operations.md").read_text()
    [documented] = re.findall(r"^.*docker compose exec.* backup .*$", docs, re.MULTILINE)
    program = shlex.join([sys.executable, str(ROOT / "manage.py")])
    command = documented.replace("docker compose exec -T web ratecase", program)
    backup = tmp_path / "ratecase.zip"
    with Installation(tmp_path / "home", **LEAN | EMBEDDED) as installation:

        def back_up():
            shell = ["sh", "-c", command]
            return subprocess.run(shell, cwd=tmp_path, env=installation.env, capture_output=True)

        installation.manage("restore", STORED)
        assert back_up().returncode == 0
        good = backup.read_bytes()
        assert backup.stat().st_mode & 0o077 == 0

        shutil.move(installation.home / "files", tmp_path / "away")
        failed = back_up()
        assert (failed.returncode, b"not whole" in failed.stderr) == (1, True)
        assert backup.read_bytes() == good

        shutil.move(tmp_path / "away", installation.home / "files")
        assert back_up().returncode == 0
    assert backup.read_bytes() != good
    assert files_of(backup) == files_of(STORED)


def test_a_restore_into_production_turns_one_person_team_off_and_says_so(tmp_path):
    production = {
        "RATECASE_ENV": "production",
        "SECRET_KEY": secrets.token_hex(32),
        "ALLOWED_HOSTS": "127.0.0.1",
    }
    migrated = templates.migrated(**EMBEDDED)
    with Installation(tmp_path / "trial", migrated, **LEAN | EMBEDDED) as trial:
        trial.python("Preferences.objects.update_or_create(pk=1, defaults={'self_review': True})")
        trial.manage("backup", tmp_path / "trial.zip")
    for name, settings, stays_on in ("local", {}, True), ("live", production, False):
        with Installation(tmp_path / name, migrated, **LEAN | EMBEDDED | settings) as there:
            said = there.manage("restore", tmp_path / "trial.zip").stdout
            assert ("It is now off" not in said) == stays_on
            assert there.python("print(Preferences.current().self_review)") == str(stays_on)
