"""A round ends; what is confidential stays so; rounds compare."""

import io
import re
from dataclasses import replace
from zipfile import ZipFile

import pandas as pd
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from egtei_site.accounts import tokens
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.services import closing, sector_editions, workflow
from questionnaires.services.consolidation import Consolidation
from sectors import loader
from tests.support import routes
from tests.support.answers import expected
from tests.support.workbooks import opened
from tests.support.world import client_of, text_of, value_of

PAINTS_2020 = expected("paints-defaults")["years"]["2020"]


def parties_counted(site):
    return list(Consolidation(site.round).parties)


def test_a_closed_round_takes_no_write(site):
    addresses, desk = routes.addresses(site), client_of(site.secretariat)
    table = SimpleUploadedFile("a.csv", b"field,code,year,value\nactivity,01,2000,5")
    parcel = value_of(desk.post(addresses["upload"], {"file": table}), "parcel")
    seen = value_of(desk.get(addresses["step"]), "seen")
    settings = desk.get(addresses["edit_round"]).context["form"].initial
    desk.post(addresses["close_round"], {"act": "close"})
    writes = {
        "step": {"seen": seen, "activity-01-2000": "5", "action": "split:equally"},
        "confirm_upload": {"parcel": parcel},
        "currency": {"seen": "EUR-1-2000", "currency": "PLN", "typed": "convert"},
        "comments": {"about": "rates", "text": "Hello"},
        "reply": {"text": "Hello"},
        "ask_for_measure": {"description": "A filter"},
        "measure_requests": {
            "request": site.dossier().submission.measure_requests.get().pk,
            "text": "No",
        },
        "restore": {"checked": site.dossier().draft.fingerprint},
        "all_sectors": {"slugs": "polystyrene", "key": "NO", "reason": "None"},
        "remind": {"parties": "FR"},
        "edit_round": settings | {"interest_rate": "9"},
        "recalculation": {},
        "undo": {},
        "start_from_earlier": {},
        "acknowledge_edition": {},
    }
    before = list(site.dossier().participation.events.values())
    for name, data in writes.items():
        with CaptureQueriesContext(connection) as queries:
            page = text_of(desk.post(addresses[name], data, follow=True))
        # Not "is closed" alone, which every table of a closed round says.
        refusal = "Nothing was declared" if name == "all_sectors" else "First round is closed"
        assert refusal in page, name
        assert not [q for q in queries if q["sql"].startswith('INSERT INTO "questionnaires')], name
    edit = {"key": "activity_ci-01-2000", "seen": "", "text": "5"}
    assert desk.post(addresses["save"], {"edits": [edit]}, "application/json").status_code == 409
    assert list(site.dossier().participation.events.values()) == before


def test_its_exports_stay_the_same_through_a_new_edition(site):
    site.accepted()
    closing.close(by=site.secretariat, round_=site.round)
    desk, address = client_of(site.secretariat), f"/rounds/{site.round.pk}/results.csv"
    before = desk.get(address).content
    copy = sector_editions.revise(by=site.secretariat, slug="paints")
    copy.toml = loader.as_toml(sector_editions.data_of(copy) | {"name": "Coatings"})
    sector_editions.publish(by=site.secretariat, copy=copy, revision=0)
    assert (desk.get(address).content, site.dossier().round_sector.sector.edition) == (before, 2)


def test_reopening_needs_a_reason_and_is_recorded(site):
    closing.close(by=site.secretariat, round_=site.round)
    desk, address = client_of(site.secretariat), f"/rounds/{site.round.pk}/closing/"
    assert "Give the reason" in text_of(desk.post(address, {"act": "reopen"}))
    desk.post(address, {"act": "reopen", "reason": "More time"})
    assert "More time" in text_of(desk.get(address))
    assert site.fill().is_started


def test_one_questionnaire_is_open_until_it_is_accepted(site):
    closing.close(by=site.secretariat, round_=site.round)
    desk = client_of(site.secretariat)
    desk.post(site.url("amend"), {"act": "reopen", "reason": " "})
    assert not site.dossier().is_open
    desk.post(site.url("amend"), {"act": "reopen", "reason": "It came by post"})
    assert (site.dossier().is_open, site.dossier("polystyrene").is_open) == (True, False)
    site.accepted()
    assert (parties_counted(site), site.dossier().is_open) == (["FR"], False)
    assert "It came by post" in text_of(client_of(site.expert).get(site.url("history")))


def test_an_acceptance_is_taken_back(site):
    first = site.accepted()
    site.move(workflow.revise)
    site.accepted(changes={"price-wages": "30"})
    client_of(site.secretariat).post(
        site.url("amend"), {"act": "take_back", "number": 2, "reason": "A slip"}
    )
    submission = site.dossier().submission
    assert (submission.status, submission.accepted_version) == ("submitted", first)
    workflow.take_back(dossier=site.dossier(), by=site.secretariat, number=1, reason="Wrong too")
    assert parties_counted(site) == []
    assert [version.outcome for version in site.dossier().versions] == ["pending", "returned"]


