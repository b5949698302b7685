"""The product's settings, with state kept out of the developer's own RATECASE_HOME."""

import atexit
import os
import shutil
import tempfile

_home = os.environ["RATECASE_HOME"] = tempfile.mkdtemp(prefix="ratecase-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would index the static files
THROTTLES = {"public": 0, "what_if": 0, "signing_in": 0}  # every test client has one address
