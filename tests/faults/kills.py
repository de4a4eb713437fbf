"""The server is killed while it saves, imports and submits. Each write is then whole or absent."""

import http.client
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from egtei_site.accounts.parties import PARTIES
from tests.faults import checks
from tests.support import scripts
from tests.support.installation import Visitor
from tests.support.world import value_of

KILLS = 20
# The price and the activities are stored in different rows, so half a write would show.
KEYS = ("price-wages", *(f"activity-01-{year}" for year in range(2000, 2021, 5)))


class Writer:
    """Takes numbered steps on one questionnaire until the server is gone."""

    def __init__(self, site, server, party):
        self.site, self.party, self.base = site, party, site.url("overview", party=party)
        self.visitor = Visitor(server.port, scripts.session_of(site.secretariat))
        site.fill(party=party)
        site.enter(dict.fromkeys(KEYS, "0"), party=party)
        self.acknowledged, self.is_writing = 0, False

    def work(self):
        try:
            while True:
                write = self.prepare(self.acknowledged + 1)
                self.is_writing = True
                assert write().status_code in (200, 302)
                self.acknowledged, self.is_writing = self.acknowledged + 1, False
        except ConnectionRefusedError:
            self.is_writing = False
        except (OSError, http.client.HTTPException):
            pass

    def stored(self):
        answers = self.site.answers(party=self.party)
        [step] = {answers[key] for key in KEYS}
        return int(step)

    def check(self):
        """Returns what became of the write that the kill cut off, if there was one."""
        stored, was_writing = self.stored(), self.is_writing
        assert self.acknowledged <= stored <= self.acknowledged + was_writing, self.party
        outcome = "whole" if stored > self.acknowledged else "absent"
        self.acknowledged, self.is_writing = stored, False
        return [(self.kind, outcome)] if was_writing else []


class Saver(Writer):
    kind = "saves"

    def prepare(self, step):
        edits = [{"key": key, "seen": str(step - 1), "text": str(step)} for key in KEYS]
        return lambda: self.visitor.post_json(f"{self.base}tables/activity/save/", {"edits": edits})


class Importer(Writer):
    kind = "imports"

    def prepare(self, step):
        rows = [f"{','.join((*key.split('-'), '')[:3])},{step}" for key in KEYS]
        table = "\n".join(["field,code,year,value", *rows]).encode()
        parcel = value_of(self.visitor.upload(f"{self.base}upload/", table), "parcel")
        return lambda: self.visitor.post(f"{self.base}upload/confirm/", parcel=parcel)


class Submitter(Writer):
    """Submits at the odd steps, and withdraws at the even ones."""

    kind = "submissions and withdrawals"

    def __init__(self, site, server, party):
        super().__init__(site, server, party)
        self.checked = site.dossier(party=party).draft.fingerprint

    def prepare(self, step):
        if step % 2:
            return lambda: self.visitor.post(f"{self.base}submit/", checked=self.checked)
        return lambda: self.visitor.post(f"{self.base}withdraw/", number=step // 2)

    def stored(self):
        dossier = self.site.dossier(party=self.party)
        return 2 * len(dossier.versions) - (dossier.submission.status == "submitted")


def run(site, server):
    kinds = (Saver, Importer, Submitter) * 2
    writers = [
        kind(site, server, party) for kind, party in zip(kinds, reversed(PARTIES), strict=False)
    ]
    chance, outcomes = random.Random(0), Counter()
    for _ in range(KILLS):
        with ThreadPoolExecutor(len(writers)) as pool:
            with server.serving("serve", "--workers", "3"):
                working = [pool.submit(writer.work) for writer in writers]
                time.sleep(chance.uniform(0.5, 1.5))
            for work in working:
                work.result()
        # PostgreSQL may still be committing what a dead worker had sent it.
        time.sleep(0.5)
        outcomes.update(outcome for writer in writers for outcome in writer.check())
        checks.everything_is_whole()
    assert {kind for kind, _ in outcomes} == {kind.kind for kind in kinds}, outcomes
    cut = "; ".join(
        f"{k.kind} {outcomes[k.kind, 'whole']} whole, {outcomes[k.kind, 'absent']} absent"
        for k in kinds[:3]
    )
    return f"{KILLS} kills in {sum(w.acknowledged for w in writers)} writes. Cut off: {cut}"
