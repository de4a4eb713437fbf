"""A confidential figure is published only after someone has explicitly taken off its mark."""

from importlib import import_module

import pytest
from django.apps import apps

from questionnaires.models import Event, Submission
from questionnaires.services import confidentiality, workflow
from tests.support.api import PLACE, caller
from tests.support.upload_batch import filled, load
from tests.support.world import client_of, text_of, value_of

TICKED = 'name="confidential" value="yes" checked'


def declare(site, key):
    workflow.declare(dossier=site.dossier(), by=site.expert, key=key, reason="One plant")


def is_ticked(site):
    return TICKED in client_of(site.expert).get(site.url("check")).content.decode()


def post(site, confidential, checked=None):
    posted = {"checked": checked or site.dossier().draft.fingerprint, "confidential": confidential}
    return client_of(site.expert).post(site.url("submit"), posted, follow=True)


def history(site):
    return text_of(client_of(site.expert).get(site.url("history")))


@pytest.mark.parametrize("way_back", ["withdraw", "return"])
def test_a_declaration_in_between_does_not_drop_the_mark(site, way_back):
    def go_back():
        if way_back == "withdraw":
            site.move(workflow.withdraw)
        else:
            site.move(workflow.return_to_party, note="Look again")

    site.fill()
    site.submit(confidential=True)
    go_back()
    declare(site, "NE")
    go_back()
    assert is_ticked(site)
    assert site.submit().is_confidential


@pytest.mark.parametrize("is_accepted", [True, False])
def test_a_declaration_of_c_holds_in_later_rounds(site, is_accepted):
    declare(site, "C")
    if is_accepted:
        site.move(workflow.accept)
    site.open_round("Without paints", slugs=["polystyrene"])
    site.round = site.open_round("Third")
    site.fill()
    assert is_ticked(site)
    assert site.submit().is_confidential


def test_the_mark_is_of_one_party_and_sector(site):
    site.accepted(confidential=True)
    assert not site.accepted("polystyrene-defaults").is_confidential
    assert not site.accepted(party="DE").is_confidential


def test_taking_it_off_is_confirmed_and_recorded(site):
    site.accepted(confidential=True)
    site.move(workflow.revise)
    asked = post(site, "no")
    assert "Take off the confidential mark?" in text_of(asked)
    assert len(site.dossier().versions) == 1
    post(site, "take_off", value_of(asked, "checked"))
    assert [version.is_confidential for version in site.dossier().versions] == [False, True]
    assert "Expert for France : confidential mark taken off" in history(site)
    assert "Expert for France : marked confidential" in history(site)
    site.round = site.open_round("Second")
    assert not site.accepted().is_confidential


def test_without_a_mark_nothing_is_asked_or_recorded(site):
    site.fill()
    assert "Version 1 is submitted" in text_of(post(site, "no"))
    assert "confidential" not in history(site)


def test_taking_it_off_in_one_round_leaves_the_others(site):
    first = site.round
    site.accepted(confidential=True)
    site.round = second = site.open_round("Second")
    site.accepted()
    site.round = site.open_round("Third")
    site.accepted(confidential=False)
    site.round = first
    site.move(workflow.revise)
    assert is_ticked(site)
    site.submit(confidential=False)
    site.round = second
    site.move(workflow.revise)
    assert site.submit().is_confidential


def test_a_refused_submission_keeps_the_tick_and_takes_no_mark_off(site):
    site.fill()
    for posted in ("yes", "take_off"):
        page = post(site, posted, checked="an older draft")
        assert "Check them again" in text_of(page)
        assert TICKED in page.content.decode()


def test_a_refused_submission_by_a_program_keeps_the_mark_too(site):
    reply = caller(site, site.expert)("POST", f"{PLACE}/submit", {"confidential": True})
    assert reply.status_code == 422
    assert site.accepted().is_confidential


def test_taking_it_off_leaves_it_on_a_draft_of_a_later_round(site):
    first = site.round
    site.accepted(confidential=True)
    site.round = second = site.open_round("Second")
    site.fill()
    site.round = first
    site.move(workflow.revise)
    site.submit(confidential=False)
    site.round = second
    assert site.submit().is_confidential


