"""The command line as a script meets it: in its own process."""

import json
import os

import pytest

from apps.exchange.bundled import SAMPLES
from tests.support import site
from tests.support.areas import northfield
from tests.support.servers import free_port, wait_for

AYLMER = SAMPLES / "aylmer"


@pytest.fixture
def manage(installation):
    """With a database that cannot be reached, since these commands must not need one."""
    installation.env["DATABASE_URL"] = f"sqlite:///{installation.home}/absent/db"
    return lambda *arguments: installation.manage(*arguments, check=False)


def test_compute_prints_one_json_object_of_decimal_strings_and_writes_the_documents(
    manage, tmp_path
):
    done = manage(
        "compute",
        northfield().set('status = "approved"').save(tmp_path / "f"),
        "N-2",
        "--json",
        "--out",
        tmp_path / "out",
    )
    printed = json.loads(done.stdout)
    assert done.returncode == 0
    assert printed["figures"]["rate/R/delivery_1"] == "20.7692"
    assert not [text for text in printed["figures"].values() if "E" in text.upper()]
    assert {"code", "severity", "message"} <= printed["findings"][0].keys()
    assert {"package.zip", "approved-rate-schedules.pdf"} <= {
        p.name for p in (tmp_path / "out").iterdir()
    }
    assert "20.7692" in site.pdf_pages((tmp_path / "out/rate-schedules.pdf").read_bytes())[1]


def test_compute_prints_its_result_despite_an_error_finding_and_exits_1(manage, tmp_path):
    folder = northfield().change("area.toml", '"04-30"', '"04-29"').save(tmp_path / "f")
    done = manage("compute", folder, "N-2")
    assert done.returncode == 1
    assert "20.7692" in done.stdout
    assert (
        "error [seasons] Rate S: no season covers April 30.\n    at area.toml, row 12"
        in done.stdout
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["compute", AYLMER, "EB-2022-0138", "--json"], 'Did you mean "EB-2022-0183"'),
        (["compute", AYLMER / "absent", "X"], "no such folder"),
        (["rates", AYLMER, "--on", "2023-02-30"], "not a date"),
        (["load", AYLMER], "database does not answer"),
    ],
)
def test_unusable_input_exits_2_with_its_cause_and_no_traceback(manage, arguments, message):
    done = manage(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_rates_lists_the_tariff_with_null_for_what_is_absent():
    charges = json.loads(site.command("rates", AYLMER, "--on", "2022-12-31", "--json"))["charges"]
    negotiated = next(c for c in charges if (c["class"], c["code"]) == ("3", "interruptible"))
    assert (negotiated["rate"], negotiated["season"], negotiated["floor"]) == (None, None, "7.9775")
    assert "13.7196" in site.command("rates", AYLMER, "--on", "2022-12-31", "--class", "1")


def group_is_empty(process):
    try:
        os.killpg(process.pid, 0)
    except ProcessLookupError:
        return True
    return False


def test_serve_sets_up_once_stops_whole_on_ctrl_c_and_keeps_the_data(installation):
    first = installation.serve()
    assert installation.api("areas/")["count"] == 3
    assert "Port" in installation.manage("serve", check=False).stderr
    installation.python("Area.objects.filter(code='aylmer').update(name='Renamed')")
    assert installation.interrupt(first) == 0
    wait_for(lambda: group_is_empty(first), "the web server and the worker to end")

    installation.env["PORT"] = str(port := free_port())
    installation.url = f"http://127.0.0.1:{port}"
    second = installation.serve()
    assert "Password" not in second.log.read_text()
    assert "Renamed" in installation.get("/").decode()
    # Documents that the first run had no time for are rendered by the second.
    wait_for(lambda: len(installation.api("filings/EB-2017-0355/")["documents"]) >= 2, "documents")


def test_a_terminal_that_has_only_ascii_still_gets_its_tables(manage, installation):
    installation.env["PYTHONIOENCODING"] = "ascii"
    done = manage("compute", AYLMER, "EB-2018-0235")
    assert (done.returncode, "?/m?" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    "arguments",
    [
        ("compute", SAMPLES / "aylmer", "EB-2022-0183"),
        ("rates", SAMPLES / "aylmer", "--on=2022-08-01"),
    ],
)
def test_a_command_on_a_folder_imports_nothing_that_it_does_not_need(
    manage, installation, arguments
):
    installation.env["PYTHONPROFILEIMPORTTIME"] = "1"
    imported = {line.rpartition("|")[2].strip() for line in manage(*arguments).stderr.splitlines()}
    assert "apps.folders.reader" in imported
    assert not imported & {"django", "pydantic", "celery", "numpy"}
