"""What a reviewer should look at first, each with its reason."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

import pandas as pd

from questionnaires.method.answers import COST_ANSWERS, Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import exact, rounded, significant
from questionnaires.method.maybe import ratio
from questionnaires.method.money import EURO
from questionnaires.method.questions import VERDICT_SUBJECTS, Question, Questionnaire, Verdict
from questionnaires.method.rate_rules import is_set_aside
from questionnaires.method.rebasing import rebased
from questionnaires.models import Submission
from questionnaires.services.dossiers import Dossier, Snapshot

FEWEST_PEERS = 4
# Tukey's fences, and a least distance so that a near-unanimous default flags nothing trivial.
FENCE, LEAST_DISTANCE = 1.5, 0.25


@dataclass(frozen=True)
class Finding:
    title: str
    reason: str
    address: Address | None = None
    quotation: str = ""


@dataclass(frozen=True)
class Review:
    outliers: list[Finding]
    own_costs: list[Finding]
    warnings: list[Finding]
    departures: list[Finding]
    peers: int

    @property
    def sections(self) -> list[tuple[str, list[Finding]]]:
        named = (
            ("Outliers against other Parties", self.outliers),
            ("Own costs and comments on the method", self.own_costs),
            ("Warnings", self.warnings),
            ("Departures from the defaults", self.departures),
        )
        return [(title, findings) for title, findings in named if findings]


def review(dossier: Dossier, snapshot: Snapshot) -> Review:
    assessment, terms = snapshot.assessment, dossier.round.terms
    peers = [rebased(peer, terms) for peer in _peers(dossier)]
    warnings = [Finding("", p.message, p.cells[0]) for p in assessment.warnings]
    found = outliers(rebased(assessment, terms), peers)
    if assessment.questionnaire.money != (money := EURO.of_year(terms.price_year)):
        found = [
            replace(f, title=f"{f.title}, converted to {money}")
            if f.address and f.address.field == Field.PRICE
            else f
            for f in found
        ]
    return Review(
        found,
        [*own_costs(assessment), *_comments(assessment)],
        warnings,
        list(_departures(assessment)),
        len(peers),
    )


def _peers(dossier: Dossier) -> list[Assessment]:
    others = Submission.objects.filter(round_sector=dossier.round_sector)
    others = others.exclude(participation__party=dossier.party)
    paths = product(("latest_version", "accepted_version"), ("sector", "results"))
    related = others.select_related(*map("__".join, paths))
    versions = (submission.standing_version for submission in related)
    return [Snapshot.of(v).assessment for v in versions if v and not v.notation_key]


@dataclass(frozen=True)
class _Indicator:
    kind: str
    title: str
    unit: str
    address: Address


def _indicators(assessment: Assessment) -> dict[_Indicator, float]:
    questionnaire = assessment.questionnaire
    sector, years = questionnaire.sector, questionnaire.terms.years
    ric = sector.installations[0].code
    values: dict[_Indicator, Decimal | None] = {}
    for price in sector.all_prices:
        address = Address(Field.PRICE, price.code)
        if price.code in sector.prices_in_use:
            indicator = _Indicator(price.code, f"{price.name}, price", price.default.unit, address)
            [values[indicator]] = assessment.inputs.values_in_euros([address])
    for year, result in assessment.years.items():
        rate = Address(Field.APPLICATION_RATE, sector.unabated(ric).code, year)
        indicator = _Indicator("factor", f"Implied emission factor in {year}", sector.ef_unit, rate)
        emitted = result.total.emissions
        in_unit = emitted and emitted * 1000 / sector.kg_in(sector.ef_unit)
        values[indicator] = ratio(in_unit, result.total.activity)
    first, last = (assessment.years[year].total.activity for year in (years[0], years[-1]))
    title, unit = f"Trend of activity: {years[-1]}", f"times that of {years[0]}"
    values[_Indicator("trend", title, unit, Address(Field.ACTIVITY, ric, years[-1]))] = ratio(
        last, first
    )
    return {indicator: float(value) for indicator, value in values.items() if value is not None}


def _is_comparable(one: Questionnaire, other: Questionnaire) -> bool:
    units = [(q.sector.activity_unit, q.sector.kg_in(q.sector.ef_unit)) for q in (one, other)]
    return one.footing == other.footing and units[0] == units[1]


def outliers(assessment: Assessment, peers: list[Assessment]) -> list[Finding]:
    """Of each kind of indicator, the one that lies farthest outside the other Parties' range."""
    alike = (peer for peer in peers if _is_comparable(peer.questionnaire, assessment.questionnaire))
    table = pd.DataFrame([{i.title: v for i, v in _indicators(peer).items()} for peer in alike])
    worst: dict[str, tuple[float, Finding]] = {}
    for indicator, value in _indicators(assessment).items():
        if indicator.title not in table or table[indicator.title].count() < FEWEST_PEERS:
            continue
        others = table[indicator.title].dropna()
        low, median, high = others.quantile([0.25, 0.5, 0.75])
        margin, distance = FENCE * (high - low), abs(value - median)
        if low - margin <= value <= high + margin or distance <= LEAST_DISTANCE * median:
            continue
        own, typical, least, most = (
            significant(Decimal(str(n)), 3) for n in (value, median, others.min(), others.max())
        )
        reason = (
            f"{own} {indicator.unit} is far {'above' if value > median else 'below'} the median of "
            f"{len(others)} other Parties, {typical}. They range from {least} to {most}."
        )
        if distance > worst.get(indicator.kind, (0, None))[0]:
            worst[indicator.kind] = distance, Finding(indicator.title, reason, indicator.address)
    return [finding for _, finding in worst.values()]


