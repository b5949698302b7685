import json
import secrets
from http.client import HTTPConnection

import pytest

from tests.support import templates
from tests.support.installation import Installation

SAFE = {
    "RATECASE_ENV": "production",
    "SECRET_KEY": secrets.token_hex(32),
    "ALLOWED_HOSTS": "127.0.0.1",
}


@pytest.mark.parametrize(
    "unsafe",
    [
        {"SECRET_KEY": ""},
        {"SECRET_KEY": "short"},
        {"ALLOWED_HOSTS": ""},
        {"ALLOWED_HOSTS": "*"},
        {"RATECASE_DEBUG": "1"},
        {"RATECASE_ENV": "prod"},
        {"RATECASE_HTTPS": "enabled"},
        {"EMAIL_URL": "mail.example.com:587"},
    ],
)
def test_production_refuses_to_start_unless_it_is_safely_set_up(tmp_path, unsafe):
    with Installation(tmp_path, **SAFE | unsafe) as installation:
        served = installation.manage("serve", check=False)
        web = installation.spawn("-m", "gunicorn", "--config=python:config.gunicorn")
        assert served.returncode == web.wait() == 1
        for output in (served.stderr, web.log.read_text()):
            assert next(iter(unsafe)) in output
            assert "Traceback" not in output


def test_production_passes_djangos_checks_loads_no_samples_and_logs_json(tmp_path):
    with Installation(tmp_path, templates.migrated(), RATECASE_PROXIES="1", **SAFE) as installation:
        checked = installation.manage("check", "--deploy", "--fail-level=DEBUG")
        assert "no issues (1 silenced)" in checked.stdout  # the one that asks for HSTS preload
        process, secure = installation.serve(), {"X-Forwarded-Proto": "https"}
        assert json.loads(installation.get("/api/v1/areas/", secure))["count"] == 0
        assert installation.python("print(Preferences.current().self_review)") == "False"
        installation.get("/admin/password_reset/MQ/a-secret-token/", secure)

        plain = HTTPConnection("127.0.0.1", installation.port)
        plain.request("GET", "/admin/password_reset/MQ/a-secret-token/")
        assert plain.getresponse().headers["Location"].startswith("https://")
        proxied = HTTPConnection("127.0.0.1", installation.port)
        proxied.request("GET", "/", headers=secure | {"X_Forwarded_For": "127.0.0.9"})
        hsts = proxied.getresponse().headers["Strict-Transport-Security"]
        assert hsts == "max-age=31536000; includeSubDomains"
        installation.interrupt(process)
        log = process.log.read_text()
        lines = [json.loads(line) for line in log.splitlines() if line.startswith("{")]
        assert any(
            (each.get("path"), each.get("status")) == ("/api/v1/areas/", 200) for each in lines
        )
        assert {each["address"] for each in lines if "address" in each} == {"127.0.0.1"}
        assert "a-secret-token" not in log
