"""Reads the environment for the settings, and says what is wrong with it."""

import contextlib
import os
import secrets
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured


def flag(name: str) -> bool:
    return os.environ.get(name, "").lower() in ("1", "true", "yes", "on")


def data_folder(default: Path) -> Path:
    folder = Path(os.environ.get("EGTEI_DATA_DIR") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be made: {error.strerror}. Set EGTEI_DATA_DIR."
        ) from error
    return folder


def keep_private(path: Path) -> None:
    """Take away what an earlier release, or a copy by hand, left open to other accounts."""
    try:
        if os.name == "posix" and path.stat().st_mode & 0o077:
            path.chmod(0o600)
    except FileNotFoundError:
        pass
    except OSError as error:
        raise ImproperlyConfigured(
            f"{path} holds secrets, and cannot be made private: {error.strerror}. Run egtei as the "
            "account that owns it."
        ) from error


def _private_database(path: Path) -> None:
    """SQLite gives its journals the mode of the database, so that is made before SQLite does."""
    # If it cannot be made, opening it will say why.
    with contextlib.suppress(OSError):
        path.touch(mode=0o600, exist_ok=False)
    for suffix in ("", "-wal", "-shm", "-journal"):
        keep_private(Path(f"{path.resolve()}{suffix}"))


def secret_key(folder: Path) -> str:
    path = folder / "secret_key"
    keep_private(path)
    if given := os.environ.get("EGTEI_SECRET_KEY"):
        return given
    try:
        if not path.exists():
            # A temporary file is private, and linking it is atomic: two processes that start
            # together end up with the same, whole key.
            with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.fsync(draft.fileno())
                with contextlib.suppress(FileExistsError):
                    os.link(draft.name, path)
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(
            f"The secret key {path} cannot be kept: {error.strerror}. Set EGTEI_SECRET_KEY."
        ) from error


def site_address() -> SplitResult:
    address = urlsplit(os.environ.get("EGTEI_URL") or "http://127.0.0.1:8000")
    if address.scheme not in ("http", "https") or not address.hostname or address.path.strip("/"):
        raise ImproperlyConfigured(
            "EGTEI_URL must be the site's address without a path, such as https://egtei.example.org."
        )
    return address


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "egtei.sqlite3",
    }
    if url := os.environ.get("DATABASE_URL"):
        try:
            config = dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
        except ValueError as error:
            raise ImproperlyConfigured(
                "DATABASE_URL must look like postgres://user:password@host:5432/name."
            ) from error
    if config["ENGINE"].endswith("sqlite3"):
        if config["NAME"] != ":memory:":
            _private_database(Path(config["NAME"]))
        config["CONN_MAX_AGE"] = 60
        config["OPTIONS"] = {
            # A writer queues for the lock at BEGIN, where waiting is safe, not midway.
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            # WAL lets readers go on beside a writer; FULL keeps a saved answer through a power cut.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
    elif not find_spec("psycopg"):
        raise ImproperlyConfigured(
            "PostgreSQL needs its driver: install with the [postgres] extra."
        )
    else:
        config["OPTIONS"] = {"connect_timeout": 5, **config.get("OPTIONS", {})}
    return config


def mail_server() -> dict[str, Any]:
    """The parts of EGTEI_MAIL_URL, or nothing where it is not set."""
    if not (url := os.environ.get("EGTEI_MAIL_URL")):
        return {}
    ports = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
    try:
        server = urlsplit(url)
        port = server.port or ports[server.scheme]
        if not server.hostname or server.scheme not in ports:
            raise ValueError(url)
    except (KeyError, ValueError) as error:
        raise ImproperlyConfigured(
            "EGTEI_MAIL_URL must look like smtp+tls://user:password@host:587 "
            "(or smtp://, smtp+ssl://)."
        ) from error
    return {
        "host": server.hostname,
        "port": port,
        "user": unquote(server.username or ""),
        "password": unquote(server.password or ""),
        "tls": server.scheme == "smtp+tls",
        "ssl": server.scheme == "smtp+ssl",
    }
