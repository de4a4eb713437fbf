"""What a sector asks in a round: each question once, with its unit, default and range."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from enum import StrEnum
from functools import cached_property

from egtei_site.language import ENGLISH, LANGUAGES, N_, _, current, speaking
from questionnaires.method.answers import (
    CURRENCY,
    EXCHANGE_RATE,
    RATES_TABLE,
    Address,
    Field,
)
from questionnaires.method.money import EURO, Currency, ResultBasis
from questionnaires.method.names import (
    combination_name,
    installation_name,
    subject_of,
    table_name,
    title_of,
)
from questionnaires.method.terms import METHOD, Terms
from sectors.definition import SectorDefinition
from sectors.price_index import DOCUMENT_PRICE_YEAR
from sectors.prices import COUNTRY_PRICES

ZERO = Decimal(0)
HUNDRED = Decimal(100)
LONGEST_LIFETIME = Decimal(100)
LONGEST_TEXT = 5000
# A price this many times off its default is probably in another unit.
PRICE_FACTOR = 5
# In %. A CI above the usual is probably a tonnage in the wrong column; above the highest, surely.
USUAL_CI = Decimal(200)
HIGHEST_CI = Decimal(1000)
# Nobody means 1 000 % by "1,000".
_PLAUSIBLE_CI = (ZERO, Decimal(999))
_MOST_CURRENCIES_KEPT = 4


class Table(StrEnum):
    COUNTRY_PRICES = "country_prices"
    SECTOR_PRICES = "sector_prices"
    ACTIVITY = "activity"
    RATES = "rates"
    AGGREGATED_RATES = "aggregated_rates"
    UNABATED_EF = "unabated_ef"
    COSTS = "costs"


class RatesTable(StrEnum):
    DETAILED = "detailed"
    AGGREGATED = "aggregated"


class Verdict(StrEnum):
    """An expert's opinion on the published costs."""

    VALIDATED = "validated"
    COMMENTED = "commented"
    OWN_COSTS = "own_costs"


VERDICT_SUBJECTS = {
    "investments": N_("Investments"),
    "operating_costs": N_("Operating-cost method"),
}
# Files hold these labels, so one that is reworded must still be read.
_VERDICTS: dict[str, str] = {
    # Translators: an expert's opinion on the published costs.
    Verdict.VALIDATED: N_("Validated"),
    # Translators: an expert's opinion on the published costs.
    Verdict.COMMENTED: N_("Commented on"),
    Verdict.OWN_COSTS: N_("Own costs given"),
}


@dataclass(frozen=True)
class Question:
    """One cell of a questionnaire: what it is called, and which answers it takes."""

    address: Address
    table: Table
    place: str  # "Installation 01, 2010": in every language, the year follows a comma
    subject: str  # "activity": for a label or a list, and never for a sentence
    unit: str = ""  # in English symbols; only numbers have one
    default: Decimal | None = None
    minimum: Decimal | None = ZERO
    maximum: Decimal | None = None
    # Settles a spelling with two readings, such as 33,333, when only one lies in this range.
    plausible: tuple[Decimal, Decimal] | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    # Of money: the default in euros of the round's price year, and as its document prints it.
    in_euros: Decimal | None = None
    published: Decimal | None = None
    # Of a choice between tables: the number of each.
    table_numbers: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def shown_default(self) -> Decimal | None:
        """The default for display. Converted money is rounded to four digits, or to whole units."""
        if self.default is None or self.published in (None, self.default):
            return self.default
        return Context(prec=max(4, self.default.adjusted() + 1)).plus(self.default)

    @cached_property
    def is_number(self) -> bool:
        return bool(self.unit)

    @property
    def label(self) -> str:
        return f"{self.place}, {self.subject}"

    @property
    def title(self) -> str:
        """The subject where it stands alone: "Activity"."""
        return title_of(self.address.field)

    def spellings(self) -> Iterator[tuple[str, str]]:
        """Each choice with each way to write it. A catalogue is read only when its turn comes."""
        yield from ((code, code) for code in self.choices)
        yield from self.table_numbers.items()
        for language in LANGUAGES if self.choices else ():
            with speaking(language):
                labels = choice_labels(self.table_numbers)
            yield from labels.items()


def choice_labels(table_numbers: Mapping[str, str]) -> dict[str, str]:
    """By code, the labels of a choice between these tables or, without any, between verdicts."""
    if table_numbers:
        return {code: table_name(number) for code, number in table_numbers.items()}
    return {code: _(label) for code, label in _VERDICTS.items()}


@dataclass(frozen=True)
class RateRow:
    code: str
    name: str
    proposal: Decimal  # the default applicability, in %
    combinations: tuple[str, ...]  # that take this row's rate


