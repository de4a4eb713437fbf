"""Fills an empty database with two invented rounds, through the real services."""

import random
import tomllib
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

from egtei_site.accounts.models import Party, Role, User
from egtei_site.language import ENGLISH, speaking
from questionnaires.method import curves
from questionnaires.method.answers import Address, Field
from questionnaires.method.display import plain
from questionnaires.method.fallbacks import apportion
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table, Verdict
from questionnaires.method.terms import COMING_TERMS, DOCUMENT_TERMS
from questionnaires.models import Demonstration, Round
from questionnaires.services import comments, dossiers, drafts, planning, rounds, workflow
from questionnaires.services.dossiers import Dossier

EXPERT = "expert@example.org"
SECRETARIAT = "secretariat@example.org"
PASSWORD = "egtei-demo"
_SCRIPT = Path(__file__).parent.parent / "data" / "demo.toml"


@transaction.atomic
@speaking(ENGLISH)  # Names seed the invented figures.
def fill() -> None:
    """Does nothing the second time, so what people entered stays."""
    if Demonstration.objects.exists():
        return
    Demonstration.objects.create()
    script = tomllib.loads(_SCRIPT.read_text(encoding="utf-8"))
    password = make_password(PASSWORD)
    secretariat = User.objects.create(
        email=SECRETARIAT, name="Secretariat", role=Role.SECRETARIAT, password=password
    )
    expert = User.objects.create(email=EXPERT, name="National expert", password=password)
    expert.parties.set(script["expert_for"])
    experts = dict.fromkeys(script["expert_for"], expert)
    with_plans = replace(COMING_TERMS, asks_plan=True)
    for part, terms in ((script, DOCUMENT_TERMS), (script["second"], with_plans)):
        round_ = rounds.save(
            by=secretariat,
            name=part["round"],
            terms=terms,
            slugs=part["sectors"],
            deadline=timezone.localdate() + timedelta(weeks=part["weeks"]),
        )
        for entry in part["parties"]:
            party = Party.objects.get(code=entry["code"])
            if party.code not in experts:
                experts[party.code] = User.objects.create_user(
                    f"expert-{party.code.lower()}@example.org", name=f"Expert for {party}"
                )
                experts[party.code].parties.add(party)
            for slug, story in entry["sectors"].items():
                _play(_dossier(round_, party, slug), experts[party.code], secretariat, entry, story)


def invent(
    questionnaire: Questionnaire, seed: str, size: float, pace: float, growth: float
) -> dict[Address, str]:
    """Answers that pass every rule, for any sector.

    `size` is the first year's activity, `growth` its yearly change, and `pace` the share of
    the activity that is abated by the last year.
    """
    chance = random.Random(seed)
    years = questionnaire.terms.years
    texts = {}
    groups = questionnaire.rate_groups[Table.RATES]
    for group, weight in zip(groups, (chance.uniform(0.7, 1.3) for _ in groups), strict=True):
        unabated = questionnaire.sector.unabated(group.code).code
        abated = [row for row in group.rows if row.code != unabated]
        preferences = [Decimal(chance.randint(2, 10)) * row.proposal for row in abated]
        for index, year in enumerate(years):
            activity = size * weight / len(groups) * (1 + growth) ** (year - years[0])
            texts[Address(Field.ACTIVITY, group.code, year)] = plain(Decimal(f"{activity:.3g}"))
            share = Decimal(round(100 * pace * (index + 1) / len(years)))
            parts = apportion(share, preferences) if any(preferences) else preferences
            rates = {
                row.code: min(Decimal(int(part)), row.proposal)
                for row, part in zip(abated, parts, strict=True)
            }
            rates[unabated] = 100 - sum(rates.values(), Decimal(0))
            texts |= {
                Address(Field.APPLICATION_RATE, code, year): plain(r) for code, r in rates.items()
            }
    return texts


