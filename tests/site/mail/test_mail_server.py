"""Mail through real SMTP conversations on loopback."""

import re
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.utils import timezone

from egtei_site import environment
from egtei_site.accounts.models import Invitation, Letter
from egtei_site.mail import delivery, letters, smtp
from egtei_site.people import management
from tests.support.installation import Installation, Visitor
from tests.support.smtp import MailServer
from tests.support.world import PASSWORD, client_of, text_of


@pytest.fixture
def server(settings):
    found = MailServer()
    settings.EMAIL_BACKEND = "egtei_site.mail.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", found.port
    found.start()
    yield found
    found.stop()


def write(site, count=1):
    letters.store([site.expert] * count, "News", "password_reset", {"email": "x"})


def later():
    Letter.objects.exclude(due_at=None).update(due_at=timezone.now())
    delivery.deliver()


def mail_page(site):
    return text_of(client_of(site.secretariat).get("/mail/"))


@pytest.mark.slow
def test_a_server_that_is_slow_to_confirm_gets_the_letter_once(committed_site, server, monkeypatch):
    """It takes longer than any other reply may, and than a sender's hold on the letter."""
    monkeypatch.setattr(smtp._Smtp, "_timeout", 0.5)
    monkeypatch.setattr(delivery, "HOLD", timedelta(seconds=0.9))
    server.seconds_to_confirm = 1.5
    write(committed_site)
    done = threading.Event()

    def keep_delivering():
        while not done.wait(0.05):
            delivery.deliver()
            if Letter.objects.get().sent_at:
                done.set()
        connection.close()

    with ThreadPoolExecutor(3) as pool:
        workers = [pool.submit(keep_delivering) for _ in range(3)]
        assert done.wait(30) or done.set()
    assert [worker.result() for worker in workers] == [None] * 3
    assert (server.letters.qsize(), Letter.objects.get().attempts) == (1, 1)


def test_a_permanent_refusal_is_shown_and_not_retried(site, server):
    server.refusal = "550 No such mailbox"
    write(site)
    delivery.deliver()
    later()
    assert len(server.recipients) == 1
    assert "550 No such mailbox It is not tried again" in mail_page(site)
    server.refusal = ""
    client_of(site.secretariat).post("/mail/")
    assert server.letters.qsize() == 1


