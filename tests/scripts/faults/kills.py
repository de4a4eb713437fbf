"""The server, or its database, is killed amid saves, imports and submissions.

Each write is then whole or absent.
"""

import http.client
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from egtei_site.accounts.parties import PARTIES
from tests.scripts import own_site
from tests.scripts.faults import checks
from tests.support.installation import Visitor
from tests.support.world import value_of

# The price and the activities are stored in different rows, so half a write would show.
KEYS = ("price-wages", *(f"activity-01-{year}" for year in range(2000, 2021, 5)))


class NoPreviewError(Exception):
    pass


class Writer:
    """Takes numbered steps on one questionnaire until the server is gone."""

    database_may_be_down = False

    def __init__(self, site, server, party):
        self.site, self.party, self.base = site, party, site.url("overview", party=party)
        self.visitor = Visitor(server.port, own_site.session_of(site.secretariat))
        site.fill(party=party)
        site.enter(dict.fromkeys(KEYS, "0"), party=party)
        self.acknowledged, self.is_writing = 0, False

    def work(self):
        try:
            while True:
                write = self.prepare(self.acknowledged + 1)
                self.is_writing = True
                reply = write()
                if reply.status_code == 500 and self.database_may_be_down:
                    return
                assert reply.status_code in (200, 302)
                self.acknowledged, self.is_writing = self.acknowledged + 1, False
        except (ConnectionRefusedError, NoPreviewError):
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
        preview = self.visitor.upload(f"{self.base}upload/", table)
        if preview.status_code == 500 and self.database_may_be_down:
            raise NoPreviewError
        parcel = value_of(preview, "parcel")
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


KINDS = (Saver, Importer, Submitter) * 2


def run(site, server, count):
    writers, chance, outcomes = _writers(site, server, 0), random.Random(0), Counter()
    for _ in range(count):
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
    return f"{count} kills of the server {_summary(writers, outcomes)}"


def run_on_database(site, server, cluster, count):
    """One server lives through all of these, and must find its database again each time."""
    writers, chance, outcomes = _writers(site, server, len(KINDS)), random.Random(0), Counter()
    with server.serving("serve", "--workers", "3"), ThreadPoolExecutor(len(writers)) as pool:
        for _ in range(count):
            Writer.database_may_be_down = False
            working = [pool.submit(writer.work) for writer in writers]
            time.sleep(chance.uniform(0.5, 1.5))
            Writer.database_may_be_down = True
            cluster.kill()
            for work in working:
                work.result()
            cluster.start()
            connection.close()
            outcomes.update(outcome for writer in writers for outcome in writer.check())
            checks.everything_is_whole()
    return f"{count} kills of PostgreSQL {_summary(writers, outcomes)}"


def _writers(site, server, parties_in_use):
    parties = list(reversed(PARTIES))[parties_in_use:]
    return [kind(site, server, party) for kind, party in zip(KINDS, parties, strict=False)]


def _summary(writers, outcomes):
    assert {kind for kind, _ in outcomes} == {kind.kind for kind in KINDS}, outcomes
    cut = "; ".join(
        f"{k.kind} {outcomes[k.kind, 'whole']} whole, {outcomes[k.kind, 'absent']} absent"
        for k in KINDS[:3]
    )
    return f"in {sum(writer.acknowledged for writer in writers)} writes. Cut off: {cut}"
