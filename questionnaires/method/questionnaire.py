"""What a sector asks in a round: each question once, with its unit, default and range."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import product

from egtei_site.language import ENGLISH, _, current, speaking
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, RATES_TABLE, Address, Field
from questionnaires.method.money import EURO, Currency, ResultBasis
from questionnaires.method.names import combination_name, installation_name, subject_of, table_name
from questionnaires.method.questions import (
    HIGHEST_CI,
    HUNDRED,
    LONGEST_LIFETIME,
    PRICE_FACTOR,
    VERDICT_SUBJECTS,
    WAM,
    ZERO,
    Question,
    RatesTable,
    Table,
    choice_labels,
)
from questionnaires.method.rate_groups import (
    RateGroup,
    RateRow,
    aggregated_group,
    detailed_groups,
    planned_group,
)
from questionnaires.method.terms import METHOD, Terms
from sectors.definition import SectorDefinition
from sectors.price_index import DOCUMENT_PRICE_YEAR
from sectors.prices import COUNTRY_PRICES

# Nobody means 1 000 % by "1,000".
_PLAUSIBLE_CI = (ZERO, Decimal(999))
_MOST_CURRENCIES_KEPT = 4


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
        numbers = {**dict(self.sector.tables), Table.PLAN: self.terms.asks_plan and WAM}
        return {table: numbers[table] for table in Table if numbers[table]}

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
                *_planned_rates(self),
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

    def uses_prices_of(self, table: Table) -> bool:
        """Whether any cost of the sector depends on a price in this table."""
        return any(q.address.code in self.sector.prices_in_use for q in self.by_table[table])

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

    @cached_property
    def planned_groups(self) -> tuple[RateGroup, ...]:
        """A plan is by installation, whichever rates table is in use."""
        asked = self.rate_groups[Table.RATES] if self.terms.asks_plan else ()
        return tuple(map(planned_group, asked))

    def groups_of(self, table: Table) -> tuple[RateGroup, ...]:
        """Empty for a table without rates."""
        return self.planned_groups if table is Table.PLAN else self.rate_groups.get(table, ())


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
                limit = _share(group.applicability(row, year), group.table, place, row.proposal)
                yield replace(limit, is_assumed=not row.is_proposed)


def _planned_rates(questionnaire: Questionnaire) -> Iterator[Question]:
    for group in questionnaire.planned_groups:
        for row, year in product(group.rows, questionnaire.terms.years[1:]):
            place = f"{combination_name(row.code)} ({WAM}), {year}"
            yield _share(group.rate(row, year), Table.PLAN, place, None)


def _row_name(group: RateGroup, row: RateRow) -> str:
    if group.table is Table.RATES:
        return combination_name(row.code)
    # Translators: a row of the aggregated table, such as "Aggregated 01 00".
    return _("Aggregated {code}", code=row.code)


def _unabated_factors(questionnaire: Questionnaire) -> Iterator[Question]:
    sector = questionnaire.sector
    if not sector.tables.unabated_ef:
        return
    for installation in sector.installations:
        ric, place = installation.code, installation_name(installation.code)
        published = sector.unabated(ric).emission_factor
        low, high = sector.allowed_factors(ric)
        has_ends = installation.unabated_ef_range is not None
        yield Question(
            Address(Field.UNABATED_EF, ric),
            Table.UNABATED_EF,
            place,
            subject_of(Field.UNABATED_EF),
            published.unit,
            published.value,
            minimum=low,
            maximum=high,
            plausible=(min(published.value / 10, low or high), max(published.value * 10, high)),
            band=None if has_ends else sector.unabated_ef_band,
        )
        ci = Address(Field.UNABATED_EF_CI, ric)
        question = _ci(questionnaire, ci, Table.UNABATED_EF, place, published.ci)
        # The CI of a factor with two ends is worked out from them, and has a dozen digits.
        yield replace(question, is_default_rounded=has_ends)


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
