"""Security headers, error pages, host names and the health check."""

from django.db import OperationalError

from egtei_site.accounts.models import Party
from questionnaires.services import board
from tests.support.world import client_of, text_of


def test_the_content_security_policy_allows_only_this_site(site, client):
    policy = client.get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
    assert "script-src" not in policy


def test_a_failure_gets_a_proper_page(site, monkeypatch):
    monkeypatch.setattr(board, "rows", lambda round_: 1 / 0)
    client = client_of(site.secretariat, raise_request_exception=False)
    response = client.get(f"/rounds/{site.round.pk}/")
    assert (response.status_code, "Something went wrong" in text_of(response)) == (500, True)
    assert b"ZeroDivision" not in response.content


def test_another_host_name_is_refused_with_a_hint(site, client):
    response = client.get("/sign-in/", headers={"host": "other.example"})
    assert (response.status_code, "EGTEI_URL" in text_of(response)) == (400, True)


def test_health_tells_whether_the_database_answers(site, client, monkeypatch):
    def fail():
        raise OperationalError

    assert client.get("/health/").json() == {"status": "ok"}
    monkeypatch.setattr(Party.objects, "exists", fail)
    assert client.get("/health/").status_code == 503


def test_a_rounds_name_cannot_shape_a_file_name(site):
    site.round = site.open_round('../"Å"\r\nX: y', round_=site.round)
    response = client_of(site.secretariat).get(f"/rounds/{site.round.pk}/results.csv")
    assert response["Content-Disposition"].startswith('attachment; filename="egtei-a-x-y-accepted')
