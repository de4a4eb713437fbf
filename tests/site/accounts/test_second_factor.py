"""Signing in with a second factor, and its recovery codes."""

from importlib import import_module

import pytest
from django.apps import apps
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from egtei_site.accounts import second_factor
from egtei_site.cli import main
from egtei_site.errors import RefusedError
from egtei_site.people import management
from tests.support.second_factor import PAGE, code_of, shown_key, turn_on
from tests.support.world import PASSWORD, client_of, text_of, value_of

CODE = "/sign-in/code/"


@pytest.fixture(autouse=True)
def _quick_hash(monkeypatch):
    monkeypatch.setattr(second_factor, "_HASH_COST", 2)


def with_password(user, **more):
    client = client_of(None)
    reply = client.post("/sign-in/", {"username": user.email, "password": PASSWORD, **more})
    return client, reply.get("Location")


def is_in(client):
    return client.get("/sectors/").status_code == 200


def test_the_password_alone_no_longer_opens_the_account(site):
    elsewhere, here = client_of(site.expert), client_of(site.expert)
    key, codes = turn_on(here)
    assert (len(set(codes)), is_in(here), is_in(elsewhere)) == (10, True, False)
    client, location = with_password(site.expert, next=site.url("overview"))
    assert (location, is_in(client)) == (CODE, False)
    code = code_of(key, 1)
    assert client.post(CODE, {"code": f"{code[:3]} {code[3:]}"})["Location"] == site.url("overview")
    assert is_in(client)
    assert "has been used" in text_of(with_password(site.expert)[0].post(CODE, {"code": code}))


def test_a_recovery_code_works_once(site):
    _, codes = turn_on(client_of(site.expert))
    for works in (True, False):
        client, _ = with_password(site.expert)
        client.post(CODE, {"code": codes[0].upper()})
        assert is_in(client) == works


def test_the_database_does_not_hold_the_recovery_codes(site):
    _, codes = turn_on(client_of(site.expert))
    stored = str(list(StaticToken.objects.values()))
    assert [code for code in codes if code.replace("-", "") in stored] == []
    client, _ = with_password(site.expert)
    client.post(CODE, {"code": StaticToken.objects.first().token})
    assert not is_in(client)


def test_a_recovery_code_of_an_earlier_release_is_hashed_and_still_works(site, monkeypatch):
    turn_on(client_of(site.expert))
    monkeypatch.undo()  # the migration has the real cost
    StaticDevice.objects.get().token_set.create(token="abcd2345")
    migration = import_module("egtei_site.accounts.migrations.0008_hash_recovery_codes")
    migration.hash_codes(apps, None)
    assert not StaticToken.objects.filter(token="abcd2345").exists()
    client, _ = with_password(site.expert)
    client.post(CODE, {"code": "abcd-2345"})
    assert is_in(client)


def test_wrong_codes_must_wait_even_across_sign_ins(site):
    key, _ = turn_on(client_of(site.expert))
    with_password(site.expert)[0].post(CODE, {"code": code_of(key, 9)})
    assert TOTPDevice.objects.filter(throttling_failure_count=1).update(throttling_failure_count=9)
    client, _ = with_password(site.expert)
    assert "you must wait" in text_of(client.post(CODE, {"code": code_of(key, 1)}))
    assert not is_in(client)


@pytest.mark.parametrize("wrong", [{"code": "12345x"}, {"password": "not the password"}])
def test_turning_it_on_needs_the_password_and_a_right_code(site, wrong):
    client = client_of(site.expert)
    key = shown_key(client)
    client.post(PAGE, {"code": code_of(key), "password": PASSWORD, **wrong})
    assert not TOTPDevice.objects.exists()
    assert shown_key(client) == key


def test_a_password_link_does_not_get_round_it(site):
    turn_on(client_of(site.expert))
    client, new = (
        client_of(None),
        dict.fromkeys(("new_password1", "new_password2"), "another long phrase"),
    )
    assert client.post(management.make_link(site.expert)[1], new)["Location"] == CODE
    assert not is_in(client)


def test_a_typed_form_survives_both_steps(site):
    key, _ = turn_on(client_of(site.expert))
    parcel = value_of(client_of(None).post(site.url("comments"), {"text": "Mine"}), "resume")
    client, _ = with_password(site.expert, resume=parcel)
    assert value_of(client.post(CODE, {"code": code_of(key, 1)}), "text") == "Mine"


def test_a_site_can_require_it_of_the_secretariat(site, settings):
    settings.SECRETARIAT_NEEDS_SECOND_FACTOR = True
    client = client_of(site.secretariat)
    for address in ("/people/", site.url("workbook"), "/password/"):
        assert client.get(address)["Location"] == PAGE
    assert client.post(site.url("save", "activity"), {}, "application/json").status_code == 401
    assert is_in(client_of(site.expert))
    turn_on(client)
    assert is_in(client)
    client.post(PAGE, {"off": "", "password": PASSWORD})
    assert client.get("/people/")["Location"] == PAGE


def test_the_secretariat_removes_a_lost_one(site):
    turn_on(client_of(site.expert))
    client_of(site.secretariat).post(f"/people/{site.expert.pk}/second-factor/")
    assert is_in(with_password(site.expert)[0])
    assert not StaticDevice.objects.exists()


def test_the_command_is_the_way_back_in(committed_site, capsys, monkeypatch):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "tests.settings")
    monkeypatch.setattr("django.setup", lambda: None)
    turn_on(client_of(committed_site.secretariat))
    assert main(["create-secretariat", committed_site.secretariat.email]) == 0
    assert "second factor of secretariat@example.org is removed" in capsys.readouterr().out
    assert is_in(with_password(committed_site.secretariat)[0])


@pytest.mark.slow
def test_the_last_two_recovery_codes_are_announced(site):
    _, codes = turn_on(client_of(site.expert))
    for code in codes[:6]:
        second_factor.check(site.expert, code)
    three, two = (
        text_of(with_password(site.expert)[0].post(CODE, {"code": code}, follow=True))
        for code in codes[6:8]
    )
    assert ("Recovery codes left" in three, "Recovery codes left: 2." in two) == (False, True)


@pytest.mark.slow
def test_new_recovery_codes_need_the_password_and_end_the_old_ones(site):
    client = client_of(site.expert)
    _, old = turn_on(client)
    refused = client.post(PAGE, {"codes": "", "password": "wrong"})
    assert (list(refused.context["form"].errors), refused.context["codes_left"]) == (
        ["password"],
        10,
    )
    new = client.post(PAGE, {"codes": "", "password": PASSWORD}).context["codes"]
    for code, works in ((new[0], True), (old[0], False)):
        client, _ = with_password(site.expert)
        client.post(CODE, {"code": code})
        assert is_in(client) == works


def test_a_second_factor_is_neither_replaced_nor_removed_without_the_password(site):
    desk = client_of(site.secretariat)
    turn_on(desk)
    with pytest.raises(RefusedError, match="has a second factor already"):
        second_factor.turn_on(TOTPDevice(user=site.secretariat), "000000")
    assert desk.post(f"/people/{site.secretariat.pk}/second-factor/")["Location"] == PAGE
    assert second_factor.is_on(site.secretariat)
