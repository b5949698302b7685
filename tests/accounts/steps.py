"""Signing in through Django's test client."""

import base64
import re
import time

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client

from apps.accounts.services import factors
from apps.core.models import Preferences

PASSWORD = "an old pass phrase"
KEY = "MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43U"
CODE, FIRST = "/admin/login/code/", "/admin/login/authenticator/"


def app_code(key=KEY, ahead=0):
    """What a phone would show."""
    app = TOTP(base64.b32decode(key.replace(" ", "")), 6, SHA1(), 30)
    return app.generate(time.time() + 30 * ahead).decode()


def enrolled(user):
    """Returns the recovery codes."""
    return factors.enrol(user=user, secret=KEY, step=0, replacing=None)[1]


def require():
    Preferences.objects.update_or_create(pk=1, defaults={"require_two_factor": True})


def key_on(response):
    return re.search(r'class="key">([A-Z2-7 ]+)<', response.text)[1]


def codes_on(response):
    return re.findall(r"<code>(\d{4}-\d{4}-\d{4})</code>", response.text)


def with_password(username="analyst", password=PASSWORD, query="", **defaults):
    """A new browser, with the answer to its login as `landed`."""
    client = Client(**defaults)
    form = {"username": username, "password": password}
    client.landed = client.post(f"/admin/login/{query}", form)
    return client


def with_code(code, **defaults):
    client = with_password(**defaults)
    client.landed = client.post(CODE, {"code": code})
    return client


def is_in(client):
    return client.get("/admin/jsi18n/").status_code == 200  # the cheapest of the staff's routes
