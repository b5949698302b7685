"""Ratecase as pip installs it, run from outside the checkout with nothing else on the path."""

import json
import os
import re
import secrets
import subprocess
import sys

import pytest
import yaml

from config import gunicorn
from tests.support import site
from tests.support.areas import northfield
from tests.support.installation import EMBEDDED, ROOT, Installation
from tests.support.servers import S3, Postgres, Redis, wait_for

DOCKET = "EB-2022-0183"
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    run(sys.executable, "-m", "venv", folder := tmp_path_factory.mktemp("environment"))
    return folder / "bin"


@pytest.fixture(scope="module", params=["git URL", "wheel"])
def programs(request, environment, tmp_path_factory):
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        run(
            sys.executable,
            "-m",
            "build",
            "--outdir",
            built := tmp_path_factory.mktemp("dist"),
            ROOT,
        )
        [source] = built.glob("*.whl")
    run(environment / "pip", "install", "--constraint", ROOT / "requirements.txt", source)
    yield environment
    run(environment / "pip", "uninstall", "--yes", "ratecase")


def test_the_command_serves_the_portal_with_its_worker_and_samples(programs, tmp_path):
    with Installation(tmp_path / "home", **EMBEDDED) as installed:
        server = installed.served(
            installed.spawn("serve", program=programs / "ratecase", cwd=tmp_path)
        )
        assert b"EB-2018-0235" in installed.get("/")
        for name in ("css/common.css", "fonts/SourceSans3-Regular.ttf", "unfold/css/styles.css"):
            assert installed.status(f"/static/{name}") == 200
        assert installed.status("/admin/login/") == installed.status("/api/v1/docs/") == 200

        def rendered():
            filings = installed.api("filings/")["results"]
            return [d["url"] for f in filings for d in f["documents"] if d["name"].endswith(".pdf")]

        assert "EPCOR" in site.pdf_pages(installed.get(wait_for(rendered, "a PDF")[0]))[0]
        assert installed.interrupt(server) == 0


def test_the_command_computes_a_filing_with_its_pdfs(programs, tmp_path):
    outside = {"cwd": tmp_path, "env": {"HOME": str(tmp_path), "PATH": os.environ["PATH"]}}
    run(programs / "ratecase", "samples", "mine", **outside)
    printed = run(
        programs / "ratecase", "compute", "mine/aylmer", DOCKET, "--json", "--out=out", **outside
    )
    assert "price_cap/percent" in json.loads(printed)["figures"]
    for name in ("application", "rate-schedules", "customer-notice"):
        assert DOCKET in " ".join(site.pdf_pages((tmp_path / f"out/{name}.pdf").read_bytes()))
    assert (tmp_path / ".ratecase").is_dir()


def test_the_compose_file_is_valid_and_the_image_is_not_root():
    checker = sys.executable, "-m", "check_jsonschema", "--builtin-schema=vendor.compose-spec"
    assert "ok" in run(*checker, ROOT / "docker-compose.yml")
    assert re.search(r"^USER [1-9]", DOCKERFILE, re.MULTILINE)
    mounted = {
        v.partition(":")[0] for s in COMPOSE["services"].values() for v in s.get("volumes", ())
    }
    assert mounted == set(COMPOSE["volumes"])


def test_compose_rotates_every_log_and_waits_for_the_web_server_to_stop():
    for service in COMPOSE["services"].values():
        assert {"max-size", "max-file"} <= service["logging"]["options"].keys()
    grace = COMPOSE["services"]["web"]["stop_grace_period"]
    assert int(grace.removesuffix("s")) > gunicorn.graceful_timeout


def instruction(pattern):
    return json.loads(re.search(rf"^{pattern} (\[.*\])$", DOCKERFILE, re.MULTILINE)[1])


@pytest.mark.parametrize("programs", ["wheel"], indirect=True)
def test_composes_own_commands_run_in_production_on_postgresql_redis_and_s3(programs, tmp_path):
    dotenv = {
        "SECRET_KEY": secrets.token_hex(32),
        "ALLOWED_HOSTS": "127.0.0.1",
        "POSTGRES_PASSWORD": "x",
    }
    services = COMPOSE["services"]
    settings = dict(re.findall(r"(RATECASE_ENV)=(\w+)", DOCKERFILE)) | {
        name: re.sub(r"\$\{(\w+):[-?](.*?)}", lambda m: dotenv.get(m[1], m[2]), value)
        for name, value in services["web"]["environment"].items()
    }
    with Postgres() as postgres, Redis() as redis, S3() as s3:
        settings |= {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url, **s3.bucket("files")}
        settings["PYTHONWARNINGS"] = "ignore:You're running the worker with superuser"
        with Installation(tmp_path / "home", **settings) as stack:

            def start(container, program, *arguments):
                """Each has a /tmp and a /data of its own, so only S3 can share their files."""
                stack.env["RATECASE_ALIVE_FILE"] = str(tmp_path / f"{container}.alive")
                stack.env["RATECASE_HOME"] = str(tmp_path / container)
                return stack.spawn(*map(str, arguments), program=programs / program, cwd=tmp_path)

            def is_healthy(container):
                test = services[container.rstrip("12")].get("healthcheck", {}).get("test")
                return (
                    start(
                        container, *(test[1:] if test else instruction("HEALTHCHECK .* CMD"))
                    ).wait()
                    == 0
                )

            assert start("migrate", *services["migrate"]["command"]).wait() == 0
            assert not is_healthy("worker1")
            web = start("web", *instruction("CMD"))
            wait_for(lambda: is_healthy("web"), "the web server")
            assert stack.status("/readyz") == 503
            others = {
                n: start(n, *services[n.rstrip("12")]["command"])
                for n in ("worker1", "worker2", "figures", "beat")
            }
            wait_for(
                lambda: all(map(is_healthy, others)) and stack.status("/readyz") == 200, "readiness"
            )

            secure = {"X-Forwarded-Proto": "https"}
            assert json.loads(stack.get("/api/v1/areas/", secure))["count"] == 0
            area = northfield().set('status = "filed"').save(tmp_path / "area")
            assert start("web", "ratecase", "load", area).wait() == 0
            wait_for(
                lambda: b"package.zip" in stack.get("/api/v1/filings/N-2/", secure), "the package"
            )
            assert (
                "Northfield"
                in site.pdf_pages(stack.get("/filings/N-2/r1/application.pdf", secure))[0]
            )
            assert start("web", "ratecase", "verify").wait() == 0

            logs = "".join(each.log.read_text() for each in (web, *others.values()))
            lines = [json.loads(line) for line in logs.splitlines()]
            assert {"filings.render", "filings.bind"} <= {line.get("task") for line in lines}