def test_two_rounds_compare_in_one_money(site):
    site.accepted()
    site.accepted(party="DE")
    site.round = site.open_round("Second", terms=replace(DOCUMENT_TERMS, price_year=2024))
    site.accepted()
    page = client_of(site.reader).get(f"/rounds/{site.round.pk}/compare/")
    france, germany = page.context["found"].rows
    assert france.old.annual_cost == pytest.approx(PAINTS_2020["annual_cost"] * 1.659)
    assert (france.emissions_change, france.cost_change) == (0, 0)
    assert (germany.new.emissions, germany.emissions_change) == (None, None)
    assert "All costs are in euros of 2024" in text_of(page)


def everything_in(response):
    return _unpacked(response.content)


def _unpacked(content):
    if not content.startswith(b"PK"):
        return content.decode(errors="replace")
    with ZipFile(io.BytesIO(content)) as archive:
        # The time at which a file was made is no figure.
        names = [name for name in archive.namelist() if "docProps" not in name]
        return " ".join(_unpacked(archive.read(name)) for name in names)


def test_a_file_of_a_confidential_draft_says_so(site):
    site.accepted(confidential=True)
    site.move(workflow.revise)
    response = client_of(site.expert).get(site.url("workbook"))
    assert "draft-confidential" in response["Content-Disposition"]
    rows = opened(response.content, read_only=True)["Summary"].iter_rows(values_only=True)
    assert any("Draft, confidential" in row for row in rows)


def test_nothing_that_a_reader_can_reach_depends_on_a_confidential_figure(site):
    """So it is neither shown, nor to be had by subtraction."""
    site.accepted(party="DE")
    base, other = f"/rounds/{site.round.pk}", site.open_round("Second")
    addresses = [
        address
        for name, address in routes.addresses(site).items()
        if routes.ROUTES[name].audience == routes.READERS
    ]
    addresses += [f"{base}/{page}" for page in ("report/IT/", "report/IT.docx")]
    addresses += [f"{base}/consolidation/?{query}" for query in ("party=IT", "sector=paints")]
    addresses += [f"{base}/curve/?{query}" for query in ("download", "party=IT", "cut=5")]
    addresses += [
        f"/rounds/{other.pk}/compare/",
        *(f"/api/v1{base}/{n}" for n in ("totals", "results.csv")),
    ]
    reader = client_of(
        site.reader, headers={"authorization": f"Bearer {tokens.create(site.reader, 'x')}"}
    )
    for_others = ("iamc.xlsx", "answers.csv", "report.docx", "report/IT.docx?basis=current")
    desk, seen = client_of(site.secretariat), []
    for activity in ("7654321", "1234567"):
        secret = {"activity-01-2020": activity, "remarks-activity": f"Secret {activity}"}
        site.accepted(party="IT", changes=secret, confidential=True)
        asked = (
            reader.get(a + "?&"["?" in a] + "confidential=include&basis=latest") for a in addresses
        )
        pages = [
            everything_in(page).replace(value_of(page, "csrfmiddlewaretoken"), "")
            if b"csrfmiddle" in page.content
            else everything_in(page)
            for page in asked
        ]
        pages += [everything_in(desk.get(f"{base}/{name}")) for name in for_others]
        assert not any(activity in page for page in pages)
        seen.append([re.sub(r'id="[^"]*"', "", page) for page in pages])
        assert activity in everything_in(desk.get(f"{base}/answers.csv?confidential=include"))
        site.move(workflow.revise, party="IT")
    assert [
        a for a, one, two in zip([*addresses, *for_others], *seen, strict=True) if one != two
    ] == []

    words = text_of(reader.get(f"{base}/consolidation/"))
    assert "Italy C C C C C" in words
    assert "Confidential (C), and left out of every total: 1" in words
    results = pd.read_csv(io.BytesIO(reader.get(f"{base}/results.csv").content))
    assert set(results.query("party == 'IT'")["cost_status"]) == {"C"}
    assert "do not share them: Italy" in text_of(desk.get(f"{base}/consolidation/"))


def test_the_mark_stays_for_the_next_version_until_it_is_taken_off(site):
    site.accepted(confidential=True)
    site.move(workflow.revise)
    assert site.submit().is_confidential
    site.move(workflow.withdraw)
    posted = {"checked": site.dossier().draft.fingerprint, "confidential": "take_off"}
    client_of(site.expert).post(site.url("submit"), posted)
    assert not site.dossier().versions[0].is_confidential


def test_after_a_declaration_of_c_the_draft_is_not_gathered(site):
    site.enter({"investment-01.00.01": "777777", "justification-01.00.01": "Secret bid"})
    address = f"/rounds/{site.round.pk}/verdicts/"
    assert "Secret bid" in text_of(client_of(site.secretariat).get(address))
    workflow.declare(dossier=site.dossier(), by=site.expert, key="C", reason="One plant")
    assert "Secret bid" not in text_of(client_of(site.secretariat).get(address))
