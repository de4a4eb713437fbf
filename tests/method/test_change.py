"""Why emissions change between two years, and how a figure is explained."""

from decimal import Decimal
from itertools import pairwise, permutations

import pytest

from questionnaires.answers.evaluation import evaluate
from questionnaires.method import curves
from questionnaires.method.chains import chain
from questionnaires.method.change import change
from questionnaires.method.potential import abatement_options
from questionnaires.method.workings import Subject, TermOrigin
from tests.support import small_sector
from tests.support.answers import PAINTS, QUESTIONNAIRES, case, keyed, random_answers

RANDOM = [
    evaluate(questionnaire, random_answers(questionnaire, seed))
    for questionnaire in QUESTIONNAIRES.values()
    for seed in range(6)
]


def test_the_causes_are_their_mean_effect_over_every_order():
    years = evaluate(PAINTS, case("paints-defaults")).years
    ends = []
    for result in (years[2000], years[2020]):
        parts, whole = result.installations.values(), float(result.total.activity)
        shares = [float(part.activity) / whole for part in parts]
        ends.append((whole, shares, [float(part.emissions / part.activity) for part in parts]))

    def emissions(changed):
        whole, shares, factors = (ends[cause in changed][cause] for cause in range(3))
        return whole * sum(share * factor for share, factor in zip(shares, factors, strict=True))

    wanted = [0, 0, 0]
    for order in permutations(range(3)):
        for at, cause in enumerate(order):
            wanted[cause] += (emissions(order[: at + 1]) - emissions(order[:at])) / 6
    assert list(map(float, change(years[2000], years[2020])[1:4])) == pytest.approx(wanted)


def test_the_causes_add_up_exactly():
    for assessment in RANDOM:
        for before, after in pairwise(assessment.years.values()):
            *parts, end = change(before, after)
            assert sum(parts) == end == round(after.total.emissions, 9)


def test_a_sector_that_starts_from_nothing_grows_by_activity_alone():
    years = small_sector.assess(small_sector.definition(), {"activity-01-2000": "0"}).years
    assert change(years[2000], years[2020]) == (0, 12, 0, 0, 12)


def test_an_error_gives_no_split():
    years = evaluate(PAINTS, case("paints-defaults") | keyed({"activity-01-2020": "x"})).years
    assert change(years[2000], years[2020]) is None


def test_the_measures_shares_make_up_all_that_is_reachable():
    for assessment in RANDOM:
        for year in list(assessment.years)[1:]:
            shares = curves.reachable(assessment, year).values()
            gap = assessment.years[year].total.emissions - curves.lowest_emissions(assessment, year)
            assert abs(sum(shares) - gap) < Decimal("1e-12")
            assert all(share > Decimal("-1e-12") for share in shares)


def test_the_first_steps_lead_from_no_measure_to_the_cheapest_mix():
    assessment = evaluate(PAINTS, case("paints-defaults"))
    found, total = abatement_options(assessment, 2020), assessment.years[2020].total
    avoided = sum(tonnes for _, tonnes, _ in found.first_steps)
    assert avoided == pytest.approx(float(total.unabated_emissions - found.emissions))
    saved = sum(tonnes * cost for _, tonnes, cost in found.first_steps)
    assert saved == pytest.approx(float(found.annual_cost))
    assert saved < 0


def test_the_chain_of_a_net_cost_reaches_the_investment_and_the_answers():
    links = chain(evaluate(PAINTS, case("paints-defaults")), Subject("annual_cost", "", 2020))
    annuity = next(k for k in links if k.subject == Subject("annualised_investment", "01 01 00"))
    assert annuity.in_words == "Investment × Interest rate / (1 − (1 + Interest rate)^−Lifetime)"
    assert annuity.in_numbers.split()[:3] == ["415", "000", "€"]
    worked = [link.subject for link in links]
    assert len(set(worked)) == len(worked)
    terms = [term for link in links for _, term in link.named]
    assert all(t.subject in worked for t in terms if t.origin is TermOrigin.CALCULATED and t.value)
    assert (360_000, TermOrigin.OWN) in [(term.value, term.origin) for term in terms]
