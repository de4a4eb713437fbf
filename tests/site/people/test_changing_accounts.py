"""The secretariat changes a person's role and Parties, and their access follows at once."""

from egtei_site.accounts.models import Party, Role
from egtei_site.people import management
from tests.support.world import client_of


def change(site, role, party):
    parties = Party.objects.filter(code=party)
    management.change(by=site.secretariat, user=site.expert, name="X", role=role, parties=parties)


def statuses(site, client):
    return [client.get(site.url("overview", party=party)).status_code for party in ("FR", "IT")]


def test_an_expert_who_moves_to_another_party_loses_the_first(site):
    signed_in = client_of(site.expert)
    assert statuses(site, signed_in) == [200, 404]
    change(site, Role.EXPERT, "IT")
    assert statuses(site, signed_in) == [404, 200]


def test_an_expert_who_becomes_a_reader_keeps_no_party(site):
    signed_in = client_of(site.expert)
    change(site, Role.READER, "FR")
    assert not site.expert.parties.exists()
    assert statuses(site, signed_in) == [404, 404]
