"""Random moves over two rounds, by page, API and file: a reader never gets a marked figure.

Each submission has an activity of its own. The test keeps its own account of which of them were
submitted under a mark that nobody had taken off, and looks for those in what a reader can fetch.
"""

from contextlib import ExitStack
from itertools import count

import pytest
from django.db import transaction
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from questionnaires.services import workflow
from tests.support.api import PLACE, caller
from tests.support.upload_batch import filled, load
from tests.support.world import client_of, text_of, value_of

ROADS = st.sampled_from(["page", "api", "file"])


class Moves(RuleBasedStateMachine):
    def __init__(self, site):
        super().__init__()
        self.undo = ExitStack()
        self.undo.enter_context(transaction.atomic())
        self.undo.callback(transaction.set_rollback, True)
        self.site, self.rounds = site, [site.round]
        self.page, self.desk = client_of(site.expert), client_of(site.secretariat)
        self.reader = client_of(site.reader)
        self.api, self.desk_api = caller(site, site.expert), caller(site, site.secretariat)
        self.marked, self.activities = set(), count(7_654_001)
        self.secrets, self.public = set(), set()

    def teardown(self):
        self.site.round = self.rounds[0]
        self.undo.close()

    @property
    def status(self):
        return self.site.dossier().submission.status

    @property
    def number(self):
        return self.site.dossier().versions[0].number

    def mark(self):
        """It holds from this round on."""
        self.marked |= set(self.rounds[self.rounds.index(self.site.round) :])

    @rule()
    def go_to_the_other_round(self):
        if len(self.rounds) == 1:
            self.rounds.append(self.site.open_round("Second"))
            if self.marked:
                self.marked.add(self.rounds[1])
        self.site.round = self.rounds[self.site.round == self.rounds[0]]

    @rule(road=ROADS, wish=st.sampled_from(["none", "mark", "untick", "take off"]))
    def submit(self, road, wish):
        self.reopen()
        activity = str(next(self.activities))
        getattr(self, f"submit_by_{road}")(activity, wish)
        assert self.status == "submitted"
        if wish == "mark":
            self.mark()
        elif wish == "take off" and road != "file":
            self.take_off()
        (self.secrets if self.site.round in self.marked else self.public).add(activity)
        # Also where the random moves never come to accept it.
        with transaction.atomic():
            self.site.move(workflow.accept)
            self.read()
            transaction.set_rollback(True)

    def take_off(self):
        """A later round follows, unless it has been started."""
        self.marked.discard(self.site.round)
        if not self.rounds[-1].participations.filter(submissions__isnull=False):
            self.marked.discard(self.rounds[-1])

    def submit_by_page(self, activity, wish):
        self.site.fill()
        self.site.enter({"activity-01-2020": activity})
        form = self.page.get(self.site.url("check"))
        is_ticked = wish == "mark" or (wish == "none" and b'value="yes" checked' in form.content)
        posted = {"checked": value_of(form, "checked"), "confidential": ["no"]}
        posted["confidential"] += ["yes"] * is_ticked
        reply = self.page.post(self.site.url("submit"), posted)
        if reply.status_code == 200:
            assert "Take off the confidential mark?" in text_of(reply)
            answer = "take_off" if wish == "take off" else "yes"
            self.page.post(self.site.url("submit"), posted | {"confidential": answer})

    def submit_by_api(self, activity, wish):
        self.site.fill()
        answer = {"field": "activity", "code": "01", "year": 2020, "value": activity}
        self.api("PATCH", f"{PLACE}/answers", {"answers": [answer]})
        bodies = {"mark": {"confidential": True}, "take off": {"confidential": False}}
        self.api("POST", f"{PLACE}/submit", bodies.get(wish))

    def submit_by_file(self, activity, wish):
        files = {"a.csv": filled(self.site, activity_01_2020=activity)}
        load(
            self.site, files, self.site.expert, **({"confidential": "on"} if wish == "mark" else {})
        )

    @rule(key=st.sampled_from(["NE", "NO", "C"]), is_among_others=st.booleans())
    def declare(self, key, is_among_others):
        self.reopen()
        all_sectors = f"/rounds/{self.site.round.pk}/all/FR/"
        address = all_sectors if is_among_others else self.site.url("declare")
        self.page.post(address, {"key": key, "reason": "One plant", "slugs": ["paints"]})
        assert self.status == "submitted"
        if key == "C":
            self.mark()

    def reopen(self):
        if move := {"submitted": "withdraw", "accepted": "revise"}.get(self.status):
            self.page.post(self.site.url(move), {"number": self.number})

    @precondition(lambda self: self.status == "submitted")
    @rule(decision=st.sampled_from(["accept", "return"]), by_api=st.booleans())
    def decide(self, decision, by_api):
        if by_api:
            self.desk_api("POST", f"{PLACE}/{decision}", {"version": self.number, "reason": "x"})
        else:
            posted = {"decision": decision, "number": self.number, "note": "x"}
            self.desk.post(self.site.url("review"), posted)
        assert self.status == f"{decision}ed"
        self.read()

    @precondition(lambda self: self.site.dossier().submission.accepted_version)
    @rule()
    def take_back(self):
        dossier = self.site.dossier()
        number = dossier.submission.accepted_version.number
        workflow.take_back(dossier=dossier, by=self.site.secretariat, number=number, reason="x")
        self.read()

    def read(self):
        address = f"/rounds/{self.site.round.pk}/answers.csv?confidential=include&basis=latest"
        seen = self.reader.get(address).content.decode()
        assert [secret for secret in self.secrets if secret in seen] == []
        self.site.published |= {activity for activity in self.public if activity in seen}


@pytest.mark.slow
def test_a_reader_gets_no_figure_unless_its_mark_was_taken_off(site):
    site.published = set()
    assert site.reader  # made outside the examples, which are rolled back
    # Shortening a failing game would take many minutes.
    games = settings(max_examples=15, stateful_step_count=16, phases=[Phase.generate])
    run_state_machine_as_test(lambda: Moves(site), settings=games)
    assert site.published, "an open figure must be found where a secret one is looked for"
