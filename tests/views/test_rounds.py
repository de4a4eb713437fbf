"""Opening and changing a round, its board, and its cost curve."""

import re
from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from egtei_site.accounts.models import Letter
from questionnaires.method.terms import Terms
from questionnaires.models import Event, MeasureRequest, Round
from questionnaires.services import comments, workflow
from sectors import editions
from tests.support.workbooks import opened
from tests.support.world import client_of, text_of

ROUND = {
    "name": "Second round",
    "years": "2020, 2030, 2040, 2050",
    "default_cis": "10 12,5 50 100",
    "interest_rate": "3,5",
    "slugs": ["paints"],
    "deadline": "2099-01-31",
}


def test_a_round_opens_with_its_own_terms(site):
    client_of(site.secretariat).post("/rounds/new/", ROUND)
    site.round = Round.objects.first()
    assert site.round.comments_deadline == timezone.localdate() + timedelta(days=14)
    terms = site.dossier().draft.questionnaire.terms
    assert (terms.years, terms.default_ci(2030), terms.interest_rate) == (
        (2020, 2030, 2040, 2050),
        12.5,
        3.5,
    )


def test_a_new_round_proposes_coming_years_and_can_extend_the_index(site):
    client = client_of(site.secretariat)
    form, documents = (
        client.get(f"/rounds/new/{q}").context["form"] for q in ("", "?preset=documents")
    )
    assert [
        (f.columns[0][0], f.columns[-1][0], f.initial["price_year"]) for f in (form, documents)
    ] == [
        ("2020", "2050", 2025),
        ("2000", "2020", 2000),
    ]
    table = {"year": ["2025", "", "2035"], "ci": ["10", "", "12,5"], "price_year": "2026"}
    index = {"price_index": form.initial["price_index"] + "\n2026 1,730"}
    client.post("/rounds/new/", ROUND | table | index)
    terms = Round.objects.first().terms
    assert (terms.years, terms.default_cis) == ((2025, 2035), (10, 12.5))
    assert terms.factor_from(2000) == Decimal("1.73")


def test_home_and_board_stay_short_with_every_sector(site):
    editions.store_bundled()
    site.change_round()
    site.enter({"activity-01-2000": "5"}, "tyres")
    home = client_of(site.expert).get("/").content.decode()
    assert re.findall(r'class="task" href="[^"]*/([a-z]+)/"', home) == [
        "tyres",
        "paints",
        "polystyrene",
    ]
    assert home.count(f'href="/rounds/{site.round.pk}/FR/dry-cleaning/"') == 1
    board = text_of(client_of(site.secretariat).get(f"/rounds/{site.round.pk}/"))
    assert "Draft: 1 (France) Tyre production Not started: 17 (France)" in board


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"years": "2020-2050"}, "List each year"),
        ({"years": "2030 2020 2040 2050"}, "earliest first"),
        ({"default_cis": "10 20"}, "Years: 4. CIs: 2."),
        ({"interest_rate": "0.04"}, "looks like a fraction"),
        ({"interest_rate": "3.12345"}, "at most four decimals"),
        ({"price_year": ""}, "Enter the price year of the round"),
        ({"deadline": "2001-01-01"}, "This day has passed"),
        ({"name": "First round"}, "already"),
        ({"year": ["2020", "", "2040"], "ci": ["10", "20", ""]}, "“20” is not complete"),
        ({"price_year": "2031"}, "The price index ends in 2025"),
        ({"price_year": "2001", "price_index": "2000 1\n2001 102.3"}, "too much from 2000 to 2001"),
        ({"price_year": "2025", "price_index": "2025 1"}, "must have 2025 and 2000"),
        ({"price_index": "2000 one"}, "is not a new year and its index"),
    ],
)
def test_a_wrong_round_is_refused(site, change, message):
    assert message in text_of(client_of(site.secretariat).post("/rounds/new/", ROUND | change))
    assert Round.objects.count() == 1


def test_a_sector_with_answers_cannot_leave_the_round(site):
    site.fill("polystyrene-defaults")
    page = client_of(site.secretariat).post(f"/rounds/{site.round.pk}/settings/", ROUND)
    assert "cannot leave the round" in text_of(page)
    assert Round.objects.get().name == "First round"


@pytest.mark.parametrize(
    ("query", "parties"),
    [
        ("show=waiting", ["France", "Italy"]),
        ("show=accepted", ["Germany"]),
        ("show=started&sector=polystyrene", ["Italy"]),
        ("show=late&sector=paints&party=ger", []),
        ("show=late&sector=paints&party=fra", ["France"]),
    ],
)
def test_the_board_filters(site, query, parties):
    site.accepted(party="DE")
    site.change_round(days=-1)
    site.bring_to("submitted")
    dossier = site.fill("polystyrene-defaults", "IT")
    comments.start_thread(dossier=dossier, by=site.expert_for("IT"), about="rates", text="?")
    page = client_of(site.secretariat).get(f"/rounds/{site.round.pk}/?{query}")
    assert [row.party.name for row, _ in page.context["rows"]] == parties


