"""A PostgreSQL server of one's own, on loopback, that can be frozen and killed."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest


def _programs():
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    return Path(found[-1] or pytest.skip("PostgreSQL's server is not installed")).parent


class Cluster:
    def __init__(self, folder):
        self.folder, self.programs = Path(folder), _programs()
        # PostgreSQL refuses to run as root.
        self.owner = {"user": "postgres"} if os.geteuid() == 0 else {}
        if self.owner:
            shutil.chown(self.folder, "postgres")
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"postgres://postgres@127.0.0.1:{self.port}/postgres"
        options = [
            "--no-sync",
            "--auth=trust",
            "--username=postgres",
            "--encoding=UTF8",
            "--locale=C",
        ]
        self._start("initdb", *options).wait()

    def _start(self, program, *options):
        command = [self.programs / program, "-D", self.folder / "data", *options]
        quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
        return subprocess.Popen(command, cwd=self.folder, **quiet, **self.owner)

    def start(self):
        import psycopg

        options = ["-h", "127.0.0.1", "-p", str(self.port), "-k", str(self.folder)]
        self.server, deadline = self._start("postgres", *options), time.monotonic() + 60
        while True:
            try:
                return psycopg.connect(self.url).close()
            except psycopg.OperationalError:
                assert time.monotonic() < deadline, "PostgreSQL does not start"
                time.sleep(0.1)
            # It will not start while a killed process still holds its memory.
            if self.server.poll() is not None:
                self.server = self._start("postgres", *options)

    def signal(self, number):
        """To all of its processes. The first is stopped meanwhile, so that it starts no more."""
        self.server.send_signal(signal.SIGSTOP)
        for status in Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                if f"PPid:\t{self.server.pid}\n" in status.read_text():
                    os.kill(int(status.parent.name), number)
        self.server.send_signal(number)

    def kill(self):
        self.signal(signal.SIGKILL)
        self.server.wait()


@contextlib.contextmanager
def running():
    with tempfile.TemporaryDirectory() as folder:
        cluster = Cluster(folder)
        cluster.start()
        try:
            yield cluster
        finally:
            cluster.signal(signal.SIGCONT)
            cluster.server.send_signal(signal.SIGQUIT)
            cluster.server.wait()
