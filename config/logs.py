"""One logging set-up for the web server, the workers and the commands."""

from collections.abc import Mapping
from typing import Any

from config.environment import is_production

_FORMATS = {
    "text": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
    "json": {
        "()": "pythonjsonlogger.json.JsonFormatter",
        "fmt": "%(levelname)s %(name)s %(message)s",
        "rename_fields": {"levelname": "level", "name": "logger"},
        "timestamp": True,
    },
}


def logging_config(environment: Mapping[str, str]) -> dict[str, Any]:
    production = is_production(environment)
    form = environment.get("RATECASE_LOG_FORMAT") or ("json" if production else "text")
    level = environment.get("RATECASE_LOG_LEVEL") or ("INFO" if production else "WARNING")
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": _FORMATS["json" if form == "json" else "text"]},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {
            "apps": {"level": level.upper()},
            "django": {"handlers": [], "level": "ERROR"},
            "gunicorn.error": {"handlers": [], "level": level.upper(), "propagate": True},
            "gunicorn.access": {
                "handlers": [],
                "level": "WARNING",
            },  # `apps.core.guards.logs` does this
        },
    }
