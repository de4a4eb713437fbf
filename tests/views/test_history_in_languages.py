"""The history, letters and the API do not depend on the language of the person who acts."""

from dataclasses import replace
from decimal import Decimal

import pytest
from django.db import transaction

from egtei_site.accounts import tokens
from egtei_site.accounts.models import Letter, User
from egtei_site.language import speaking
from questionnaires.method.money import Currency
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.models import Event, MeasureRequest, Results, Version, YearAbatementOptions
from questionnaires.services import (
    closing,
    comments,
    currencies,
    demo,
    drafts,
    history,
    notes,
    recalculation,
    restoring,
    workflow,
)
from sectors import editions
from tests.support import pseudo
from tests.support.world import client_of, text_of

# Also a message of the site, so translating it by mistake would show.
REASON = "Draft"
WRITTEN = (REASON, "First round", "Second round", "Secretariat", "Expert for France")


def as_expert(site):
    return {"dossier": site.dossier(), "by": site.expert}


def make_history(site):
    """Every note that the site writes itself."""
    site.accepted(changes={"currency": "PLN", "exchange_rate": "4.25", "price-wages": "100.5"})
    site.round = site.open_round("Second round", terms=replace(DOCUMENT_TERMS, price_year=2024))
    drafts.start_from_last_accepted(**as_expert(site))
    seen, crowns = currencies.label(site.dossier()), Currency("SEK", Decimal("11.5"))
    currencies.change(**as_expert(site), currency=crowns, convert=True, seen=seen)
    site.change_round(terms=replace(DOCUMENT_TERMS, price_year=2025))
    event = history.events(site.enter({"price-wages": "450"})).first()
    restoring.restore(**as_expert(site), event=event, checked=site.dossier().draft.fingerprint)
    workflow.declare(**as_expert(site), key="NE", reason=REASON)
    site.move(workflow.return_to_party, note=REASON)
    version = site.submit()
    index = (*DOCUMENT_TERMS.price_index[:-1], (2025, Decimal("1.8")))
    site.change_round(terms=replace(site.round.terms, price_index=index))
    recalculation.recalculate(by=site.secretariat, round_=site.round, versions=[version.pk])


def stored_after(act, language):
    with transaction.atomic(), speaking(language):
        act()
        # A restoring's note holds the time of day.
        events = Event.objects.exclude(kind=Event.Kind.RESTORED)
        found = [
            list(events.values_list("kind", "changes", "note", "note_parts")),
            list(Version.objects.order_by("pk").values_list("answers")),
            list(Results.objects.order_by("version_id", "pk").values_list("figures")),
            list(YearAbatementOptions.objects.order_by("pk").values_list("prospect")),
            list(User.objects.order_by("pk").values_list("name")),
        ]
        transaction.set_rollback(True)
    return found


@pytest.mark.slow
def test_what_is_stored_is_the_same_in_any_language(site, pseudo_language):
    first = site.round

    def act():
        site.round = first
        make_history(site)

    assert stored_after(act, pseudo_language) == stored_after(act, "en")


@pytest.mark.slow
def test_the_demonstration_is_the_same_in_any_language(site, pseudo_language):
    def act():
        User.objects.all().delete()
        editions.store_bundled()
        demo.fill()

    assert stored_after(act, pseudo_language) == stored_after(act, "en")


def test_the_history_reads_in_the_viewers_language(site, pseudo_language):
    make_history(site)
    events = list(history.events(site.dossier()))
    assert [notes.shown(event) for event in events] == [event.note for event in events]
    with speaking(pseudo_language):
        entries = history.entries(site.dossier(), events)
        texts = [text for entry in entries for text in (str(entry.event), entry.note)]
        shown = {entry.event.kind: entry.note for entry in entries if entry.note}
    assert pseudo.unmarked(texts, WRITTEN) == []
    assert set(shown) == {"copied", "converted", "restored", "submitted", "returned", "recomputed"}
    assert shown["returned"] == REASON
    assert shown["submitted"].endswith(f": {REASON}")
    assert ("4,25" in shown["copied"], "0,390353" in shown["copied"]) == (True, True)


