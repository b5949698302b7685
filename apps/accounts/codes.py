"""The codes that prove a second factor: an authenticator app's, and recovery codes."""

import base64
import hmac
import re
import secrets
import time

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.utils.crypto import constant_time_compare

_STEP_SECONDS = 30
_RECOVERY_CODES, _RECOVERY_DIGITS = 10, 12


def new_secret() -> str:
    """The key that an app is set up with."""
    return base64.b32encode(secrets.token_bytes(20)).decode()


def app_address(secret: str, account: str) -> str:
    """What the QR code holds."""
    return _app(secret).get_provisioning_uri(account, "Ratecase")


def step_of(secret: str, code: str) -> int | None:
    """The half minute in which an app with this secret shows this code.

    It is this one or one beside it, since a phone's clock may be a little out.
    """
    app, now = _app(secret), int(time.time()) // _STEP_SECONDS
    for step in (now - 1, now, now + 1):
        if is_same(code, app.generate(step * _STEP_SECONDS).decode()):
            return step
    return None


def new_seed() -> str:
    return secrets.token_hex(40)


def unused_recovery_codes(seed: str, used_mask: int) -> dict[int, str]:
    """The codes that a seed gives, each under the bit of `used_mask` that marks it as used.

    Only the seed is stored, so any change to this calculation voids the codes that staff hold.
    """
    running, codes = hmac.new(seed.encode(), digestmod="sha1"), {}
    for number in range(_RECOVERY_CODES):
        running.update(f"{number:3},".encode())
        value = int.from_bytes(running.digest()[:6]) % 10**_RECOVERY_DIGITS
        codes[1 << number] = f"{value:0{_RECOVERY_DIGITS}}"
    return {bit: code for bit, code in codes.items() if not used_mask & bit}


def is_same(typed: str, code: str) -> bool:
    """Spaces and dashes in what was typed are passed over."""
    return constant_time_compare(re.sub(r"\W", "", typed), code)


def _app(secret: str) -> TOTP:
    return TOTP(base64.b32decode(secret), 6, SHA1(), _STEP_SECONDS)
