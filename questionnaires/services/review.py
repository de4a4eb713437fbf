"""What a reviewer should look at first, each with its reason."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import product
from statistics import quantiles

from questionnaires.method.answers import COST_ANSWERS, Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import exact, rounded, significant
from questionnaires.method.maybe import ratio
from questionnaires.method.money import EURO
from questionnaires.method.questions import VERDICT_SUBJECTS, Question, Verdict
from questionnaires.method.rate_rules import is_set_aside
from questionnaires.method.rebasing import rebased
from questionnaires.method.terms import Terms
from questionnaires.models import Submission, Version
from questionnaires.services import drafts
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.services.plausibility import Share, against_last_round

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
    implausible: list[Finding] = field(default_factory=list)

    @property
    def sections(self) -> list[tuple[str, list[Finding]]]:
        named = (
            ("Against the last round and the official inventory", self.implausible),
            ("Outliers against other Parties", self.outliers),
            ("Own costs and comments on the method", self.own_costs),
            ("Warnings", self.warnings),
            ("Departures from the defaults", self.departures),
        )
        return [(title, findings) for title, findings in named if findings]


def review(dossier: Dossier, snapshot: Snapshot, share: Share | None = None) -> Review:
    terms = dossier.round.terms
    peers = [indicators_of(rebased(peer, terms)) for peer in _peers(dossier)]
    return findings(snapshot.assessment, terms, peers, drafts.last_accepted(dossier), share)


def findings(
    assessment: Assessment,
    terms: Terms,
    peers: list["Indicators"],
    earlier: Version | None,
    share: Share | None,
) -> Review:
    warnings = [Finding("", p.message, p.cells[0]) for p in assessment.warnings]
    found = _outliers(indicators_of(rebased(assessment, terms)), peers)
    activity = assessment.questionnaire.by_field[Field.ACTIVITY][0]
    doubts = [
        *(against_last_round(assessment, earlier) if earlier else ()),
        *(share.flags if share else ()),
    ]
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
        [Finding("", doubt, activity) for doubt in doubts],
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


@dataclass(frozen=True)
class Indicators:
    basis: tuple[object, ...]  # only those on one basis are compared
    own: dict[_Indicator, float]
    by_title: dict[str, float]


def indicators_of(assessment: Assessment) -> Indicators:
    sector, own = assessment.questionnaire.sector, _indicators(assessment)
    basis = (assessment.questionnaire.footing, sector.activity_unit, sector.kg_in(sector.ef_unit))
    return Indicators(basis, own, {indicator.title: value for indicator, value in own.items()})


def outliers(assessment: Assessment, peers: list[Assessment]) -> list[Finding]:
    """Of each kind of indicator, the one that lies farthest outside the other Parties' range."""
    return _outliers(indicators_of(assessment), list(map(indicators_of, peers)))


def _outliers(subject: Indicators, peers: list[Indicators]) -> list[Finding]:
    alike = [peer.by_title for peer in peers if peer.basis == subject.basis]
    worst: dict[str, tuple[float, Finding]] = {}
    for indicator, value in subject.own.items():
        others = [peer[indicator.title] for peer in alike if indicator.title in peer]
        if len(others) < FEWEST_PEERS:
            continue
        low, median, high = quantiles(others, method="inclusive")
        margin, distance = FENCE * (high - low), abs(value - median)
        if low - margin <= value <= high + margin or distance <= LEAST_DISTANCE * median:
            continue
        own, typical, least, most = (
            significant(Decimal(str(n)), 3) for n in (value, median, min(others), max(others))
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
