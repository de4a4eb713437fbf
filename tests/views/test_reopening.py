"""One questionnaire of a closed round is opened, and closed again."""

from questionnaires.services import closing
from tests.support.world import client_of, text_of


def amend(site, act):
    posted = {"act": act, "reason": "A late correction"}
    return text_of(client_of(site.secretariat).post(site.url("amend"), posted, follow=True))


def test_a_reopened_questionnaire_is_closed_again(site):
    site.fill()
    closing.close(by=site.secretariat, round_=site.round)
    amend(site, "reopen")
    assert site.dossier().is_open
    assert not site.dossier(party="DE").is_open
    assert "The questionnaire is closed again" in amend(site, "close")
    assert not site.dossier().is_open


def test_in_an_open_round_none_is_opened_or_closed_by_itself(site):
    site.fill()
    assert "This questionnaire is open" in amend(site, "reopen")
    assert "Only a reopened questionnaire can be closed" in amend(site, "close")
    assert site.dossier().is_open
