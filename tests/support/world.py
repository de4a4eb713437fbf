"""A small site. Every state is reached through the real services."""

import re
from datetime import UTC, datetime, timedelta
from functools import cache, cached_property
from html import unescape
from unittest import mock

from django.test import Client
from django.utils import timezone

from egtei_site.accounts.models import Party, Role, User
from egtei_site.accounts.parties import PARTIES
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.services import dossiers, drafts, rounds, workflow
from sectors import editions, loader
from sectors.models import Sector
from tests.support import small_sector
from tests.support.answers import DOCUMENTED, case, keyed

PASSWORD = "a long enough phrase"
# Parsing the sector files would be half of what each site costs.
_load_once = cache(loader.load)
# With the same key and time, every site shares the product's one reading of an edition.
_STORED_AT = [datetime(2026, 1, day, tzinfo=UTC) for day in (1, 2)]


class Site:
    def __init__(self):
        # A test that commits empties every table after itself, the migrated Parties too.
        parties = (Party(code=code, name=name) for code, name in PARTIES.items())
        Party.objects.bulk_create(parties, ignore_conflicts=True)
        with mock.patch.object(loader, "load", _load_once):
            stored = editions.store_bundled(DOCUMENTED)
        for sector, moment in zip(stored, _STORED_AT, strict=True):
            Sector.objects.filter(pk=sector.pk).update(created_at=moment)
        self.secretariat = User.objects.create_user(
            "secretariat@example.org", PASSWORD, name="Secretariat", role=Role.SECRETARIAT
        )
        self.expert, self.other_expert = self.expert_for("FR"), self.expert_for("DE")
        self.round = self.open_round("First round", slugs=DOCUMENTED)

    @cached_property
    def reader(self):
        return User.objects.create_user("reader@example.org", name="Modeller", role=Role.READER)

    @cached_property
    def expert_for_polystyrene(self):
        user = User.objects.create_user("eps@example.org", name="Expert", sectors=["polystyrene"])
        user.parties.add("FR")
        return user

    def expert_for(self, code, name=""):
        email = f"{name or code}@example.org"
        user = User.objects.create_user(email, PASSWORD, name=f"Expert for {PARTIES[code]}")
        user.parties.add(code)
        return user

    def open_round(self, name, *, terms=DOCUMENT_TERMS, days=30, round_=None, slugs=None):
        return rounds.save(
            by=self.secretariat,
            name=name,
            terms=terms,
            slugs=slugs or editions.latest(),
            deadline=timezone.localdate() + timedelta(days=days),
            round_=round_,
        )

    def change_round(self, **changes):
        self.round = self.open_round(self.round.name, round_=self.round, **changes)

    def open_small_round(self, name, *, terms=DOCUMENT_TERMS, **changes):
        """Go on in a new round that asks only for the small sector, with these changes."""
        editions.store(small_sector.definition(edition=editions.next_number("boilers"), **changes))
        self.round = self.open_round(name, terms=terms, slugs=["boilers"])

    def submit_small(self, changes=None, party="FR"):
        self.enter(small_sector.ANSWERS | (changes or {}), "boilers", party)
        return self.submit("boilers", party)

    def dossier(self, slug="paints", party="FR"):
        sector = self.round.sectors.select_related("round", "sector").get(slug=slug)
        return dossiers.fetch(sector, Party.objects.get(code=party))

    def url(self, name, *args, slug="paints", party="FR"):
        return self.dossier(slug, party).url(name, *args)

    def author(self, party):
        return {"FR": self.expert, "DE": self.other_expert}.get(party, self.secretariat)

    def answers(self, slug="paints", party="FR"):
        return {a.key: text for a, text in self.dossier(slug, party).draft.texts.items()}

    def enter(self, answers, slug="paints", party="FR", by=None):
        """`answers` maps keys or addresses to texts."""
        dossier = self.dossier(slug, party)
        texts = keyed({getattr(key, "key", key): text for key, text in answers.items()})
        edits = [drafts.Edit(a, dossier.draft.texts.get(a, ""), text) for a, text in texts.items()]
        return drafts.save(dossier=dossier, by=by or self.author(party), edits=edits).dossier

    def fill(self, name="paints-defaults", party="FR"):
        return self.enter(case(name), name.split("-")[0], party)

    def submit(self, slug="paints", party="FR", by=None, **more):
        dossier = self.dossier(slug, party)
        by = by or self.author(party)
        return workflow.submit(dossier=dossier, by=by, checked=dossier.draft.fingerprint, **more)

    def move(self, act, slug="paints", party="FR", **more):
        dossier = self.dossier(slug, party)
        act(dossier=dossier, by=self.secretariat, number=dossier.versions[0].number, **more)

    def accepted(self, name="paints-defaults", party="FR", changes=None, **more):
        slug = name.split("-")[0]
        self.fill(name, party)
        self.enter(changes or {}, slug, party)
        version = self.submit(slug, party, **more)
        self.move(workflow.accept, slug, party)
        return version

    def bring_to(self, status):
        self.fill()
        if status != "draft":
            self.submit()
        if status == "accepted":
            self.move(workflow.accept)
        if status == "returned":
            self.move(workflow.return_to_party, note="Please check the activity.")


def client_of(user, **options):
    client = Client(**options)
    if user:
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client


def text_of(response):
    """A page's words, with plain single spaces."""
    return " ".join(unescape(re.sub("<[^>]*>", " ", response.content.decode())).split())


def value_of(response, name):
    return unescape(re.search(rf'name="{name}" value="([^"]*)"', response.content.decode())[1])
