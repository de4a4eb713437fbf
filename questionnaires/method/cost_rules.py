"""The rules for own costs and for the verdicts on the published ones."""

from collections.abc import Iterator, Mapping

from questionnaires.method.answers import COST_FIELDS, Address, Field
from questionnaires.method.costs import UnitResult
from questionnaires.method.emissions import YearResult
from questionnaires.method.inputs import Inputs
from questionnaires.method.problems import Problem, error, warning
from questionnaires.method.questions import VERDICT_SUBJECTS, Verdict

_FIELDS_JUDGED = {
    "investments": (Field.INVESTMENT, Field.LIFETIME),
    "operating_costs": (Field.FIXED_COST, Field.VARIABLE_COST),
}


def check_own_costs(inputs: Inputs) -> Iterator[Problem]:
    for combination in inputs.questionnaire.sector.combinations:
        code, place = combination.code, f"Combination {combination.code}"
        justification, lifetime = Address(Field.JUSTIFICATION, code), Address(Field.LIFETIME, code)
        if inputs.is_unjustified(code):
            advice = "Say where the figures come from."
            yield error(justification, f"{place}: own costs need a justification. {advice}")
        if inputs.lacks_plant(code):
            yield from _missing_plant(inputs, code)
        invests = inputs.value(Address(Field.INVESTMENT, code))
        if invests and not combination.lifetime and not inputs.is_own(lifetime):
            advice = "None is published, so enter one in years."
            yield error(lifetime, f"{place}: an investment needs a lifetime. {advice}")


def _missing_plant(inputs: Inputs, code: str) -> Iterator[Problem]:
    size, place = Address(Field.CAPACITY, code), f"Combination {code}"
    lacking = [cell for name in COST_FIELDS if not inputs.is_own(cell := Address(name, code))]
    if not inputs.is_own(size):
        unit = inputs.questionnaire.questions[size].unit
        advice = f"Enter the size of the plant that they are for, in {unit}."
        yield error(size, f"{place}: own costs need a plant size. {advice}")
    elif lacking:
        advice = "Give its investment, fixed and variable cost, or clear the size."
        yield error(
            lacking[0],
            f"{place}: a plant of your own size needs all three costs. {advice}",
            *lacking,
        )


def check_verdicts(inputs: Inputs) -> Iterator[Problem]:
    for subject, place in VERDICT_SUBJECTS.items():
        address, comment = Address(Field.VERDICT, subject), Address(Field.METHOD_COMMENT, subject)
        verdict = inputs.answers.texts.get(address)
        has_own = not inputs.answers.fields.isdisjoint(_FIELDS_JUDGED[subject])
        if verdict == Verdict.COMMENTED and not inputs.is_own(comment):
            yield warning(comment, f"{place}: not validated, but there is no comment. Say why.")
        elif verdict == Verdict.OWN_COSTS and not has_own:
            message = "the verdict announces own costs, but none is given, so the defaults apply."
            yield warning(address, f"{place}: {message}")
        elif verdict == Verdict.VALIDATED and has_own:
            message = "validated, but own figures are given too. They replace the published ones."
            yield warning(address, f"{place}: {message}")


def check_uncosted(
    inputs: Inputs, units: Mapping[str, UnitResult], years: Mapping[int, YearResult]
) -> Iterator[Problem]:
    questions = inputs.questionnaire.questions
    # Where no cost is published, the costs' page says so once.
    for code, unit in units.items() if inputs.questionnaire.sector.has_costs else ():
        if unit.costed or not (in_use := [str(y) for y in years if years[y].tonnes[code]]):
            continue
        cells = [Address(name, code) for name in COST_FIELDS]
        lacking = [c for c in cells if questions[c].default is None and not inputs.is_own(c)]
        yield warning(
            lacking[0],
            f"Combination {code} is in use ({', '.join(in_use)}), but its cost is not available, "
            "so cost totals are partial. To include it, give these figures: "
            f"{', '.join(questions[cell].subject for cell in lacking)}.",
        )
