"""The one settings file. docs/deployment.md lists the environment variables that it reads."""

import os
from datetime import timedelta
from pathlib import Path

from platformdirs import user_data_path

from egtei_site import environment

_PACKAGE = Path(__file__).resolve().parent
# A checkout has templates/ and static/ at its top; a wheel has them inside this package.
_IN_CHECKOUT = (_PACKAGE.parent / "manage.py").exists()
BASE_DIR = _PACKAGE.parent if _IN_CHECKOUT else _PACKAGE
DATA_DIR = environment.data_folder(BASE_DIR / "var" if _IN_CHECKOUT else user_data_path("egtei"))

DEBUG = environment.flag("EGTEI_DEBUG")
SECRET_KEY = environment.secret_key(DATA_DIR)

_SITE = environment.site_address()
SITE_URL = f"{_SITE.scheme}://{_SITE.netloc}"
# The loopback names are for health checks and for trying the site on one's own machine.
ALLOWED_HOSTS = [str(_SITE.hostname), "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
if _SITE.scheme == "https":
    # The server itself speaks plain HTTP, so an https address means that a proxy stands in front.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = _SITE.netloc
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = int(timedelta(days=365).total_seconds())
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "bootstrap",
    "chartkick.django",  # for its copy of Chart.js
    "crispy_forms",
    "crispy_bootstrap5",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "egtei_site.accounts",
    "sectors",
    "questionnaires",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "egtei_site.requests.log_and_limit",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "egtei_site.accounts.languages.middleware",
    "egtei_site.accounts.expired_sign_in.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "egtei_site.urls"
WSGI_APPLICATION = "egtei_site.wsgi.application"

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "questionnaires.views.context.site",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "crispy_forms.templatetags.crispy_forms_tags",
                "crispy_forms.templatetags.crispy_forms_filters",
                "questionnaires.templatetags.report_filters",
                "questionnaires.templatetags.figures",
                "questionnaires.templatetags.pages",
            ],
        },
    }
]
CRISPY_TEMPLATE_PACK = CRISPY_ALLOWED_TEMPLATE_PACKS = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
# Serves the files from where they are installed, so there is no collectstatic step to forget.
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
_VALIDATION = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": f"{_VALIDATION}.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["email", "name"]},
    },
    {"NAME": f"{_VALIDATION}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATION}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATION}.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign_in"
LOGIN_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = int(timedelta(days=1).total_seconds())
INVITATION_LIFETIME = timedelta(days=14)
SECRETARIAT_NEEDS_SECOND_FACTOR = environment.flag("EGTEI_REQUIRE_SECOND_FACTOR")
OTP_TOTP_ISSUER = f"EGTEI {_SITE.hostname}"
CSRF_FAILURE_VIEW = "egtei_site.accounts.expired_sign_in.csrf_failure"

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# By account and network address together, so that a stranger cannot lock an expert out, and one
# colleague's typing errors do not lock a whole ministry out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "egtei_site.accounts.lockout.client_address"
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "egtei_site.accounts.lockout.attempted_address"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "egtei_site.accounts.lockout.locked_out"
AXES_DISABLE_ACCESS_LOG = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # Bootstrap draws its form controls with data: images.
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
# The rates table of a large sector has more than Django's default of 1000 inputs.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_NUMBER_FILES = 200
# Above the largest upload, so that a file that is just too large gets its form's own message.
LARGEST_REQUEST = 64 * 1024 * 1024

_MAIL = environment.mail_server()
MAIL_IS_SET_UP = bool(_MAIL)
MAIL_IN_BACKGROUND = True
EMAIL_HOST, EMAIL_PORT = _MAIL.get("host", ""), _MAIL.get("port", 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _MAIL.get("user", ""), _MAIL.get("password", "")
EMAIL_USE_TLS, EMAIL_USE_SSL = _MAIL.get("tls", False), _MAIL.get("ssl", False)
EMAIL_BACKEND = "egtei_site.mail.smtp.EmailBackend"
DEFAULT_FROM_EMAIL = os.environ.get("EGTEI_MAIL_FROM") or f"EGTEI <egtei@{_SITE.hostname}>"

LANGUAGE_CODE = "en-gb"
# A deadline ends at midnight in this zone.
TIME_ZONE = os.environ.get("EGTEI_TIME_ZONE") or "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "{asctime} {levelname} {name} {message}", "style": "{"}},
    "filters": {
        "refusals": {"()": "egtei_site.operations.logs.WithoutRefusalsTraceback"},
        "tokens": {"()": "egtei_site.operations.logs.WithoutTokens"},
    },
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": "line",
            "filters": ["refusals", "tokens"],
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        # Django's own handlers would print twice in debug mode, and mail nobody otherwise.
        "django": {"handlers": [], "level": "WARNING"},
        "egtei": {"level": os.environ.get("EGTEI_LOG_LEVEL", "INFO").upper()},
        "gunicorn.error": {"filters": ["tokens"]},
        "waitress.queue": {"level": "ERROR"},
    },
}
