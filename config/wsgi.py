"""Django as a WSGI application, which `config.asgi` serves."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

_django = get_wsgi_application()

from apps.core.guards.bodies import with_lengths  # noqa: E402  (it needs Django set up)

application = with_lengths(_django)
