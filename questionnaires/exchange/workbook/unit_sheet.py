"""The formulas of `method.costs`: each combination on one reference installation."""

from questionnaires.exchange.outcomes import unit_figure
from questionnaires.exchange.workbook import formulas
from questionnaires.exchange.workbook.defaults_sheet import INTEREST_RATE
from questionnaires.exchange.workbook.formulas import (
    NOT_AVAILABLE,
    WITHHELD,
    InputCells,
    guarded,
    is_blank,
)
from questionnaires.exchange.workbook.sheets import Formula, Heading, Ledger, Sheet, decimals
from questionnaires.method.answers import COST_FIELDS, OWN_COST_FIELDS, Address, Field
from questionnaires.method.assessment import Assessment
from sectors.definition import Combination, SectorDefinition


def write(sheet: Sheet, assessment: Assessment, cells: InputCells, defaults: Ledger) -> Ledger:
    sector, money = assessment.questionnaire.sector, decimals(0)
    headings = (
        Heading("code", "Code", width=9.5),
        Heading("name", "Combination", width=38),
        Heading("emission_factor", f"Emission factor, {sector.ef_unit}", "0.00###", 13),
        Heading("emission_factor_ci", "CI of the factor, %", decimals(1), 11),
        Heading("abated", "Abated, t/y", decimals(2), 10),
        Heading("status", "Cost", "General", 11),
        Heading("investment", "Investment, €", money),
        Heading("annualised_investment", "Annualised investment, €/y", money),
        Heading("fixed_cost", "Fixed cost, €/y", money, 11),
        Heading("variable_cost", "Variable cost, €/y", money, 11),
        Heading("savings", "Savings, €/y", money, 11),
        Heading("annual_cost", "Net cost, €/y", money, 11),
        Heading("annual_cost_sd", "Spread of net cost, €/y", money, 12),
        Heading("cost_per_tonne_abated", "Cost per tonne abated, €/t", money),
    )
    ledger = Ledger(sheet, headings, assessment.combinations, frozen_columns=2)
    for item in sector.combinations:
        unit, own = assessment.combinations[item.code], ledger.refs(item.code)
        status = own["status"]
        texts = _emissions(item, own, defaults) | {
            name: f'IF({status}="complete",{text},{status})'
            for name, text in _costs(sector, item, own, defaults).items()
        }
        row = {name: Formula(text, unit_figure(unit, name)) for name, text in texts.items()}
        word = "withheld" if assessment.inputs.is_unjustified(item.code) else "complete"
        row["status"] = Formula(_status(item, cells, defaults), word if unit.costed else "n/a")
        ledger.write(item.code, {"code": item.code, "name": sector.name_of(item), **row})
    ledger.notes(
        "Net cost = annualised investment + fixed cost + variable cost − savings.",
        "n/a: the cost is not available until investment, fixed and variable cost are all given.",
    )
    return ledger


def _emissions(item: Combination, own: dict[str, str], defaults: Ledger) -> dict[str, str]:
    unabated = defaults.refs(Address(Field.UNABATED_EF, item.ric))
    ci = defaults.refs(Address(Field.UNABATED_EF_CI, item.ric))
    factor = defaults.ref(("factor", item.code), "used")
    factor_ci = defaults.ref(("factor_ci", item.code), "used")
    capacity = defaults.ref(("capacity", item.ric), "used")
    return {
        "emission_factor": guarded(f"{unabated['used']}*({factor}/{unabated['default']})"),
        "emission_factor_ci": guarded(f"{factor_ci}*{ci['used']}/{ci['default']}"),
        "abated": guarded(f"({unabated['used']}-{own['emission_factor']})*{capacity}/1000"),
    }


def _status(item: Combination, cells: InputCells, defaults: Ledger) -> str:
    used = [defaults.ref(Address(name, item.code), "used") for name in COST_FIELDS]
    lacking = ",".join(f"{cell}={NOT_AVAILABLE}" for cell in used)
    own = "&".join(cells[Address(name, item.code)] for name in OWN_COST_FIELDS)
    unjustified = f"NOT({is_blank(own)}),{is_blank(cells[Address(Field.JUSTIFICATION, item.code)])}"
    return f'IF(OR({lacking}),{NOT_AVAILABLE},IF(AND({unjustified}),{WITHHELD},"complete"))'


def _costs(
    sector: SectorDefinition, item: Combination, own: dict[str, str], defaults: Ledger
) -> dict[str, str]:
    investment, fixed, variable, lifetime = (
        defaults.refs(Address(name, item.code)) for name in OWN_COST_FIELDS
    )
    rate, years = f"{defaults.ref(INTEREST_RATE, 'used')}/100", lifetime["used"]
    repaid = f"IF({rate}=0,1/{years},{rate}/(1-(1+{rate})^-{years}))"

    fixed_cost, variable_cost, savings = fixed["used"], variable["used"], "0"
    if item.investment.value:
        scaled = guarded(f"{fixed['default']}*{investment['used']}/{investment['default']}")
        fixed_cost = f'IF({fixed["origin"]}="own",{fixed_cost},{scaled})'
    if item.weights:
        weights = {code: defaults.ref(("weight", item.code, code), "used") for code in item.weights}
        prices = {code: defaults.refs(Address(Field.PRICE, code)) for code in item.weights}
        parts = "+".join(f"{weights[c]}*{p['used']}/{p['default']}" for c, p in prices.items())
        scaled = guarded(f"{variable['default']}*({parts})/({'+'.join(weights.values())})")
        variable_cost = f'IF({variable["origin"]}="own",{variable_cost},{scaled})'
    if sector.savings_price and not item.is_unabated:
        price = defaults.ref(Address(Field.PRICE, sector.savings_price), "used")
        savings = guarded(f"{own['abated']}*1000*{price}")

    invested = own["investment"]
    capital = f"{own['annualised_investment']}+{own['fixed_cost']}"
    amounts = {
        "investment": f"({capital})",
        "variable_cost": own["variable_cost"],
        "savings": own["savings"],
    }
    squares = "+".join(
        f"({defaults.ref(('cost_ci', item.code, name), 'used')}/100*{amount})^2"
        for name, amount in amounts.items()
    )
    return {
        "investment": investment["used"],
        "annualised_investment": guarded(f"IF({invested}=0,0,{invested}*{repaid})"),
        "fixed_cost": fixed_cost,
        "variable_cost": variable_cost,
        "savings": savings,
        "annual_cost": guarded(f"{capital}+{own['variable_cost']}-{own['savings']}"),
        "annual_cost_sd": guarded(f"SQRT({squares})"),
        "cost_per_tonne_abated": formulas.ratio(own["annual_cost"], own["abated"]),
    }
