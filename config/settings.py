"""Settings. What differs between installations comes from the environment: docs/operations.md."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ

from config import home, services, single_sign_on
from config.environment import hosts_in, is_production, switch, whole_number
from config.logs import logging_config
from config.navigation import NAVIGATION, account_links

django_stubs_ext.monkeypatch()

env = environ.Env()
BASE_DIR = Path(__file__).resolve().parent.parent
# A wheel carries the templates and static files inside this package.
IS_INSTALLED = (BASE_DIR / "config/templates").is_dir()
ASSETS = BASE_DIR / "config" if IS_INSTALLED else BASE_DIR
_usual_home = "~/.ratecase" if IS_INSTALLED else BASE_DIR / ".ratecase"
RATECASE_HOME = Path(env.str("RATECASE_HOME", "") or _usual_home).expanduser().resolve()
home.prepare(RATECASE_HOME)
os.environ.setdefault("MPLCONFIGDIR", str(RATECASE_HOME / "matplotlib"))

# Security

PRODUCTION = is_production(os.environ)
DEBUG = switch(os.environ, "RATECASE_DEBUG", default=False)
SECRET_KEY = os.environ.get("SECRET_KEY") or home.secret_key(RATECASE_HOME)
ALLOWED_HOSTS = hosts_in(os.environ) or [
    "127.0.0.1",
    "localhost",
    "[::1]",
]
CSRF_TRUSTED_ORIGINS = env.list("CSRF_TRUSTED_ORIGINS", default=[])

PROXIES = whole_number(os.environ, "RATECASE_PROXIES", 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SECURE_SSL_REDIRECT = switch(os.environ, "RATECASE_HTTPS", default=PRODUCTION)
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_SSL_REDIRECT
# Django asks for HSTS `preload`. That is slow to undo, so it is the domain owner's choice.
SILENCED_SYSTEM_CHECKS = ["security.W021"]

# Requests a minute from one address, counted by each web process. 0 is no limit.
THROTTLES = {
    "public": whole_number(os.environ, "RATECASE_THROTTLE", 600),
    "what_if": whole_number(os.environ, "RATECASE_WHAT_IF_THROTTLE", 60),
    "signing_in": 30,
}

INSTALLED_APPS = [
    "apps.core",
    "apps.tariffs",
    "apps.determinants",
    "apps.deferrals",
    "apps.filings",
    "apps.exchange",
    "apps.workbench",
    "apps.portal",
    "apps.api",
    "unfold",
    "unfold.contrib.simple_history",
    "simple_history",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "allauth",  # for its tables of authenticators and of links to a provider
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "apps.accounts",  # after allauth, whose admin pages it removes
    "rest_framework",
    "corsheaders",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "apps.core.guards.logs.log_requests",
    "apps.core.guards.health.answer_probes",
    "django.middleware.security.SecurityMiddleware",
    "apps.api.caching.serve_known_rates",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "corsheaders.middleware.CorsMiddleware",
    "apps.core.guards.middleware.content_security_policy",
    "apps.api.errors.shape_errors",
    "apps.core.guards.middleware.refuse_null_characters",
    "apps.core.guards.middleware.refuse_other_methods",
    "django.middleware.http.ConditionalGetMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "apps.core.guards.throttling.Throttle",
    "apps.api.queries.RefuseStrayParameters",
    "apps.core.guards.middleware.RefuseLargeBodies",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "apps.accounts.sessions.require_second_factor",
    "apps.core.guards.receipts.give_receipts",
    "allauth.account.middleware.AccountMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "apps.core.guards.middleware.ExplainRefusals",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
MESSAGE_STORAGE = "apps.core.messages.Messages"
CSRF_FAILURE_VIEW = "apps.accounts.views.stale.stale_form"

# Database

DATABASES = {"default": services.database(os.environ, RATECASE_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_REVERT_DISABLED = True  # reverting would skip the forms' validation

# Files

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # so that there is no collectstatic step to forget
MEDIA_ROOT = RATECASE_HOME / "files"  # has no URL: views decide who may have a document
STORAGES = {
    "default": services.storage(os.environ),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

# Jobs

if env.str("REDIS_URL", ""):
    CELERY_BROKER_URL = services.verifying(env.str("REDIS_URL"))
    CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
        "global_keyprefix": env.str("REDIS_KEY_PREFIX", "ratecase:"),
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
        "max_retries": 0,
        # The sweep sends lost jobs again. With Kombu's own record of them, a worker that holds a
        # message when Redis goes away crashes as it tries to put it back.
        "ack_emulation": False,
    }
else:
    CELERY_BROKER_URL = "filesystem://localhost"
    CELERY_BROKER_TRANSPORT = "apps.core.jobs.transport:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(RATECASE_HOME / "queue")}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_IGNORE_RESULT = True  # the job's row is the result
CELERY_TASK_PUBLISH_RETRY = False  # the sweep sends again what could not be sent
CELERY_TASK_DEFAULT_QUEUE = "figures"
# Workers take from the queues in turn, so none waits behind another's backlog. One more worker, for
# figures alone, spares a recompute from waiting for the PDFs that the others are in the middle of.
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {
    "figures": {},
    "documents": {"routing_key": "documents"},
    "binding": {"routing_key": "binding"},
    "usage": {"routing_key": "usage"},
}
CELERY_TASK_ROUTES = {
    "*.render": {"queue": "documents"},
    "*.bind": {"queue": "binding"},
    "usage.*": {"queue": "usage"},
}
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 1_000_000  # kB; a process that read a huge extract is replaced
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BEAT_SCHEDULE_FILENAME = str(RATECASE_HOME / "beat")

JOB_LEASE_SECONDS = whole_number(os.environ, "RATECASE_JOB_LEASE", 30)
JOB_MAX_ATTEMPTS = 3
JOB_LIMIT_SECONDS = whole_number(os.environ, "RATECASE_JOB_LIMIT", 900) or 900
CELERY_TASK_TIME_LIMIT = JOB_LIMIT_SECONDS + 5  # the job has failed by then; this frees its process
ALIVE_FILE = env.str("RATECASE_ALIVE_FILE", "")
CELERY_BEAT_SCHEDULE = {
    "sweep": {
        "task": "core.sweep",
        "schedule": JOB_LEASE_SECONDS / 2,
        "options": {"expires": JOB_LEASE_SECONDS},
    },
    "prune": {"task": "core.prune", "schedule": 3600},
}

# Staff

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # so that a stranger cannot lock staff out
AXES_CLIENT_IP_CALLABLE = "apps.core.guards.throttling.address_of"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "code", "new_code"]  # it stores failed forms
SINGLE_SIGN_ON = single_sign_on.provider_in(os.environ)
SESSION_COOKIE_AGE = 12 * 3600
PASSWORD_RESET_TIMEOUT = 3600
HAS_MAIL = bool(env.str("EMAIL_URL", ""))
if HAS_MAIL:
    vars().update(services.mail(env.str("EMAIL_URL")))
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "") or f"ratecase@{ALLOWED_HOSTS[0].lstrip('.')}"
EMAIL_TIMEOUT = 10
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # an order's form has some twenty fields for each charge

UNFOLD = {
    "SITE_TITLE": "Ratecase",
    "SITE_HEADER": "Ratecase",
    "SITE_SYMBOL": "balance",
    "SITE_FAVICONS": [{"rel": "icon", "href": f"{STATIC_URL}icon.svg"}],
    "THEME": "light",
    "STYLES": [f"{STATIC_URL}css/{name}.css" for name in ("common", "staff")],
    "SCRIPTS": [f"{STATIC_URL}js/unsaved.js"],
    "SIDEBAR": {"navigation": NAVIGATION},
    "ACCOUNT": {"navigation": account_links},
    "COLORS": {
        "primary": {
            "50": "#eff6fb",
            "100": "#dcebf5",
            "200": "#b9d7eb",
            "300": "#8abbdb",
            "400": "#5398c4",
            "500": "#2d78a9",
            "600": "#1b5e8c",
            "700": "#174d73",
            "800": "#16405e",
            "900": "#14354d",
            "950": "#0d2233",
        }
    },
}

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": ["apps.api.permissions.ReadOnly"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["apps.api.parsers.ExactJSONParser"],
    "DEFAULT_PAGINATION_CLASS": "apps.api.pagination.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "apps.api.schema.Schema",
    "DEFAULT_METADATA_CLASS": "apps.api.renderers.JSONMetadata",
    "EXCEPTION_HANDLER": "apps.api.errors.handle",
}
# Any site's pages may read, and may ask for a bill. The routes that write are not offered to them.
CORS_ALLOW_ALL_ORIGINS = True
CORS_URLS_REGEX = r"^/api/v1/(?![^/]+/[^/]+/(determinants|ledger|recompute)\b|jobs/)"
CORS_ALLOW_METHODS = ["GET", "HEAD", "POST"]
CORS_ALLOW_HEADERS = ["accept", "content-type", "if-none-match"]
CORS_EXPOSE_HEADERS = ["ETag", "Retry-After"]
SPECTACULAR_SETTINGS = {
    "TITLE": "Ratecase",
    "DESCRIPTION": "Approved rates and public filings. Decimals are strings.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "ENUM_NAME_OVERRIDES": {
        "UnitEnum": "apps.api.serializers.RATE_UNITS",
        "GasUnitEnum": "apps.api.serializers.GAS_CHOICES",
    },
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

# Locale and logs

LANGUAGE_CODE = "en"
USE_I18N = False
TIME_ZONE = env.str("TIME_ZONE", "America/Toronto")
FORMAT_MODULE_PATH = "config.formats"

LOGGING = logging_config(os.environ)