def _against_default(question: Question, value: Decimal) -> str:
    stated = f"{exact(value)} {question.unit}"
    if question.shown_default is None:
        return f"{stated}, where none is published"
    against = f"{stated} against a default of {exact(question.shown_default)}"
    if not question.default or question.unit == "%":
        return against
    change = 100 * (value / question.default - 1)
    return f"{against} ({'+' if change > 0 else ''}{rounded(change)} %)"


def own_costs(assessment: Assessment) -> Iterator[Finding]:
    answers, questionnaire = assessment.inputs.answers, assessment.questionnaire
    for combination in questionnaire.sector.combinations:
        code = combination.code
        own = [a for name in COST_ANSWERS if (a := Address(name, code)) in answers.numbers]
        parts = [
            f"{question.subject} {_against_default(question, answers.numbers[question.address])}"
            for question in map(questionnaire.questions.__getitem__, own)
        ]
        if parts:
            title = f"{code} · {questionnaire.sector.name_of(combination)}"
            justification = answers.texts.get(Address(Field.JUSTIFICATION, code), "")
            yield Finding(title, f"Own {'; '.join(parts)}.", own[0], justification)


def _comments(assessment: Assessment) -> Iterator[Finding]:
    texts = assessment.inputs.answers.texts
    for code, title in VERDICT_SUBJECTS.items():
        address = Address(Field.METHOD_COMMENT, code)
        validated = texts.get(Address(Field.VERDICT, code)) == Verdict.VALIDATED
        if address in texts:
            reason = "Validated, with a comment." if validated else "The Party comments."
            yield Finding(title, reason, address, texts[address])


def _departures(assessment: Assessment) -> Iterator[Finding]:
    """The years of one row make one finding."""
    rows: dict[tuple[str, str], list[tuple[Question, Decimal]]] = {}
    for address, value in assessment.inputs.answers.numbers.items():
        question = assessment.questionnaire.questions[address]
        counts = address.field not in COST_ANSWERS and not is_set_aside(
            address, assessment.rates_table
        )
        if counts and question.shown_default not in (None, value):
            rows.setdefault(address[:2], []).append((question, value))
    for cells in rows.values():
        first = cells[0][0]
        title = f"{first.place.removesuffix(f', {first.address.year}')}, {first.subject}"
        if first.address.year:
            reason = "; ".join(
                f"{q.address.year}: {exact(value)} % for {exact(q.default or Decimal(0))}"
                for q, value in cells
            )
        else:
            reason = _against_default(*cells[0])
        yield Finding(title, f"{reason}.", first.address)