@dataclass(frozen=True)
class RateGroup:
    """Rows whose rates add up to 100: those of one installation, or the aggregated table."""

    table: Table
    code: str
    place: str
    rics: tuple[str, ...]
    rows: tuple[RateRow, ...]
    rate_field: Field
    applicability_field: Field

    def rate(self, row: RateRow, year: int) -> Address:
        return Address(self.rate_field, row.code, year)

    def applicability(self, row: RateRow, year: int) -> Address:
        return Address(self.applicability_field, row.code, year)

    def total(self, year: int) -> Address:
        """The address of a problem with a whole column. No answer has it."""
        return Address(self.rate_field, self.code, year)

    def column(self, year: int) -> tuple[Address, ...]:
        """The addresses of one year's rates."""
        return tuple(self.rate(row, year) for row in self.rows)

    def applicabilities(self, year: int) -> tuple[Address, ...]:
        return tuple(self.applicability(row, year) for row in self.rows)

    @cached_property
    def row_numbers(self) -> tuple[tuple[str, int], ...]:
        """Each combination, with the row from which it takes its rate."""
        return tuple((code, at) for at, row in enumerate(self.rows) for code in row.combinations)


@dataclass(frozen=True, eq=False)
class Questionnaire:
    """The blank questionnaire of one sector edition under one round's terms."""

    sector: SectorDefinition
    terms: Terms
    # A submitted version keeps its figures, so limits that came later do not apply to it.
    is_submitted: bool = False
    method: int = METHOD
    currency: Currency = EURO  # of its prices and own costs
    language: str = ENGLISH  # of its labels, and of its sector's texts

    def in_language(self) -> "Questionnaire":
        """The same one in the current language."""
        language = current()
        if language == self.language:
            return self
        if language not in self._in_languages:
            sector = self.sector.in_language()
            self._in_languages[language] = replace(self, sector=sector, language=language)
        return self._in_languages[language]

    def in_currency(self, currency: Currency) -> "Questionnaire":
        """The same one with its units and defaults in another currency."""
        if currency == self.currency:
            return self
        converted = self._in_currencies.get(currency)
        if converted is None:
            # Experts choose the rates, so there is no end to the currencies.
            if len(self._in_currencies) >= _MOST_CURRENCIES_KEPT:
                self._in_currencies.clear()
            converted = replace(self, currency=currency)
            self._in_currencies[currency] = converted
        return converted

    # These copies are kept because making their questions takes longer than a whole assessment.
    @cached_property
    def _in_languages(self) -> dict[str, "Questionnaire"]:
        return {}

    @cached_property
    def _in_currencies(self) -> dict[Currency, "Questionnaire"]:
        return {}

    @cached_property
    def result_basis(self) -> ResultBasis:
        return ResultBasis(
            self.sector.pollutant_name, self.terms.price_year, self.terms.interest_rate
        )

    @cached_property
    def price_factor(self) -> Decimal:
        """What turns euros of the sector's price year into euros of the round's."""
        return self.terms.factor_from(self.sector.price_year)

    @property
    def money(self) -> str:
        """Such as "PLN of 2020"."""
        return self.currency.of_year(self.terms.price_year)

    @property
    def asks_verdicts(self) -> bool:
        return self.sector.has_costs or self.sector.format == 1

    @property
    def highest_ci(self) -> Decimal | None:
        return None if self.is_submitted else HIGHEST_CI

    @cached_property
    def table_numbers(self) -> dict[Table, str]:
        """The tables that this sector has, in the order in which they are asked."""
        numbers = {table: getattr(self.sector.tables, table) for table in Table}
        return {table: number for table, number in numbers.items() if number}

    @cached_property
    def questions(self) -> dict[Address, Question]:
        """Every question, in the order in which they are asked."""
        with speaking(self.language):
            asked = [
                *_prices(self),
                *_activity(self),
                *_rates(self),
                *_unabated_factors(self),
                *_verdicts(self),
                *_costs(self),
                *_remarks(self),
            ]
        order = list(Table)
        return {q.address: q for q in sorted(asked, key=lambda q: order.index(q.table))}

    @cached_property
    def keys(self) -> dict[Address, str]:
        return {address: address.key for address in self.questions}

    @cached_property
    def defaults(self) -> dict[Address, Decimal | None]:
        return {address: question.default for address, question in self.questions.items()}

    @cached_property
    def euro_defaults(self) -> dict[Address, Decimal | None]:
        money = {a: q.in_euros for a, q in self.questions.items() if q.in_euros is not None}
        return self.defaults | money

    @cached_property
    def positions(self) -> dict[Address, int]:
        return {address: index for index, address in enumerate(self.questions)}

    @cached_property
    def by_table(self) -> dict[Table, list[Question]]:
        """What each table asks. The choices of a rates table and of a currency are made apart."""
        apart = (RATES_TABLE, CURRENCY, EXCHANGE_RATE)
        asked = [q for address, q in self.questions.items() if address not in apart]
        return {table: [q for q in asked if q.table is table] for table in self.table_numbers}

    @cached_property
    def by_field(self) -> dict[str, list[Address]]:
        found: dict[str, list[Address]] = {}
        for address in self.questions:
            found.setdefault(address.field, []).append(address)
        return found

    @cached_property
    def rate_groups(self) -> dict[Table, tuple[RateGroup, ...]]:
        with speaking(self.language):
            groups = {Table.RATES: tuple(detailed_groups(self.sector))}
            if Table.AGGREGATED_RATES in self.table_numbers:
                groups[Table.AGGREGATED_RATES] = (aggregated_group(self.sector),)
        return groups


