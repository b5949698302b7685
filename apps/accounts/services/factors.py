"""A login's second factor: an authenticator app, and the recovery codes that go with it."""

import logging
import time
from textwrap import wrap

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from apps.accounts import codes, selectors
from apps.core.errors import RefusedError

logger = logging.getLogger(__name__)

MOST_WRONG_CODES = 10  # from all addresses together: whoever guesses has the password already
_APP, _RECOVERY = Authenticator.Type.TOTP, Authenticator.Type.RECOVERY_CODES


class TooManyCodesError(RefusedError):
    pass


@transaction.atomic
def enrol(*, user: User, secret: str, step: int, replacing: int | None) -> tuple[int, list[str]]:
    """Returns the new factor and its recovery codes. The code of `step` is spent."""
    _lock(user)
    if selectors.factor_of(user) != replacing:
        raise RefusedError("This login's authenticator has just been changed. Log in again.")
    Authenticator.objects.filter(user=user).delete()
    app = Authenticator.objects.create(user=user, type=_APP, data={"secret": secret, "spent": step})
    logger.info("%r set up an authenticator", user.username)
    return app.pk, renew_recovery_codes(user=user)


@transaction.atomic
def renew_recovery_codes(*, user: User) -> list[str]:
    _lock(user)
    Authenticator.objects.filter(user=user, type=_RECOVERY).delete()
    seed = codes.new_seed()
    Authenticator.objects.create(user=user, type=_RECOVERY, data={"seed": seed, "used_mask": 0})
    return ["-".join(wrap(code, 4)) for code in codes.unused_recovery_codes(seed, 0).values()]


@transaction.atomic
def spend_code(*, user: User, code: str) -> int | None:
    """Returns the factor that an app's code or a recovery code proves. Each works once.

    Spent and wrong codes are kept on the row, where every web process sees them.
    """
    _lock(user)
    rows = {row.type: row for row in Authenticator.objects.filter(user=user)}
    if not (app := rows.get(_APP)):
        return None
    since = time.time() - settings.AXES_COOLOFF_TIME.total_seconds()
    wrong = [at for at in app.data.get("wrong", ()) if at > since]
    if len(wrong) >= MOST_WRONG_CODES:
        raise TooManyCodesError("Too many wrong codes have been tried. Wait 15 minutes.")
    step = codes.step_of(app.data["secret"], code)
    if step and step > app.data.get("spent", 0):
        app.data |= {"spent": step, "wrong": []}
    elif _RECOVERY in rows and _spend_recovery_code(rows[_RECOVERY], code):
        app.data["wrong"] = []
        logger.info("%r used a recovery code", user.username)
    else:
        app.data["wrong"] = [*wrong, time.time()]
    app.save()
    return None if app.data["wrong"] else int(app.pk)


def _spend_recovery_code(row: Authenticator, typed: str) -> bool:
    for bit, code in codes.unused_recovery_codes(row.data["seed"], row.data["used_mask"]).items():
        if codes.is_same(typed, code):
            row.data["used_mask"] |= bit
            row.save()
            return True
    return False


@transaction.atomic
def remove(*, user: User) -> None:
    """The sessions that it opened end with it."""
    _lock(user)
    if not Authenticator.objects.filter(user=user).delete()[0]:
        raise RefusedError(f"{user} has no second factor.")
    logger.info("The second factor of %r was removed", user.username)


def _lock(user: User) -> None:
    list(User.objects.select_for_update(no_key=True).filter(pk=user.pk))
