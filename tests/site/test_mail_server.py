"""Mail through a real SMTP conversation on loopback, from a real server."""

import queue
import socketserver
import threading
from email import message_from_bytes

import pytest

from tests.support.answers import DATA
from tests.support.installation import Installation, Visitor
from tests.support.world import PASSWORD


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.lower().startswith(b"data"):
                self.wfile.write(b"354 go on\r\n")
                letter = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.wfile.write(b"250 taken\r\n")
                self.server.letters.put(message_from_bytes(letter))
                return
            self.wfile.write(b"250 fine\r\n")


@pytest.fixture
def mail_server():
    with socketserver.TCPServer(("127.0.0.1", 0), Conversation) as server:
        server.letters = queue.Queue()
        threading.Thread(target=server.serve_forever).start()
        yield server
        server.shutdown()


def test_a_comment_reaches_the_secretariat(tmp_path, mail_server):
    address = f"smtp://127.0.0.1:{mail_server.server_address[1]}"
    site = Installation(tmp_path, EGTEI_MAIL_URL=address, EGTEI_MAIL_FROM="site@example.org")
    site.run("restore", DATA / "format-1" / "backup.zip")
    with site.serving("serve"):
        expert = Visitor(site.port).sign_in("fr@example.org", PASSWORD)
        expert.post("/rounds/1/FR/paints/comments/", about="rates", text="Größer als 5 %?")
        letter = mail_server.letters.get(timeout=60)
    assert (letter["From"], letter["To"]) == ("site@example.org", "secretariat@example.org")
    body = letter.get_payload(decode=True).decode()
    assert "Größer als 5 %?" in body
    assert f"http://127.0.0.1:{site.port}/rounds/1/FR/paints/comments/#thread-" in body