def detailed_groups(sector: SectorDefinition) -> Iterator[RateGroup]:
    for installation in sector.installations:
        ric = installation.code
        rows = tuple(
            RateRow(item.code, sector.name_of(item), item.proposed_applicability, (item.code,))
            for item in sector.combinations_of(ric)
        )
        yield RateGroup(
            table=Table.RATES,
            code=ric,
            place=installation_name(ric),
            rics=(ric,),
            rows=rows,
            rate_field=Field.APPLICATION_RATE,
            applicability_field=Field.APPLICABILITY,
        )


def aggregated_group(sector: SectorDefinition) -> RateGroup:
    """One row for each pair of measures, whose rate holds on every installation."""
    rics = tuple(installation.code for installation in sector.installations)
    rows = []
    for first in sector.combinations_of(rics[0]):
        alike = [item for item in sector.combinations if item.measures == first.measures]
        proposal = min(item.proposed_applicability for item in alike)
        codes = tuple(item.code for item in alike)
        rows.append(RateRow(first.measures, sector.name_of(first), proposal, codes))
    return RateGroup(
        table=Table.AGGREGATED_RATES,
        code="",
        place=_("All installations"),
        rics=rics,
        rows=tuple(rows),
        rate_field=Field.AGGREGATED_RATE,
        applicability_field=Field.AGGREGATED_APPLICABILITY,
    )


def _money(questionnaire: Questionnaire, question: Question, price_year: int) -> Question:
    """The question, whose default is in euros of `price_year`, in the Party's money."""
    currency, published = questionnaire.currency, question.default
    question = replace(question, unit=currency.unit(question.unit))
    if published is None:
        return question
    in_euros = published * questionnaire.terms.factor_from(price_year)
    return replace(
        question, default=in_euros * currency.rate, in_euros=in_euros, published=published
    )


def _prices(questionnaire: Questionnaire) -> Iterator[Question]:
    sector = questionnaire.sector
    for price in sector.all_prices:
        is_shared = price in COUNTRY_PRICES
        table = Table.COUNTRY_PRICES if is_shared else Table.SECTOR_PRICES
        address, figure = Address(Field.PRICE, price.code), price.default
        subject = subject_of(Field.PRICE)
        written = Question(address, table, price.title, subject, figure.unit, figure.value)
        question = _money(
            questionnaire, written, DOCUMENT_PRICE_YEAR if is_shared else sector.price_year
        )
        default = question.default or ZERO
        yield replace(question, plausible=(default / PRICE_FACTOR, default * PRICE_FACTOR))
    table, place = Table.COUNTRY_PRICES, _("Currency")
    yield Question(CURRENCY, table, place, subject_of(Field.CURRENCY))
    yield Question(EXCHANGE_RATE, table, place, subject_of(Field.EXCHANGE_RATE), "for one euro")


def _activity(questionnaire: Questionnaire) -> Iterator[Question]:
    sector, terms, table = questionnaire.sector, questionnaire.terms, Table.ACTIVITY
    unit = sector.activity_unit
    for installation in sector.installations:
        for year in terms.years:
            place = f"{installation_name(installation.code)}, {year}"
            activity = Address(Field.ACTIVITY, installation.code, year)
            yield Question(activity, table, place, subject_of(Field.ACTIVITY), unit)
            ci = activity._replace(field=Field.ACTIVITY_CI)
            yield _ci(questionnaire, ci, table, place, terms.default_ci(year))
    if len(sector.installations) > 1:
        for year in terms.years:
            total = Address(Field.TOTAL_ACTIVITY, "", year)
            place = ", ".join((_("All installations"), str(year)))
            yield Question(total, table, place, subject_of(Field.TOTAL_ACTIVITY), unit)