def test_a_request_for_a_measure_is_asked_and_answered(site):
    expert = client_of(site.expert)
    expert.post(site.url("ask_for_measure"), {"description": "A biofilter"})
    answer = {"request": MeasureRequest.objects.get().pk, "text": "Report it as recovery."}
    client_of(site.secretariat).post(f"/rounds/{site.round.pk}/requests/", answer)
    assert "Report it as recovery." in text_of(expert.get(site.url("ask_for_measure")))


def test_a_ceiling_or_a_cut_gives_the_cheapest_mix_or_the_reason(site):
    site.enter({f"activity-01-{year}": "1000" for year in range(2000, 2021, 5)}, "polystyrene")
    site.enter({"application_rate-01.00.00-2000": "100"}, "polystyrene")
    client, address = client_of(site.expert), site.url("curve", slug="polystyrene")
    # Recycling is free, and takes 60 t/y down to 51.
    page = text_of(client.get(f"{address}?cut=15"))
    assert "Lowering the emissions from 60 t to 51 t a year costs nothing more." in page
    assert "01 02 00 · 4 % pentane beads: its cost is not available" in page
    assert "meets a ceiling of 30 t a year" in text_of(client.get(f"{address}?ceiling=30"))
    assert "only one of these three" in text_of(client.get(f"{address}?ceiling=30&cut=5"))
    book = opened(client.get(f"{address}?ceiling=33,5&download").content)
    mix = [row[2:6:3] for row in book["Cheapest mix"].iter_rows(min_row=6, values_only=True)]
    assert mix == [("01 00 00", 0), ("01 01 01", 100)]


def test_a_year_added_after_a_version_was_frozen_is_named_as_the_reason(site):
    site.accepted()
    site.change_round(terms=Terms((2000, 2030), (Decimal(10),) * 2, Decimal(4)))
    page = text_of(client_of(site.secretariat).get(f"/rounds/{site.round.pk}/curve/?year=2030"))
    assert "submitted when the round did not ask for 2030" in page


def remind(site):
    address = f"/rounds/{site.round.pk}/reminders/"
    return text_of(client_of(site.secretariat).post(address, {"parties": "FR"}, follow=True))


def declare_polystyrene(site):
    dossier = site.dossier("polystyrene")
    workflow.declare(dossier=dossier, by=site.expert_for_polystyrene, key="NO", reason="No plants")
    Letter.objects.all().delete()


def test_a_reminder_spares_an_expert_whose_sectors_are_done(site):
    declare_polystyrene(site)
    assert "Reminders have been prepared for: France." in remind(site)
    assert "No reminder was due" in remind(site)
    assert Letter.objects.count() == 1


def test_a_party_is_not_recorded_as_reminded_if_nobody_was_written_to(site):
    declare_polystyrene(site)
    site.expert.parties.clear()
    assert "Reminders are written" not in remind(site)
    assert not Letter.objects.exists()
    assert not Event.objects.filter(kind=Event.Kind.REMINDED).exists()


def test_a_reply_or_decision_that_is_too_long_is_refused(site):
    workflow.declare(dossier=site.dossier(), by=site.expert, key="NO", reason="No plants")
    place = {"dossier": site.dossier(), "by": site.expert}
    thread = comments.start_thread(**place, about="activity", text="Why?")
    request = comments.request_measure(**place, description="A biofilter")
    desk, text = client_of(site.secretariat), "x" * 5001
    for address, posted in (
        (site.url("reply", thread.pk), {"text": text}),
        (f"/rounds/{site.round.pk}/requests/", {"request": request.pk, "text": text}),
        (site.url("review"), {"decision": "return", "number": 1, "note": text}),
    ):
        page = text_of(desk.post(address, posted))
        assert "at most 5000 characters" in page
        assert text in page
    assert (thread.comments.count(), MeasureRequest.objects.get().answer) == (1, "")
    assert site.dossier().submission.status == "submitted"


def test_a_rounds_pages_narrow_to_a_sector_that_it_has(site):
    site.open_small_round("Small")
    desk, base = client_of(site.secretariat), f"/rounds/{site.round.pk}"
    site.submit_small()
    book = opened(desk.get(f"{base}/curve/?sector=boilers&basis=latest&download").content)
    assert "All Parties, Boilers" in str(list(book.worksheets[0].values))
    assert desk.get(f"{base}/consolidation/?sector=paints").status_code == 404


@pytest.mark.slow
def test_a_sector_without_costs_shows_none_and_asks_no_verdict(site):
    editions.store_bundled(["car-coating"])
    site.round = site.open_round("Cars", slugs=["car-coating", "paints"])
    desk = client_of(site.secretariat)
    listed = desk.get(f"/rounds/{site.round.pk}/verdicts/").context["sectors"]
    assert [sector.slug for sector, _opinions, _tallies in listed] == ["paints"]
    assert "None given" in text_of(desk.get(site.url("overview", slug="car-coating")))
    page = desk.get(site.url("results", slug="car-coating"))
    assert "Emission factor" in text_of(page)
    assert "Net cost" not in text_of(page)
