"""Drives Debian's Firefox and WebKit, which Playwright cannot. Both take WebDriver's commands."""

import contextlib
import http.client
import json
import os
import signal
import socket
import subprocess
import time

from tests.support.tools import program

KEYS = {"Tab": "\ue004", "Enter": "\ue007", "Shift": "\ue008", "Control": "\ue009"}
KEYS |= {"Right": "\ue014", "Down": "\ue015", "Delete": "\ue017"}


def until(condition, seconds=40):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return found


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _connect(port):
    with contextlib.suppress(ConnectionRefusedError):
        return socket.create_connection(("127.0.0.1", port), 60)


@contextlib.contextmanager
def _running(command, home):
    environment = {**os.environ, "HOME": str(home), "TMPDIR": str(home)}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(command, env=environment, start_new_session=True, **quiet)
    try:
        yield
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


class Browser:
    def __init__(self, send):
        self.send = send

    def go(self, url):
        self.send("Navigate", {"url": url})

    def run(self, script, *args):
        return self.send("ExecuteScript", {"script": script, "args": args})

    def click(self, selector):
        x, y = self.run(
            "const cell = document.querySelector(arguments[0]); scrollTo(0, 0);"
            "const box = cell.getBoundingClientRect();"
            "return [box.right - 25, box.y + box.height / 2].map(Math.round)",
            selector,
        )
        moves = [{"type": "pointerMove", "x": x, "y": y}]
        moves += [{"type": f"pointer{way}", "button": 0} for way in ("Down", "Up")]
        self._act("pointer", moves)

    def press(self, *strokes):
        """Each is a key's name, keys joined by +, or digits."""
        for stroke in strokes:
            for chord in stroke if stroke.isdigit() else [stroke]:
                keys = [KEYS.get(key, key) for key in chord.split("+")]
                downs = [{"type": "keyDown", "value": key} for key in keys]
                self._act("key", downs + [{**down, "type": "keyUp"} for down in reversed(downs)])

    def _act(self, kind, actions):
        self.send("PerformActions", {"actions": [{"type": kind, "id": kind, "actions": actions}]})


@contextlib.contextmanager
def firefox(folder):
    binary, port = program("Firefox", "firefox-esr", "firefox"), _free_port()
    # Its own requests go to a proxy that is not there; loopback addresses never use one.
    settings = {"marionette.port": port, "network.proxy.type": 1, "dom.ipc.processCount": 1}
    for scheme in ("http", "ssl"):
        settings |= {f"network.proxy.{scheme}": "127.0.0.1", f"network.proxy.{scheme}_port": 1}
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(v)});\n" for name, v in settings.items())
    (folder / "user.js").write_text("".join(lines))
    command = [binary, "--headless", "--marionette", "--no-remote", "--profile", folder]
    with (
        _running(command, folder),
        until(lambda: _connect(port)) as line,
        line.makefile("rb") as replies,
    ):

        def receive():
            return json.loads(replies.read(int(b"".join(iter(lambda: replies.read(1), b":")))))

        def send(name, parameters):
            body = json.dumps([0, 1, f"WebDriver:{name}", parameters]).encode()
            line.sendall(b"%d:%s" % (len(body), body))
            _, _, error, result = receive()
            assert not error, error
            return result and result.get("value")

        receive()
        send("NewSession", {})
        yield Browser(send)


@contextlib.contextmanager
def webkit(folder):
    driver, screen = program("WebKit", "WebKitWebDriver"), program("Xvfb", "xvfb-run")
    port = _free_port()

    def post(path, body):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, 60)) as line:
            line.request("POST", f"/session{path}", json.dumps(body))
            reply = line.getresponse()
            value = json.load(reply)["value"]
        assert reply.status == 200, value
        return value

    with _running([screen, "-a", "-s", "-screen 0 1400x1000x24", driver, f"--port={port}"], folder):
        until(lambda: _connect(port)).close()
        session = post("", {"capabilities": {}})["sessionId"]
        post(f"/{session}/window/rect", {"width": 1366, "height": 950})
        paths = {"Navigate": "url", "ExecuteScript": "execute/sync", "PerformActions": "actions"}
        yield Browser(lambda name, parameters: post(f"/{session}/{paths[name]}", parameters))