def _rates(questionnaire: Questionnaire) -> Iterator[Question]:
    numbers = questionnaire.table_numbers
    if Table.AGGREGATED_RATES in numbers:
        tables: dict[str, str] = {
            RatesTable.DETAILED: numbers[Table.RATES],
            RatesTable.AGGREGATED: numbers[Table.AGGREGATED_RATES],
        }
        place, subject = _("Rates"), subject_of(Field.RATES_TABLE)
        yield Question(
            RATES_TABLE,
            Table.RATES,
            place,
            subject,
            choices=choice_labels(tables),
            table_numbers=tables,
        )
    for groups in questionnaire.rate_groups.values():
        for group in groups:
            yield from _rates_of_group(group, questionnaire.terms)


def _rates_of_group(group: RateGroup, terms: Terms) -> Iterator[Question]:
    for row in group.rows:
        name = _row_name(group, row)
        for year in terms.years:
            place = f"{name}, {year}"
            yield _share(group.rate(row, year), group.table, place, None)
            if year != terms.first_year:
                yield _share(group.applicability(row, year), group.table, place, row.proposal)


def _row_name(group: RateGroup, row: RateRow) -> str:
    if group.table is Table.RATES:
        return combination_name(row.code)
    # Translators: a row of the aggregated table, such as "Aggregated 01 00".
    return _("Aggregated {code}", code=row.code)


def _unabated_factors(questionnaire: Questionnaire) -> Iterator[Question]:
    sector = questionnaire.sector
    if sector.unabated_ef_band is None:
        return
    for installation in sector.installations:
        ric, place = installation.code, installation_name(installation.code)
        published = sector.unabated(ric).emission_factor
        margin = published.value * sector.unabated_ef_band / HUNDRED
        yield Question(
            Address(Field.UNABATED_EF, ric),
            Table.UNABATED_EF,
            place,
            subject_of(Field.UNABATED_EF),
            published.unit,
            published.value,
            minimum=published.value - margin,
            maximum=published.value + margin,
            plausible=(published.value / 10, published.value * 10),
        )
        ci = Address(Field.UNABATED_EF_CI, ric)
        yield _ci(questionnaire, ci, Table.UNABATED_EF, place, published.ci)


def _verdicts(questionnaire: Questionnaire) -> Iterator[Question]:
    if not questionnaire.asks_verdicts:
        return
    for code, title in VERDICT_SUBJECTS.items():
        place = _(title)
        verdict = Address(Field.VERDICT, code)
        yield Question(
            verdict, Table.COSTS, place, subject_of(Field.VERDICT), choices=choice_labels({})
        )
        comment = Address(Field.METHOD_COMMENT, code)
        yield Question(comment, Table.COSTS, place, subject_of(Field.METHOD_COMMENT))


def _costs(questionnaire: Questionnaire) -> Iterator[Question]:
    sector, table = questionnaire.sector, Table.COSTS
    for item in sector.combinations:
        place = combination_name(item.code)
        for name, cost, minimum in (
            (Field.INVESTMENT, item.investment, ZERO),
            (Field.FIXED_COST, item.fixed_cost, ZERO),
            (Field.VARIABLE_COST, item.variable_cost, None),
        ):
            address, subject = Address(name, item.code), subject_of(name)
            written = Question(address, table, place, subject, cost.unit, cost.value, minimum)
            yield _money(questionnaire, written, sector.price_year)
        yield Question(
            Address(Field.LIFETIME, item.code),
            table,
            place,
            subject_of(Field.LIFETIME),
            "years",
            item.lifetime.value if item.lifetime else None,
            maximum=LONGEST_LIFETIME,
            plausible=(ZERO, LONGEST_LIFETIME),
        )
        size, unit = Address(Field.CAPACITY, item.code), sector.activity_unit
        yield Question(
            size, table, place, subject_of(Field.CAPACITY), unit, sector.capacity(item.ric)
        )
        justification = Address(Field.JUSTIFICATION, item.code)
        yield Question(justification, table, place, subject_of(Field.JUSTIFICATION))


def _remarks(questionnaire: Questionnaire) -> Iterator[Question]:
    for table, number in questionnaire.table_numbers.items():
        address = Address(Field.REMARKS, table)
        yield Question(address, table, table_name(number), subject_of(Field.REMARKS))


def _ci(
    questionnaire: Questionnaire,
    address: Address,
    table: Table,
    place: str,
    default: Decimal | None,
) -> Question:
    subject = subject_of(address.field)
    highest = questionnaire.highest_ci
    return Question(
        address, table, place, subject, "%", default, maximum=highest, plausible=_PLAUSIBLE_CI
    )


def _share(address: Address, table: Table, place: str, default: Decimal | None) -> Question:
    subject = subject_of(address.field)
    return Question(
        address, table, place, subject, "%", default, maximum=HUNDRED, plausible=(ZERO, HUNDRED)
    )