def test_a_mark_covers_the_version_under_review_in_another_round(site):
    site.bring_to("submitted")
    waiting = site.dossier().versions[0]
    site.round = site.open_round("Second")
    site.accepted(confidential=True)
    waiting.refresh_from_db()
    assert waiting.is_confidential


@pytest.mark.parametrize("road", ["page", "file", "api", "declaration"])
def test_a_mark_that_comes_just_too_late_covers_the_version_under_review(site, road):
    site.bring_to("submitted")
    if road == "page":
        assert "The confidential mark is on." in text_of(post(site, "yes"))
    elif road == "api":
        caller(site, site.expert)("POST", f"{PLACE}/submit", {"confidential": True})
    elif road == "declaration":
        client_of(site.expert).post(site.url("declare"), {"key": "C", "reason": "One plant"})
    else:
        load(site, {"a.csv": filled(site)}, confidential="on")
    assert [version.is_confidential for version in site.dossier().versions] == [True]


def test_a_mark_cannot_recall_what_is_published_and_says_so(site):
    site.bring_to("accepted")
    load(site, {"a.csv": filled(site)}, confidential="on")
    warning = "Version 1 was accepted without the confidential mark"
    assert warning in text_of(client_of(site.expert).get(site.url("overview")))
    assert warning in text_of(post(site, "yes"))
    site.move(workflow.take_back, reason="It was meant to be confidential")
    site.move(workflow.accept)
    assert site.dossier().submission.accepted_version.is_confidential
    assert warning not in text_of(client_of(site.expert).get(site.url("overview")))


def test_a_program_sees_the_mark_and_takes_it_off_only_by_saying_so(site):
    call = caller(site, site.expert)
    site.fill()
    for body, is_marked in (({"confidential": True}, True), (None, True), ({}, True)):
        call("POST", f"{PLACE}/submit", body)
        assert call("GET", f"{PLACE}/answers").json()["confidential"] is is_marked
        site.move(workflow.withdraw)
    call("POST", f"{PLACE}/submit", {"confidential": False})
    assert call("GET", f"{PLACE}/answers").json()["confidential"] is False
    assert Event.objects.filter(kind=Event.Kind.UNMARKED).count() == 1


@pytest.mark.parametrize(
    ("query", "body"),
    [
        ("?confidential=true", None),
        ("", "confidential=true"),
        ("", '{"confidental": true}'),
        ("", '{"confidential": true, "confidential": false}'),
    ],
)
def test_a_mark_that_is_sent_wrongly_submits_nothing(site, query, body):
    site.fill()
    assert caller(site, site.expert)("POST", f"{PLACE}/submit{query}", body).status_code == 422
    assert site.dossier().versions == []


@pytest.mark.parametrize(
    ("versions", "is_marked"),
    [
        ("open", False),
        ("secret", True),
        ("secret open", False),
        ("secret NE", True),
        ("secret NE open", True),
        ("C", True),
        ("C open", False),
        ("C | open", True),
        ("secret | NE", True),
        ("secret | open", False),
    ],
)
def test_an_upgrade_finds_each_mark_that_nobody_took_off(site, versions, is_marked):
    """Earlier releases kept the mark on versions alone. "|" opens the next round."""
    for kind in versions.split():
        if site.dossier().versions:
            site.move(workflow.accept)
            site.move(workflow.revise)
        if kind == "|":
            site.round = site.open_round("Second")
            continue
        if kind.isupper():
            declare(site, kind)
        else:
            site.fill()
            site.submit(confidential=kind == "secret")
    Submission.objects.update(is_confidential=False)
    import_module("questionnaires.migrations.0009_find_confidential_marks").find_marks(apps, None)
    assert confidentiality.is_marked(site.dossier()) == is_marked
    waiting = site.dossier().versions[0]
    assert waiting.is_confidential == (is_marked and not waiting.notation_key)
