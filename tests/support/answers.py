"""Questionnaires and answers for tests that need no database."""

import json
import random
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from functools import cache
from itertools import pairwise, product
from pathlib import Path

import pytest

from questionnaires.answers.cover import Cover
from questionnaires.answers.evaluation import evaluate, normalise
from questionnaires.importing import files
from questionnaires.importing.uploads import interpret
from questionnaires.method.answers import RATES_TABLE, Address, Field
from questionnaires.method.display import plain
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.method.terms import DOCUMENT_TERMS
from sectors import bundled, loader
from tests.support import large_sector

DATA = Path(__file__).parent.parent / "data"
CASES = sorted(path.stem for path in (DATA / "cases").glob("*.csv"))
DOCUMENTED = ("paints", "polystyrene")
QUESTIONNAIRES = {
    **{
        slug: Questionnaire(loader.load(bundled.bundled_files()[slug]), DOCUMENT_TERMS)
        for slug in DOCUMENTED
    },
    "panels": Questionnaire(large_sector.definition(), large_sector.TERMS),
}
PAINTS, POLYSTYRENE, PANELS = QUESTIONNAIRES.values()
PLAN_TERMS = replace(DOCUMENT_TERMS, asks_plan=True)
WITH_PLANS = {slug: replace(QUESTIONNAIRES[slug], terms=PLAN_TERMS) for slug in DOCUMENTED}
# What the worked case of a plan adds to "paints-defaults".
PLAN = {"planned_rate-01.01.00-2015": "40", "planned_rate-01.00.01-2015": "60"}
COVER = Cover(datetime(2026, 3, 1, tzinfo=UTC), "FR", "France", "First round", "Draft")
_WORDS = ("=SUM(A1)", "<script>x</script>", "Två rader\nav text", '"quoted", 1;2', "'=1", "007")


def case_file(name):
    return DATA / "cases" / f"{name}.csv"


def expected(name):
    return json.loads((DATA / "cases" / f"{name}.expected.json").read_text())


def read(content, questionnaire=PAINTS):
    return interpret(files.read(content), questionnaire)


def filled(contents):
    return {address: text for address, text in contents.texts.items() if text}


def case(name):
    """The answers of a worked case, by address."""
    return dict(_read_case(name))


@cache
def _read_case(name):
    return filled(read(case_file(name).read_bytes(), QUESTIONNAIRES[name.split("-")[0]]))


def keyed(answers):
    return {Address.from_key(key): text for key, text in answers.items()}


def assess(changes, name="paints-defaults"):
    """A worked case with some of its answers changed."""
    return evaluate(QUESTIONNAIRES[name.split("-")[0]], case(name) | keyed(changes))


def assert_holds(found, wanted, path=""):
    """`found` has every key of `wanted`, with the same figures."""
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_holds(found[key], value, f"{path}/{key}")
    elif isinstance(wanted, list):
        for index, pair in enumerate(zip(found, wanted, strict=True)):
            assert_holds(*pair, f"{path}/{index}")
    elif isinstance(wanted, int | float):
        assert found == pytest.approx(wanted, rel=1e-9, abs=1e-6), path
    else:
        assert found == wanted, path


def random_plan(questionnaire, seed):
    """Some planned columns that add up to 100. They may pass an applicability, or emit more."""
    chance, texts = random.Random(seed), {}
    for group, year in product(questionnaire.planned_groups, questionnaire.terms.years[1:]):
        if chance.random() < 0.4:
            cuts = sorted(chance.choice((0, chance.randint(0, 400))) for _ in group.rows[1:])
            rates = [Decimal(b - a) / 4 for a, b in pairwise([0, *cuts, 400])]
            chance.shuffle(rates)
            texts |= {c: plain(n) for c, n in zip(group.column(year), rates, strict=True) if n}
    return texts


def random_answers(questionnaire, seed, table=None):
    """Answers that pass every rule and use every kind of question."""
    chance, years, texts = random.Random(seed), questionnaire.terms.years, {}
    table = table or chance.choice(list(questionnaire.rate_groups))

    def number(low, high):
        return Decimal(chance.randint(0, 1000)) / 1000 * (high - low) + low

    for address, question in questionnaire.questions.items():
        if address.field == Field.ACTIVITY:
            texts[address] = number(Decimal(1), Decimal(10) ** chance.randint(1, 7))
            texts[address] *= chance.random() > 0.1
        elif chance.random() < 0.5:
            continue
        elif address.field == Field.UNABATED_EF:
            texts[address] = number(question.minimum, question.maximum)
        elif address.field in (Field.PRICE, Field.ACTIVITY_CI, Field.UNABATED_EF_CI):
            texts[address] = number(question.default / 4, question.default * 4)
        elif address.field in (Field.REMARKS, Field.METHOD_COMMENT):
            texts[address] = chance.choice(_WORDS)
        elif address.field == Field.VERDICT:
            texts[address] = chance.choice(list(question.choices))
    for group in questionnaire.rate_groups[table]:
        for year in years:
            cuts = sorted(chance.choice((0, chance.randint(0, 100_000))) for _ in group.rows[1:])
            rates = [Decimal(b - a) / 1000 for a, b in pairwise([0, *cuts, 100_000])]
            chance.shuffle(rates)
            for row, rate in zip(group.rows, rates, strict=True):
                texts[group.rate(row, year)] = rate
                if year != years[0] and (rate > row.proposal or chance.random() < 0.6):
                    room = chance.choice((0, chance.randint(0, 60)))
                    texts[group.applicability(row, year)] = min(rate + room, Decimal(100))
    for combination in questionnaire.sector.combinations:
        if chance.random() < 0.3:
            own = {
                Field.INVESTMENT: number(0, Decimal(2_000_000)),
                Field.FIXED_COST: number(0, Decimal(90_000)),
                Field.VARIABLE_COST: number(Decimal(-20_000), Decimal(40_000)),
            }
            texts |= {
                Address(f, combination.code): v for f, v in own.items() if chance.random() < 0.8
            }
            texts[Address(Field.LIFETIME, combination.code)] = Decimal(chance.randint(1, 40))
            texts[Address(Field.JUSTIFICATION, combination.code)] = chance.choice(_WORDS)
    if table is Table.AGGREGATED_RATES and chance.random() < 0.5:
        texts[RATES_TABLE] = "aggregated"
    return {
        address: normalise(questionnaire.questions[address], v if isinstance(v, str) else plain(v))
        for address, v in texts.items()
    }