@pytest.mark.parametrize("kind", Event.Kind)
def test_every_kind_of_event_has_its_line(kind, pseudo_language):
    actor = User(name="<Ann> {number}")
    entry = history.HistoryItem(Event(kind=kind, actor=actor, version_number=2), None)
    with speaking(pseudo_language):
        assert entry.line.startswith("<strong>&lt;Ann&gt; {number}</strong>: ")
        assert pseudo.unmarked([str(entry.event)], [actor.name]) == []


def test_a_note_of_an_earlier_release_is_shown_as_it_was_stored(site, pseudo_language):
    site.fill()
    Event.objects.update(note="Now in EUR. Amounts are converted.")
    client = client_of(site.expert, headers={"accept-language": pseudo_language})
    assert "Now in EUR. Amounts are converted." in text_of(client.get(site.url("history")))


def test_only_the_sites_part_of_an_answer_to_a_request_is_translated(site, pseudo_language):
    edition = site.dossier().round_sector.sector
    own = f"The measure is in edition {edition.edition}."
    request = MeasureRequest(answer=f"{own} {REASON}", edition=edition)
    with speaking(pseudo_language):
        assert request.shown_answer == f"{pseudo.garbled(own)} {REASON}"


def test_each_recipient_gets_a_letter_in_their_own_language(site, pseudo_language):
    chose, reads = site.expert_for("FR", "chose"), site.expert_for("FR", "reads")
    User.objects.filter(pk=chose.pk).update(language=pseudo_language)
    User.objects.filter(pk=reads.pk).update(mail_language=pseudo_language)
    act = {"by": site.secretariat}
    with speaking(pseudo_language):
        workflow.declare(**as_expert(site), key="NE", reason=REASON)
        site.move(workflow.return_to_party, note=REASON)
        site.accepted()
        site.move(workflow.take_back, reason=REASON)
        for about in ("activity", "activity-01-2010"):
            comments.start_thread(dossier=site.dossier(), about=about, text=REASON, **act)
        request = comments.request_measure(**as_expert(site), description=REASON)
        comments.answer_request(request=request, answer=REASON, **act)
        closing.close(round_=site.round, **act)
        closing.reopen_one(dossier=site.dossier(), reason=REASON, **act)

    def letters(user):
        found = Letter.objects.filter(recipient=user.email)
        return [f"{letter.subject} {letter.body}".partition("\n--\n")[0] for letter in found]

    english = letters(site.expert)
    assert len(english) == len(letters(chose)) == 9
    assert not any("а" <= letter <= "я" for letter in "".join(english))
    assert letters(chose) == letters(reads)
    assert pseudo.unmarked(letters(chose), WRITTEN) == []


def test_the_api_is_english_for_a_person_who_chose_another_language(site, pseudo_language):
    site.fill("paints-own-figures")
    token = tokens.create(site.secretariat, "Test")
    client = client_of(site.secretariat, headers={"authorization": f"Bearer {token}"})
    round_ = f"/api/v1/rounds/{site.round.pk}"

    def call(method, path, body=""):
        return getattr(client, method)(f"{round_}/{path}", body, content_type="application/json")

    def replies():
        asked = (("get", "FR/paints/answers"), ("get", "FR/paints/results"), ("post", "reopen"))
        return [call(*question).json() for question in asked]

    english = replies()
    User.objects.update(language=pseudo_language)
    assert replies() == english

    answer = {"field": "price", "code": "wages", "value": "41.5"}
    call("patch", "FR/paints/answers", {"answers": [answer]})
    call("post", "close")
    call("post", "reopen")
    event, reopened = Event.objects.first(), site.round.events.first()
    assert event.note == "Through the API"
    with speaking(pseudo_language):
        assert notes.shown(event) == pseudo.garbled(event.note)
        assert reopened.shown_reason == pseudo.garbled(reopened.reason)
