"""A login's app, recovery codes and link go on working from one release to the next.

An earlier release wrote the rows in stored_login.json, and showed its codes. Never remake it.
"""

import json
import re
from pathlib import Path

from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import User
from django.core import serializers
from django.test import Client

from apps.accounts import selectors
from apps.accounts.claims import LONGEST_SUBJECT
from config.single_sign_on import provider_in
from tests.accounts.provider import running
from tests.accounts.steps import CODE, app_code, is_in

STORED = json.loads(Path(__file__).with_name("stored_login.json").read_text())


def test_a_stored_link_app_and_recovery_codes_still_sign_in(db, settings):
    settings.THROTTLES = {"signing_in": 0}
    for row in serializers.deserialize("python", STORED["rows"]):
        row.save()
    assert selectors.recovery_codes_left(User.objects.get()) == 9
    with running() as provider:
        settings.SINGLE_SIGN_ON = provider_in(provider.environment("http://testserver"))
        SocialAccount.objects.update(provider=provider.url)  # its port differs in each run
        provider.knows("s-1", preferred_username="renamed", groups=["rates"])

        def gets_in(code):
            client = Client()
            assert client.get(provider.authorize(client.get("/admin/sso/").url, sub="s-1")).url
            client.post(CODE, {"code": code})
            return is_in(client)

        assert not gets_in(STORED["used"])
        assert gets_in(app_code())
        assert [gets_in(code) for code in STORED["unused"]] == [True] * 9
        assert not gets_in(STORED["unused"][0])
    assert selectors.recovery_codes_left(User.objects.get(username="clerk")) == 0


def test_the_longest_subject_is_what_a_link_can_hold():
    assert SocialAccount._meta.get_field("uid").max_length == LONGEST_SUBJECT


def test_only_the_tables_of_allauth_are_imported():
    sources = (Path(__file__).parents[2] / "apps").rglob("*.py")
    imports = re.compile(r"(?:from|import) (allauth\S*)")
    found = {name for path in sources for name in imports.findall(path.read_text())}
    assert found == {f"allauth.{app}.models" for app in ("account", "mfa", "socialaccount")}
