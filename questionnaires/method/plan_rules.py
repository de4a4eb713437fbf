"""The rules for a plan: the rates with additional measures (WAM), which obey those of all rates."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import dropwhile, product

from egtei_site.language import _
from questionnaires.method.emissions import YearResult
from questionnaires.method.inputs import Inputs, Mixes
from questionnaires.method.problems import Problem, ProblemKind, warning
from questionnaires.method.questions import ROUNDING, Table
from questionnaires.method.rate_groups import RateGroup
from questionnaires.method.rate_rules import check_group, has_rates


def check_plan(inputs: Inputs, table: Table | None, mixes: Mixes) -> tuple[Mixes, list[Problem]]:
    """The mixes with additional measures, and their problems. Empty where no plan is given.

    `mixes` are those with measures, from the rates `table` that counts.
    """
    questionnaire = inputs.questionnaire
    planned = [(g, years) for g in questionnaire.planned_groups if (years := _years(inputs, g))]
    if not planned:
        return {}, []
    if table is None:  # the applicabilities are undecided too, and all mixes are unknown
        return mixes, []
    found = dict(mixes)
    problems = []
    limits = questionnaire.rate_groups[table][0].applicability_field
    for group, years in planned:
        limited = replace(group, applicability_field=limits)
        for year, mix, of_the_year in check_group(inputs, limited, years):
            found[group.code, year] = mix
            # A plan that holds from some year on is the usual one.
            problems += [p for p in of_the_year if p.kind is not ProblemKind.CARRIED_FORWARD]
    return found, problems


def _years(inputs: Inputs, group: RateGroup) -> list[int]:
    """From the installation's first planned column on. Until then it follows its rates."""
    asked = inputs.questionnaire.terms.years[1:]
    return list(dropwhile(lambda year: not has_rates(inputs, group, year), asked))


def check_emissions(inputs: Inputs, years: Mapping[int, YearResult]) -> Iterator[Problem]:
    """A warning for each planned column that emits more than the rates with measures do."""
    for group, (year, result) in product(inputs.questionnaire.planned_groups, years.items()):
        if result.planned is None:
            continue
        before, after = (r.installations[group.code].emissions for r in (result, result.planned))
        if before is not None and after is not None and after > before * (1 + ROUNDING):
            place = f"{group.place}, {year}"
            message = _(
                "{place}: the plan emits more than the projection with measures (WM). "
                "Check the planned rates; an empty year repeats the plan of the year before.",
                place=place,
            )
            cells = group.column(year)
            yield warning(group.total(year), message, *cells, kind=ProblemKind.PLAN_EMITS_MORE)
