"""100 experts at once, four to a Party, saving, submitting and exporting."""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from egtei_site.accounts.models import User
from egtei_site.accounts.parties import PARTIES
from questionnaires.models import Event
from tests.scripts import own_site
from tests.scripts.faults import checks
from tests.support.installation import Visitor
from tests.support.world import value_of

EXPERTS, TO_A_PARTY, ROUNDS, BACKUPS = 100, 4, 5, 3
CONTESTED = "activity_ci-02-2000"


class Expert:
    def __init__(self, site, server, party, seat):
        self.user = User.objects.create_user(f"{party}{seat}@example.org", name=f"Expert {seat}")
        self.user.parties.add(party)
        self.visitor = Visitor(server.port, own_site.session_of(self.user))
        self.edited, self.submitted = (
            site.url("overview", slug=slug, party=party) for slug in ("paints", "polystyrene")
        )
        self.own, self.seat = f"activity_ci-01-{2000 + 5 * seat}", seat
        self.seen, self.acknowledged, self.counts = {}, set(), Counter()

    def work(self, start):
        start.wait()
        for turn in range(ROUNDS):
            self.save(self.own, str(turn + 1))
            self.save(CONTESTED, f"{turn + 1}{self.seat}")
            # Colleagues race to submit one sector, and now and then the one that is being edited.
            self.submit(self.edited if turn == self.seat else self.submitted)
            if turn % 2 == 0:
                assert (
                    self.expect(200, self.visitor.get(f"{self.edited}workbook.xlsx"))[:2] == b"PK"
                )
                self.counts["exports"] += 1

    def save(self, key, text):
        edit = {"key": key, "seen": self.seen.get(key, ""), "text": text}
        reply = self.visitor.post_json(f"{self.edited}tables/activity/save/", {"edits": [edit]})
        state = json.loads(self.expect(409 if reply.status_code == 409 else 200, reply))
        if "error" in state or state["conflicts"]:
            self.counts["edits refused as stale or frozen"] += 1
        else:
            self.acknowledged.add((self.user.pk, key, text))
        if "cells" in state:
            self.seen[key] = state["cells"][key][0]

    def submit(self, base):
        page = self.visitor.get(f"{base}check/")
        if b'name="checked"' in self.expect(200, page):
            reply = self.visitor.post(f"{base}submit/", checked=value_of(page, "checked"))
            self.expect(302, reply)
            if "/versions/" in (receipt := reply.headers["Location"]):
                self.expect(
                    302, self.visitor.post(f"{base}withdraw/", number=receipt.split("/")[-2])
                )

    def expect(self, status, reply):
        assert reply.status_code == status, reply
        self.counts["requests"] += 1
        return reply.content


def run(site, server):
    parties = list(PARTIES)[: EXPERTS // TO_A_PARTY]
    for party in parties:
        for name in ("paints-defaults", "polystyrene-defaults"):
            site.fill(name, party)
    experts = [Expert(site, server, party, seat) for party in parties for seat in range(TO_A_PARTY)]
    start = Barrier(EXPERTS)
    with server.serving("serve", "--workers", "4"), ThreadPoolExecutor(EXPERTS) as pool:
        working = [pool.submit(expert.work, start) for expert in experts]
        backups = 0
        while backups < BACKUPS and not all(work.done() for work in working):
            server.run("backup", "site.zip")
            checks.backup_is_of_one_moment(server.folder / "site.zip")
            backups += 1
        for work in working:
            work.result()

    checks.everything_is_whole()
    events = Event.objects.filter(actor__in=[expert.user for expert in experts])
    written = {(event.actor_id, key, new) for event in events for key, _, new in event.changes}
    assert written == set().union(*(expert.acknowledged for expert in experts))
    counts = sum((expert.counts for expert in experts), Counter())
    counts["edits acknowledged and kept"] = len(written)
    counts["consistent backups meanwhile"] = backups
    counts["versions"] = events.filter(kind=Event.Kind.SUBMITTED).count()
    assert all(counts[name] for name in ("edits acknowledged and kept", "versions", "exports"))
    return f"{EXPERTS} experts, no server error: " + ", ".join(
        f"{n} {k}" for k, n in counts.items()
    )
