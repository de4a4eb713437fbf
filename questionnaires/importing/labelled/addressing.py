"""Turns what the labels say of a value into the address of an answer."""

from egtei_site.language import _
from questionnaires.importing.labelled.facts import Fact, Facts, Qualifier, has_code
from questionnaires.method.answers import COST_ANSWERS, Address, Field
from questionnaires.method.money import MONEY_FIELDS
from questionnaires.method.problems import Severity
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from sectors.definition import NO_MEASURE

_WITH_CI: dict[str, str] = {
    Field.ACTIVITY: Field.ACTIVITY_CI,
    Field.UNABATED_EF: Field.UNABATED_EF_CI,
}
# By whether it is aggregated, and whether it is an applicability.
_RATE_FIELDS: dict[tuple[bool, bool], str] = {
    (False, False): Field.APPLICATION_RATE,
    (False, True): Field.APPLICABILITY,
    (True, False): Field.AGGREGATED_RATE,
    (True, True): Field.AGGREGATED_APPLICABILITY,
}


class NoAddressError(Exception):
    def __init__(self, reason: str, severity: Severity = Severity.ERROR) -> None:
        self.reason = reason
        self.severity = severity


class UnaskedYearError(Exception):
    def __init__(self, year: int) -> None:
        self.year = year


class Addressing:
    def __init__(self, questionnaire: Questionnaire) -> None:
        self.questionnaire = questionnaire
        self.rics = [item.code for item in questionnaire.sector.installations]
        self.years = {name: {a.year for a in same} for name, same in questionnaire.by_field.items()}

    def address(self, title: Facts, own: Facts, table: Table | None) -> Address:
        """`own` are the facts of the value's row and column. `table` settles what they leave open.

        Raises NoAddressError or UnaskedYearError.
        """
        facts = {**title, **own}
        if Fact.FIELD in own and Fact.QUALIFIER not in own:
            facts.pop(Fact.QUALIFIER, None)
        name, code = self._field_and_code(facts, own, table)
        years = self.years.get(name, set())
        if years and None not in years:
            return Address(name, code, self._year(name, facts))
        # Beside money, a year is that of its prices.
        if years and Fact.YEAR in own and name not in MONEY_FIELDS:
            reason = _(
                "The answer for “{subject}” is asked once, not by year. These values are not read.",
                subject=self._subject(name),
            )
            raise NoAddressError(reason, Severity.WARNING)
        return Address(name, code)

    def _year(self, name: str, facts: Facts) -> int:
        if Fact.YEAR not in facts:
            raise NoAddressError(_("These values have no year, so they are not read."))
        year = int(facts[Fact.YEAR])
        if year not in self.questionnaire.terms.years:
            raise UnaskedYearError(year)
        if year not in self.years[name]:
            reason = _(
                "This round does not ask for “{subject}” in {year}, so the values for that "
                "year are not read.",
                subject=self._subject(name),
                year=year,
            )
            raise NoAddressError(reason, Severity.WARNING)
        return year

    def _subject(self, name: str) -> str:
        return self.questionnaire.questions[self.questionnaire.by_field[name][0]].subject

    def _field_and_code(self, facts: Facts, own: Facts, table: Table | None) -> tuple[str, str]:
        name = facts.get(Fact.FIELD, "")
        if Fact.ITEM in facts:
            if Fact.QUALIFIER in facts:
                reason = _("No CI or applicability is asked for a price.")
                raise NoAddressError(reason, Severity.WARNING)
            return own.get(Fact.FIELD, Field.PRICE), facts[Fact.ITEM]
        if name in (Field.RATES_TABLE, Field.TOTAL_ACTIVITY):
            return name, ""
        ric = facts.get(Fact.RIC, self.rics[0] if len(self.rics) == 1 else "")
        if not has_code(facts) and (not ric or table in (Table.RATES, Table.COSTS, Table.PLAN)):
            raise NoAddressError(
                _(
                    "These values have no installation, combination or price as their label, so "
                    "they are not read."
                )
            )
        measures = f"{facts.get(Fact.PMC, NO_MEASURE)} {facts.get(Fact.SMC, NO_MEASURE)}"
        is_unabated_factor = name == Field.UNABATED_EF and measures == "00 00"
        if is_unabated_factor or facts.keys().isdisjoint((Fact.PMC, Fact.SMC)):
            return _field_of_installation(facts, table), ric
        return self._of_combination(facts, ric, measures, table)

    def _of_combination(
        self, facts: Facts, ric: str, measures: str, table: Table | None
    ) -> tuple[str, str]:
        name = facts.get(Fact.FIELD, "")
        if facts.get(Fact.QUALIFIER) == Qualifier.CI or name == Field.UNABATED_EF:
            reason = _("No CI or emission factor is asked for a combination.")
            raise NoAddressError(reason, Severity.WARNING)
        if name in (*COST_ANSWERS, Field.JUSTIFICATION):
            return name, f"{ric} {measures}".strip()
        if Fact.YEAR not in facts and table is Table.COSTS:
            raise NoAddressError(_("These values have no heading that names a cost."))
        is_planned = facts.get(Fact.PLANNED, table is Table.PLAN)
        if is_planned and self.questionnaire.terms.asks_plan and Fact.QUALIFIER not in facts:
            if not ric:
                raise NoAddressError(_("A plan is by installation. Use codes such as 01 00 00."))
            return Field.PLANNED_RATE, f"{ric} {measures}"
        is_aggregated = len(self.rics) > 1 and (Fact.AGGREGATED in facts or not ric)
        field = _RATE_FIELDS[is_aggregated, Fact.QUALIFIER in facts]
        return field, measures if is_aggregated else f"{ric} {measures}"


def _field_of_installation(facts: Facts, table: Table | None) -> str:
    # Only the unabated factors are asked by installation without a year.
    is_factor = table is Table.UNABATED_EF and Fact.YEAR not in facts
    name = facts.get(Fact.FIELD, Field.UNABATED_EF if is_factor else Field.ACTIVITY)
    qualifier = facts.get(Fact.QUALIFIER)
    if name not in _WITH_CI or qualifier == Qualifier.APPLICABILITY:
        raise NoAddressError(_("These values need a combination as their label, such as 01 00 00."))
    return _WITH_CI[name] if qualifier else name
