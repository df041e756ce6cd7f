"""Configuration. Everything that an operator sets comes from the environment; see docs/deployment.md."""

import contextlib
import os
import secrets
import tempfile
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import lazy

from ductnoise import __version__


def _env(name: str, default: str = "") -> str:
    return os.environ.get(f"DUCTNOISE_{name}") or default


def _flag(name: str) -> bool:
    return _env(name).lower() in {"1", "true", "yes"}


@cache  # Django reads the key anew for everything that it signs
def _stored_secret_key() -> str:
    path = DATA_DIR / "secret-key"
    try:
        if not path.exists():
            DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Written aside and moved, so that a crash cannot leave an empty key.
            with tempfile.NamedTemporaryFile("w", dir=DATA_DIR, delete=False) as file:
                file.write(secrets.token_urlsafe(48))
            Path(file.name).replace(path)
        return path.read_text().strip()
    except OSError as error:
        remedy = "Name another folder with --data, or set DUCTNOISE_SECRET_KEY."
        raise ImproperlyConfigured(f"{path} cannot be kept: {error.strerror}. {remedy}") from None


_PACKAGE = Path(__file__).resolve().parent
# A wheel holds templates and static files inside the package, a checkout beside it.
_IN_CHECKOUT = not (_PACKAGE / "templates").is_dir()
ASSETS_DIR = _PACKAGE.parent if _IN_CHECKOUT else _PACKAGE
DATA_DIR = Path(_env("DATA") or platformdirs.user_data_dir("ductnoise", appauthor=False)).resolve()
with contextlib.suppress(OSError):  # `ductnoise report` needs no data folder
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

DEBUG = _flag("DEBUG")
SECRET_KEY = _env("SECRET_KEY") or lazy(_stored_secret_key, str)()
OPEN_SIGN_UP = _flag("OPEN_SIGN_UP")

PUBLIC_URL = _env("URL").rstrip("/")
_url = urlsplit(PUBLIC_URL)
if PUBLIC_URL and (_url.scheme not in {"http", "https"} or not _url.hostname or _url.path):
    raise ImproperlyConfigured("DUCTNOISE_URL must look like https://noise.example.com, without a path.")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += filter(None, [_url.hostname, *_env("ALLOWED_HOSTS").replace(",", " ").split()])
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
CSRF_FAILURE_VIEW = "ductnoise.web.errors.csrf_failure"
_HTTPS = _url.scheme == "https"
TRUSTED_PROXIES = int(_env("PROXIES", "1" if _HTTPS else "0"))
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if TRUSTED_PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _HTTPS
SECURE_HSTS_SECONDS = 365 * 86400 if _HTTPS else 0
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_REFERRER_POLICY = "same-origin"

DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * 2**20  # any body but a file upload
MAX_UPLOAD_BYTES = int(_env("MAX_UPLOAD_MB", "100")) * 2**20
DATA_UPLOAD_MAX_NUMBER_FILES = 20
REQUEST_TIME_LIMIT_S = int(_env("REQUEST_TIME_LIMIT_S", "30"))
SERVER_THREADS = int(_env("THREADS", "24"))  # of each web process; heavy work may hold three quarters
JOB_TIME_LIMIT_S = int(_env("JOB_TIME_LIMIT_S", "900"))

DATABASES: dict[str, Any]
if os.environ.get("DATABASE_URL"):
    DATABASES = {"default": dj_database_url.config(conn_max_age=60, conn_health_checks=True)}
else:
    _sqlite = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "ductnoise.sqlite3"}
    DATABASES = {"default": _sqlite | {"CONN_MAX_AGE": 60}}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
else:  # or an unreachable database would hold every thread for minutes
    _timeouts = {
        "connect_timeout": 4,
        "keepalives_idle": 10,
        "keepalives_interval": 5,
        "tcp_user_timeout": 30_000,
    }
    DATABASES["default"]["OPTIONS"] = _timeouts | DATABASES["default"].get("OPTIONS", {})
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "ductnoise.web",
    "ductnoise.accounts",
    "catalog",
    "projects",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "ductnoise.web.middleware.log_requests",
    "ductnoise.web.middleware.protective_headers",
    "ductnoise.web.compression.Compression",
    "ductnoise.web.watchdog.DatabaseWatchdog",
    "ductnoise.web.once.remember_answers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "ductnoise.accounts.preferences.middleware",
    "ductnoise.web.middleware.RequestLimits",
    "ductnoise.web.once.AnswerRepeats",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "projects.jobs.admission.Admission",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "ductnoise.urls"
WSGI_APPLICATION = "ductnoise.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static" / "dist"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_AUTOREFRESH = _IN_CHECKOUT
WHITENOISE_MAX_AGE = 0  # names carry no hash, so browsers must revalidate after an upgrade

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["ductnoise.accounts.authentication.PasswordBackend"]
AUTH_PASSWORD_VALIDATORS: list[dict[str, Any]] = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "accounts:login"
LOGIN_REDIRECT_URL = "/"
PASSWORD_RESET_TIMEOUT = 86400

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ja", "日本語")]
LOCALE_PATHS = [_PACKAGE / "locale"]
TIME_ZONE = "UTC"
USE_TZ = True

EMAIL_HOST = _env("SMTP_HOST")  # without it no email is sent, and every link is shown to be copied
EMAIL_HOST_USER = _env("SMTP_USER")
EMAIL_HOST_PASSWORD = _env("SMTP_PASSWORD")
EMAIL_USE_SSL = _env("SMTP_SECURITY") == "tls"
EMAIL_USE_TLS = _env("SMTP_SECURITY") not in {"tls", "none"}
EMAIL_PORT = int(_env("SMTP_PORT", "465" if EMAIL_USE_SSL else "587"))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = _env("EMAIL_FROM", f"ductnoise@{_url.hostname or 'localhost'}")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "ductnoise.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["ductnoise.accounts.permissions.MembersReadEditorsWrite"],
    "DEFAULT_PARSER_CLASSES": ["ductnoise.web.strict_json.StrictJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "ductnoise.web.errors.api_exception_handler",
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "ductnoise",
    "DESCRIPTION": "HVAC silencing design: from the fan to each room's NC rating.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["projects.api.openapi.add_shared_schemas"],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    # Deep links put a link inside each button, and the highlighter's colours lack contrast.
    "SWAGGER_UI_SETTINGS": {
        "deepLinking": False,
        "syntaxHighlight": False,
        "validatorUrl": None,
        "defaultModelsExpandDepth": 0,
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "()": "ductnoise.web.logs.RedactingFormatter",
            "fmt": "%(asctime)s %(levelname)s %(message)s",
        }
    },
    "filters": {"not_busy": {"()": "ductnoise.web.logs.WithoutBusyAnswers"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {
            "level": "ERROR",
            "filters": ["not_busy"],
        },  # refusals are in the request log already
        "waitress.queue": {"level": "ERROR"},
        "ductnoise": {"level": _env("LOG_LEVEL", "INFO").upper()},
    },
}
