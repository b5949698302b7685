"""Backups, and the installations of earlier versions, open whole."""

import json
import shutil
import tarfile
import zipfile
from pathlib import Path

import pytest
from django.core.management.base import CommandError

from apps.core.files import names_under
from tests.stored.answers import answers, within
from tests.support import site, templates
from tests.support.installation import EMBEDDED, LEAN, Installation
from tests.support.servers import S3

VERSIONS = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json"))
assert VERSIONS

# Opens what only staff see, then adds a row, which needs the id sequences to be right.
STILL_WORKS = """
from django.test import Client
client = Client(HTTP_HOST="localhost")
client.force_login(User.objects.get(username="keeper"))
pages = "cases/N-2/rebill/", "cases/N-2/history/", "cases/N-3/inputs/", "usage/1/", "ledgers/1/"
assert {client.get(f"/admin/{page}").status_code for page in pages} == {200}
assert client.post("/admin/cases/N-3/scenarios/", {"title": "After"}).status_code == 302
"""

# The public's pages are worded, searched and recomputed by today's code, from the old revision.
STILL_PUBLIC = """
from django.test import Client
client = Client(HTTP_HOST="localhost")
assert "/filings/N-2/" in client.get("/?q=NORTHFIELD+stretch").text
polled = client.get("/api/v1/areas/northfield/orders/?since=2023-01-01").json()["results"]
assert (polled[0]["changed"], polled[0]["recorded"] > "2023") == ("2022-12-01", True)
assert "N-2 approved" in client.get("/filings.atom").text
assert "/filings/N-2/" in client.get("/?q=%22old+refund%22").text  # a row of a table
summary = client.get("/filings/N-2/").text
assert "Under a price cap of" in summary and "A typical bill would go up" in summary
assert "rounded to 4 decimals" in client.get("/filings/N-2/r1/figures/rate/R/delivery_1").text
assert "With inflation at 9%" in client.get("/filings/N-2/r1/what-if/?inflation=9").text
assert "more than at" in client.get("/rates/northfield/calculator/?volume=90&filing=N-2").text
"""


def unpack(path, folder):
    with tarfile.open(path) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # new in Python 3.11.4
        archive.extractall(folder)


def assert_whole(installation, version):
    assert "documents 2. Differences: none." in installation.manage("verify").stdout
    expected = json.loads((version / "answers.json").read_text())
    assert within(expected, answers(installation)) == expected


def manifest(backup):
    with zipfile.ZipFile(backup) as archive:
        return json.loads(archive.read("manifest.json"))


def rows(backup):
    with zipfile.ZipFile(backup) as archive:
        tables = (name for name in archive.namelist() if name.endswith(".jsonl"))
        found = {name: list(map(json.loads, archive.open(name))) for name in tables}
        # Migrating grants the roles afresh.
        return {name: each for name, each in found.items() if "group_permissions" not in name}


@pytest.mark.parametrize("version", VERSIONS, ids=lambda path: path.name)
def test_an_earlier_database_migrates(version, tmp_path):
    unpack(version / "home.tar.xz", tmp_path)
    with Installation(tmp_path, **LEAN | EMBEDDED) as installation:
        installation.manage("migrate")
        assert_whole(installation, version)
        installation.python(STILL_PUBLIC + STILL_WORKS)


RIDERS = """
print(*Recovery.objects.order_by("rider").values_list("rider", "account__code", "shared_through"))
print(*(f"{each.by} {each.kind} {each.amount}" for each in RecoveryEntry.objects.all()))
"""


def test_riders_that_format_1_approved_are_followed_and_its_gap_is_shown(tmp_path):
    """Maple, as format 1 left it: A refunded earnings, and took two accounts, one on forecast
    interest. B carried the residual of the other."""
    unpack(Path(__file__).parent / "v1-riders.tar.xz", tmp_path)
    with Installation(tmp_path, **LEAN | EMBEDDED) as installation:
        installation.manage("migrate")
        [gap] = json.loads(installation.manage("verify", "--json").stdout)["differences"]
        riders, carried = installation.python(RIDERS).splitlines()
    assert (gap["kind"], gap["subject"]) == ("engine", "maple pgtva")
    assert "$4,075.02 is not accounted for" in gap["message"]
    assert (
        riders
        == "('e', None, 2021) ('left', 'reda', None) ('r', 'reda', None) ('t', 'pgtva', None)"
    )
    assert carried == "B/left carried -19998.40"


@pytest.mark.parametrize("version", VERSIONS, ids=lambda path: path.name)
def test_a_backup_goes_from_sqlite_to_postgresql_and_s3_and_back(version, tmp_path):
    postgres, migrated = templates.migrated_server()
    with postgres, S3() as s3:
        settings = LEAN | EMBEDDED | {"DATABASE_URL": postgres.url} | s3.bucket("ratecase")
        with Installation(tmp_path / "there", migrated, **settings) as there:
            there.manage("migrate")  # as Compose does before anything else
            assert "Differences: none" in there.manage("restore", version / "backup.zip").stdout
            assert not (there.home / "files").exists()
            assert_whole(there, version)
            there.manage("backup", tmp_path / "there.zip")
            there.python(STILL_PUBLIC + STILL_WORKS)
    with Installation(tmp_path / "back", **LEAN | EMBEDDED) as back:
        back.manage("restore", tmp_path / "there.zip")
        assert_whole(back, version)
        back.manage("backup", tmp_path / "back.zip")
        assert rows(tmp_path / "back.zip") == rows(tmp_path / "there.zip")
        first, last = (manifest(each) for each in (version / "backup.zip", tmp_path / "back.zip"))
        assert last["last_ids"]["filings_run"] == first["last_ids"]["filings_run"] > 3
        shutil.rmtree(back.home / "files/documents")
        assert "not whole" in back.manage("backup", tmp_path / "part.zip", check=False).stderr
        assert (
            "writes over nothing"
            in back.manage("restore", tmp_path / "back.zip", check=False).stderr
        )


@pytest.mark.parametrize(
    ("member", "old", "new", "reason"),
    [
        (
            "database/tariffs_charge.jsonl",
            b"20.00",
            b"21.00",
            "tariffs_charge.jsonl is not as it was",
        ),
        ("manifest.json", b"0001_initial", b"9999_later", "a later version"),
        ("manifest.json", b"{", b"[", "not a whole Ratecase backup"),
    ],
)
def test_a_backup_that_cannot_be_used_changes_nothing(db, tmp_path, member, old, new, reason):
    with (
        zipfile.ZipFile(VERSIONS[-1] / "backup.zip") as good,
        zipfile.ZipFile(tmp_path / "b.zip", "w") as bad,
    ):
        for name in good.namelist():
            bad.writestr(
                name, good.read(name).replace(old, new) if name == member else good.read(name)
            )
    with pytest.raises(CommandError, match=reason):
        site.command("restore", tmp_path / "b.zip")
    assert list(names_under("")) == []