@pytest.mark.parametrize("trouble", ["busy", "hangs up", "gone"])
def test_a_passing_failure_is_retried_after_ever_longer_pauses(site, server, trouble):
    server.refusal = "451 Try later" if trouble == "busy" else ""
    server.hangs_up = "RCPT" if trouble == "hangs up" else ""
    if trouble == "gone":
        server.stop()
    write(site)
    pauses = []
    for _ in range(3):
        later()
        letter = Letter.objects.get()
        pauses.append((letter.due_at - letter.tried_at).seconds // 15)
    assert pauses == [1, 2, 4]
    assert "The next try is at" in mail_page(site)
    server.stop()
    server.refusal = server.hangs_up = ""
    server.start()
    delivery.deliver()
    assert server.letters.empty()
    later()
    assert (server.letters.qsize(), Letter.objects.get().failure) == (1, "")


def test_after_five_days_it_gives_up(site, server):
    server.stop()
    write(site)
    Letter.objects.update(attempts=delivery.MOST_ATTEMPTS - 1)
    delivery.deliver()
    assert Letter.objects.get().due_at is None


def test_a_rude_goodbye_is_no_failure(site, server):
    server.hangs_up = "QUIT"
    write(site)
    delivery.deliver()
    later()
    assert server.letters.qsize() == 1


def test_a_letter_that_was_cut_off_has_a_button_and_goes_by_itself(site, server):
    write(site)
    Letter.objects.update(is_being_sent=True, tried_at=timezone.now())
    assert "Try again now" in mail_page(site)
    delivery.deliver()
    assert server.letters.qsize() == 1


def test_a_link_that_waits_is_not_stored_and_still_arrives(site, server):
    server.refusal = "451 Try later"
    link = management.send_link(by=site.secretariat, user=site.expert)
    token = link.url.split("/")[-2]
    assert "451 Try later" in mail_page(site)
    assert token not in str([*Letter.objects.values(), link.invitation.digest])
    server.refusal = ""
    later()
    assert link.url in server.letters.get_nowait().get_content()
    assert not Letter.objects.exists()


def test_an_invitation_from_another_secret_key_fails_in_sight(site, server, settings):
    server.refusal = "451 Try later"
    management.send_link(by=site.secretariat, user=site.expert)
    write(site)
    settings.SECRET_KEY = "another"
    later()
    assert "Make a new link under People" in mail_page(site)
    client_of(site.secretariat).post("/mail/", {"discard": Letter.objects.get(due_at=None).pk})
    assert Letter.objects.get().subject == "[EGTEI] News"


@pytest.mark.slow
def test_the_server_delivers_and_tidies_by_itself(restored_folder, server):
    address = f"smtp://127.0.0.1:{server.port}"
    site = Installation(restored_folder, EGTEI_MAIL_URL=address, EGTEI_MAIL_FROM="site@example.org")
    database = site.folder / "data" / "egtei.sqlite3"
    with closing(sqlite3.connect(database, isolation_level=None)) as db:
        db.execute("INSERT INTO django_session VALUES ('old', '', '2001-01-01 00:00:00')")
        db.execute(
            "UPDATE accounts_letter SET due_at = '2001-01-01 00:00:00', is_being_sent = 1 "
            "WHERE id = (SELECT min(id) FROM accounts_letter)"
        )
        server.seconds_to_confirm = 600
        with site.serving("serve", "--workers", "3"):
            assert "is submitted" in server.letters.get(timeout=60)["Subject"]
            server.seconds_to_confirm = 0
            expert = Visitor(site.port).sign_in("fr@example.org", PASSWORD)
            expert.post("/password/forgotten/", email="de@example.org")
            expert.post("/rounds/1/FR/paints/comments/", about="rates", text="Größer als 5 %?")
            # It is time for the secretariat's digest.
            db.execute("UPDATE accounts_heldnews SET due_at = '2001-01-01 00:00:00'")
            got = {m["To"]: m for m in (server.letters.get(timeout=60) for _ in range(2))}
            link = re.search(r"/password/\S+", got["de@example.org"].get_content())[0]
            assert Visitor(site.port).get(link).status_code == 302
        assert not db.execute("SELECT 1 FROM django_session WHERE session_key = 'old'").fetchall()
    comment = got["secretariat@example.org"]
    assert comment["From"] == "site@example.org"
    assert "Größer als 5 %?" in comment.get_content()
    assert link.split("/")[3] not in site.log


@pytest.mark.parametrize("body", ["Срок прошёл.\n.\nhttp://a/?b=c", "é" * 900, "x" * 1200])
def test_a_letter_reaches_a_server_that_takes_only_seven_bits(site, server, settings, body):
    settings.DEFAULT_FROM_EMAIL = "Секретариат <egtei@example.org>"
    write(site)
    Letter.objects.update(subject="Вопросник", body=body)
    delivery.deliver()
    assert Letter.objects.get().failure == ""
    got = server.letters.get_nowait()
    assert (got["Subject"], got["From"]) == ("Вопросник", settings.DEFAULT_FROM_EMAIL)
    assert got.get_content().splitlines() == body.splitlines()


def test_a_refused_text_is_tried_again_until_the_refusal_is_permanent(site, server):
    write(site)
    for refusal, is_over in (("452 No room", False), ("554 Looks like spam", True)):
        server.refusal_of_text = refusal
        later()
        letter = Letter.objects.get()
        assert (letter.failure.endswith(refusal), letter.due_at is None) == (True, is_over)


@pytest.mark.parametrize("end", ["deactivated", "expired"])
def test_a_link_that_loses_its_purpose_while_it_waits_is_not_sent(site, server, end):
    server.refusal = "451 Try later"
    management.send_link(by=site.secretariat, user=site.expert)
    delivery.deliver()
    assert Letter.objects.count() == 1
    if end == "deactivated":
        management.set_active(by=site.secretariat, user=site.expert, active=False)
    else:
        Invitation.objects.update(expires_at=timezone.now())
    server.refusal = ""
    later()
    assert (Letter.objects.count(), server.letters.qsize()) == (0, 0)


@pytest.mark.parametrize(
    ("url", "port"),
    [("smtp://{}", 25), ("smtp+tls://{}", 587), ("smtp+ssl://{}", 465), ("smtp://{}:2525", 2525)],
)
def test_the_address_of_the_mail_server_is_taken_apart(monkeypatch, url, port):
    monkeypatch.setenv("EGTEI_MAIL_URL", url.format("desk%40example.org:a%2Fb@mail.example.org"))
    wanted = {
        "host": "mail.example.org",
        "port": port,
        "user": "desk@example.org",
        "password": "a/b",
    }
    assert environment.mail_server().items() >= wanted.items()


@pytest.mark.parametrize("url", ["smtp://", "imap://mail.example.org:143"])
def test_an_address_without_a_host_or_of_another_protocol_is_refused(monkeypatch, url):
    monkeypatch.setenv("EGTEI_MAIL_URL", url)
    with pytest.raises(ImproperlyConfigured, match="EGTEI_MAIL_URL must look like"):
        environment.mail_server()
