"""Runs the `egtei` command as an operator would, and talks to it over loopback."""

import contextlib
import http.client
import json
import os
import secrets
import signal
import socket
import subprocess
import sys
import time
from http.cookies import SimpleCookie
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit
from zipfile import ZipFile

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

# Names an installed copy to try in place of this checkout.
COMMAND = (
    [os.environ["TEST_EGTEI"]]
    if "TEST_EGTEI" in os.environ
    else [sys.executable, "-m", "egtei_site"]
)


@contextlib.contextmanager
def scratch_database(server_url):
    import psycopg

    name = f"egtei_scratch_{secrets.token_hex(4)}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def backup_tables(path):
    with ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


class Installation:
    def __init__(self, folder, **variables):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        own = ("EGTEI_", "DJANGO_", "DATABASE_URL", "PYTHONPATH")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(own)}
        self.environment |= {"EGTEI_DATA_DIR": str(self.folder / "data"), **variables}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    def run(self, *arguments, status=0, input=""):
        done = subprocess.run(
            [*COMMAND, *map(str, arguments)],
            input=input,
            capture_output=True,
            text=True,
            timeout=120,
            env=self.environment,
            cwd=self.folder,
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    @property
    def log(self):
        return (self.folder / "server.log").read_text()

    @contextlib.contextmanager
    def serving(self, *arguments):
        """Leaving the block kills the server and its workers without warning."""
        with (self.folder / "server.log").open("a") as log:
            server = subprocess.Popen(
                [*COMMAND, *arguments, "--port", str(self.port)],
                stdout=log,
                stderr=log,
                env=self.environment,
                cwd=self.folder,
                start_new_session=True,
            )
        try:
            self._wait_until(lambda: server.poll() is not None or self._answers())
            assert server.poll() is None, self.log
            yield
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(server.pid, signal.SIGKILL)
            server.wait()
            self._wait_until(lambda: not self._answers())

    def _answers(self):
        try:
            return Visitor(self.port).get("/health/").status_code == 200
        except (OSError, http.client.HTTPException):
            return False

    def _wait_until(self, condition):
        deadline = time.monotonic() + 90
        while not condition():
            assert time.monotonic() < deadline, self.log
            time.sleep(0.1)


class Reply(NamedTuple):
    status_code: int
    headers: http.client.HTTPMessage
    content: bytes


class Visitor:
    """A small HTTP client with cookies, which follows no redirect and retries nothing."""

    def __init__(self, port, cookies=(), headers=()):
        self.port, self.cookies, self.headers = port, dict(cookies), dict(headers)

    def sign_in(self, email, password):
        self.get("/sign-in/")
        assert self.post("/sign-in/", username=email, password=password).status_code == 302
        return self

    def get(self, path):
        return self._request("GET", path)

    def post(self, path, **fields):
        return self._request(
            "POST", path, urlencode(fields, True), "application/x-www-form-urlencoded"
        )

    def post_json(self, path, body):
        return self._request("POST", path, json.dumps(body), "application/json")

    def upload(self, path, content):
        body = encode_multipart(BOUNDARY, {"file": SimpleUploadedFile("answers", content)})
        return self._request("POST", path, body, MULTIPART_CONTENT)

    def _request(self, method, path, body=None, kind="text/plain"):
        headers = {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "X-CSRFToken": self.cookies.get("csrftoken", ""),
            "Content-Type": kind,
            **self.headers,
        }
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, 180)) as line:
            line.request(method, path, body, headers)
            response = line.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        for header in reply.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: item.value for name, item in SimpleCookie(header).items()}
        return reply
