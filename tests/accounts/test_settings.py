import pytest

from apps.core.guards import roles
from config.single_sign_on import PREFIX, ROLES, provider_in
from tests.support.installation import EMBEDDED, LEAN, Installation

WHOLE = {
    "ISSUER": "https://id.example.com/",
    "CLIENT_ID": "ratecase",
    "CLIENT_SECRET": "hush",
    "PREPARER_GROUPS": "rates, Gas Supply",
}


def read(**changes):
    return provider_in({PREFIX + name: value for name, value in (WHOLE | changes).items()})


def test_it_is_off_unless_something_is_set():
    assert provider_in({"OIDC_ISSUER": "another program's", f"{PREFIX}ISSUER": " "}) is None


def test_groups_are_listed_with_commas_or_as_json():
    provider = read(REVIEWER_GROUPS='["CN=Managers,DC=example"]', SCOPES="email groups")
    assert provider.groups["Preparer"] == {"rates", "Gas Supply"}
    assert provider.groups["Reviewer"] == {"CN=Managers,DC=example"}
    assert provider.scopes == ("openid", "email", "groups")
    assert "hush" not in repr(provider)


def test_every_role_can_be_mapped():
    assert set(ROLES.values()) == set(roles.ROLES)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"CLIENT_SECRET": ""}, "Set RATECASE_OIDC_CLIENT_SECRET."),
        ({"PREPARER_GROUPS": ""}, "Set at least one of RATECASE_OIDC_ADMINISTRATOR_GROUPS"),
        ({"REVEIWER_GROUPS": "x"}, "not a setting. Is it RATECASE_OIDC_REVIEWER_GROUPS?"),
        ({"PREPARER_GROUPS": '["rates"'}, "or a JSON list"),
        ({"PREPARER_GROUPS": "[1]"}, "or a JSON list"),
        ({"ISSUER": "http://id.example.com"}, "must be an https:// address"),
        ({"ISSUER": "https://["}, "must be an https:// address"),
        ({"ISSUER": "https://id.example.com/.well-known/openid-configuration"}, "issuer alone"),
        ({"TIMEOUT": "soon"}, "must be a whole number"),
    ],
)
def test_a_mistake_is_named(changes, message):
    with pytest.raises(SystemExit) as stopped:
        read(**changes)
    assert message in str(stopped.value)


def test_a_half_set_provider_stops_start_up(tmp_path):
    with Installation(tmp_path, **LEAN | EMBEDDED, RATECASE_OIDC_CLIENT_ID="x") as installation:
        done = installation.manage("serve", check=False)
    assert done.returncode == 1
    assert done.stderr.startswith(
        "Single sign-on is not set up properly.\nSet RATECASE_OIDC_ISSUER."
    )
