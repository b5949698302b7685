import json

import pytest
from django.core.management import CommandError

from tests.support import site
from tests.support.areas import northfield

URL = "/api/v1/areas/northfield/bill/"
BODY = {"class": "C", "start": "2030-06-01", "end": "2030-06-30", "volume": "10000.5"}
FLAGS = [f"--{name}={value}" for name, value in BODY.items()]


def post(client, **changes):
    return client.post(URL, BODY | changes, content_type="application/json")


def test_the_route_and_the_command_make_the_same_bill(area, client, tmp_path):
    folder = northfield().save(tmp_path / "f")
    flags = ["--option", "supply=system", "--quantity", "demand=1,000", "--share", "gas=50"]
    printed = json.loads(site.command("bill", folder, *FLAGS, *flags, "--json"))
    extras = {
        "options": {"supply": "system"},
        "quantities": {"demand": 1000},
        "shares": {"gas": "50"},
    }
    assert post(client, volume=10000.5, **extras).json() == printed
    assert printed["total"] == "1900.06"  # 500 + 250 + 400.02 + 750.04
    assert "1900.06" in site.command("bill", folder, *FLAGS, *flags)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"volume": "lots"}, "volume"),
        ({"volume": "NaN"}, "volume"),
        ({"end": "2030-05-01"}, "end"),
        ({"class": "Z"}, "class"),
        ({"quantity": {"demand": "1"}}, "quantity"),
        ({"rates": {"interruptible": "9"}}, "rates"),
    ],
)
def test_a_bad_request_is_a_400_that_names_the_field(area, client, changes, field):
    response = post(client, **changes)
    assert response.status_code == 400
    assert f'"{field}"' in response.text


@pytest.mark.parametrize(
    "flag", ["--quantity=demand", "--quantity=demand=x", "--rate=interruptible=9"]
)
def test_a_bad_flag_is_refused_with_its_cause(tmp_path, flag):
    with pytest.raises(CommandError, match=r"NAME=VALUE|not a number|above its ceiling"):
        site.command("bill", northfield().save(tmp_path / "f"), *FLAGS, flag)