def _applicabilities(
    questionnaire: Questionnaire, texts: dict[Address, str], headroom: int
) -> dict[Address, str]:
    """For each measure, so many points above its rate."""
    return {
        group.applicability(row, year): plain(
            min(Decimal(texts[group.rate(row, year)]) + headroom, row.proposal)
        )
        for group in questionnaire.rate_groups[Table.RATES]
        for row in group.rows
        if not questionnaire.sector.combination(row.code).is_unabated
        for year in questionnaire.terms.years[1:]
    }


def _dossier(round_: Round, party: Party, slug: str) -> Dossier:
    return dossiers.fetch(round_.sectors.get(slug=slug), party)


def _enter(dossier: Dossier, by: User, texts: dict[Address, str]) -> Dossier:
    edits = [drafts.Edit(a, dossier.draft.texts.get(a, ""), text) for a, text in texts.items()]
    return drafts.save(dossier=dossier, by=by, edits=edits).dossier


def _keyed(answers: dict[str, str]) -> dict[Address, str]:
    return {Address.from_key(key): text for key, text in answers.items()}


def _play(
    dossier: Dossier, expert: User, secretariat: User, party: dict[str, Any], story: dict[str, Any]
) -> None:
    """Act out one questionnaire's story from the script."""
    if "size" in story:
        _enter(dossier, expert, _first_answers(dossier, party, story))
    for step in story.get("steps", []):
        dossier = _dossier(dossier.round, dossier.party, dossier.round_sector.slug)
        _take_step(dossier, expert, secretariat, step if isinstance(step, dict) else {"do": step})


def _first_answers(
    dossier: Dossier, party: dict[str, Any], story: dict[str, Any]
) -> dict[Address, str]:
    questionnaire = dossier.draft.questionnaire
    texts = invent(questionnaire, str(dossier), story["size"], party["pace"], party["growth"])
    if "headroom" in story:
        texts |= _applicabilities(questionnaire, texts, story["headroom"])
    texts |= {Address(Field.PRICE, code): price for code, price in party.get("prices", {}).items()}
    texts |= _keyed(party.get("money", {}))
    texts |= {a: Verdict.VALIDATED for a in questionnaire.questions if a.field == Field.VERDICT}
    return texts | _keyed(story.get("answers", {}))


def _plan(dossier: Dossier, by: User, year: int, highest_cost: Decimal) -> None:
    curve = curves.further_curve(dossier.draft.assessment, year)
    assert curve is not None, "the script plans only in sectors with costs"
    ceiling = curve.emissions_at(highest_cost)
    checked = dossier.draft.fingerprint
    planning.take(dossier=dossier, by=by, year=year, ceiling=ceiling, checked=checked)


def _take_step(dossier: Dossier, expert: User, secretariat: User, step: dict[str, Any]) -> None:
    latest = dossier.submission.latest_version
    number = latest.number if latest else 0
    by = secretariat if step.get("by") == "secretariat" else expert
    match step["do"]:
        case "enter":
            _enter(dossier, by, _keyed(step["answers"]))
        case "plan":
            _plan(dossier, by, step["year"], Decimal(step["highest_cost"]))
        case "submit":
            workflow.submit(dossier=dossier, by=by, checked=dossier.draft.fingerprint)
        case "declare":
            workflow.declare(dossier=dossier, by=by, key=step["key"], reason=step["text"])
        case "accept":
            workflow.accept(dossier=dossier, by=secretariat, number=number)
        case "return":
            workflow.return_to_party(
                dossier=dossier, by=secretariat, number=number, note=step["text"]
            )
        case "revise":
            workflow.revise(dossier=dossier, by=by, number=number)
        case "comment":
            thread = comments.start_thread(
                dossier=dossier, by=by, about=step["about"], text=step["text"]
            )
            if step.get("resolve"):
                comments.reply(dossier=dossier, by=by, thread=thread, text="", resolve=True)
        case "ask":
            comments.request_measure(dossier=dossier, by=by, description=step["text"])
        case other:
            raise ValueError(f"The demonstration has no step “{other}”.")
