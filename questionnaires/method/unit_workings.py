"""The formula of each figure of one combination on one reference installation."""

from collections.abc import Callable

from egtei_site.language import N_, _
from questionnaires.method.answers import EXCHANGE_RATE, Address, Field
from questionnaires.method.costs import (
    cost_cis,
    counts_excess,
    gross_result,
    recovered_share,
    scales_with_weights,
)
from questionnaires.method.emissions import COST_PARTS
from questionnaires.method.money import EURO
from questionnaires.method.workings import Subject, Term, TermMaker, TermOrigin, constant
from sectors.definition import Combination
from sectors.figures import Cost, Figure, Weight

_CIS = {
    "investment": N_("CI of the investment"),
    "variable_cost": N_("CI of the variable cost"),
    "savings": N_("CI of the savings"),
}


class UnitWorking:
    """Gathers the terms as a formula is written. Each method returns a piece of the formula."""

    def __init__(self, terms: TermMaker, code: str) -> None:
        self.terms = terms
        self.questionnaire = terms.questionnaire
        self.sector = terms.sector
        self.item = self.sector.combination(code)
        self.used: list[Term] = []

    def formula(self, name: str) -> str:
        """The formula of one of `UNIT_FIGURES`, with {0}, {1} … for the terms in `used`."""
        outlays = {
            "annualised_investment": self._annualised_investment,
            "fixed_cost": self._fixed_cost,
            "variable_cost": self._variable_cost,
        }
        if name in outlays:
            return self._in_excess(name, outlays[name])
        others = {
            "emission_factor": self._emission_factor,
            "emission_factor_ci": self._emission_factor_ci,
            "abated": self._abated,
            "savings": self._savings,
            "annual_cost": self._annual_cost,
            "annual_cost_sd": self._annual_cost_sd,
            "cost_per_tonne_abated": self._cost_per_tonne_abated,
        }
        return others[name]()

    def _use(self, term: Term) -> str:
        """Note the term, and return its placeholder."""
        if term not in self.used:
            self.used.append(term)
        return f"{{{self.used.index(term)}}}"

    def _result(self, name: str) -> str:
        return self._use(self.terms.result(Subject(name, self.item.code)))

    def _in_shown_unit(self, figure: Figure) -> str:
        factor = self.sector.kg_in(figure.unit) / self.sector.kg_in(self.sector.ef_unit)
        return "" if factor == 1 else f" × {constant(factor)}"

    def _emission_factor(self) -> str:
        figure = self.item.emission_factor
        default = self.sector.unabated(self.item.ric).emission_factor
        published = self._use(self.terms.published(_("Published emission factor"), figure))
        own = self._use(self.terms.unabated(self.item.ric))
        base = self._use(self.terms.published(_("Default unabated emission factor"), default))
        return f"{published} × {own} / {base}{self._in_shown_unit(figure)}"

    def _emission_factor_ci(self) -> str:
        figure = self.item.emission_factor
        default = self.sector.unabated(self.item.ric).emission_factor
        published = self._use(
            Term(_("Published CI"), figure.ci, "%", TermOrigin.DEFAULT, figure.citation)
        )
        own = self._use(self.terms.unabated(self.item.ric, Field.UNABATED_EF_CI))
        label = _("Default CI of the unabated emission factor")
        base = self._use(Term(label, default.ci, "%", TermOrigin.DEFAULT, default.citation))
        return f"{published} × {own} / {base}"

    def _abated(self) -> str:
        default = self.sector.unabated(self.item.ric).emission_factor
        unabated = self._use(self.terms.unabated(self.item.ric)) + self._in_shown_unit(default)
        factor = self._result("emission_factor")
        size = self._use(self.terms.capacity(self.item.code))
        return f"({unabated} − {factor}) × {size}{self.terms.to_tonnes(self.sector.ef_unit)}"

    def _published_money(self, label: str, figure: Figure | Cost | Weight) -> str:
        published = self._use(self.terms.published(label, figure))
        factor = self.questionnaire.price_factor
        if factor == 1:
            return published
        title = _(
            "Change of prices from {first} to {last}",
            first=self.sector.price_year,
            last=self.questionnaire.terms.price_year,
        )
        change = Term(title, factor, "", TermOrigin.DEFAULT, _("The round's price index"))
        return f"({published} × {self._use(change)})"

    def _in_euros(self, address: Address, figure: Cost | None = None) -> str:
        """An answer, or the default that stands for it, in euros of the round's price year."""
        label = self.questionnaire.questions[address].label
        is_default = not self.terms.inputs.is_own(address)
        if figure and is_default and self.questionnaire.price_factor != 1:
            return self._published_money(label, figure)
        answer = self._use(self.terms.answer(address, figure))
        if self.questionnaire.currency == EURO:
            return answer
        return f"({answer} / {self._use(self.terms.answer(EXCHANGE_RATE))})"

    def _cost(self, item: Combination, field: Field) -> str:
        return self._in_euros(Address(field, item.code), getattr(item, field))

    def _in_excess(self, name: str, write: Callable[[Combination], str]) -> str:
        """A cost, less the same cost of an unabated plant of this size where that counts."""
        unabated = self.sector.unabated(self.item.ric)
        formula = write(self.item)
        base = gross_result(self.terms.inputs, unabated)
        if not (counts_excess(self.questionnaire) and base.costed and getattr(base, name) != 0):
            return formula
        formula += f" − ({write(unabated)})"
        if base.capacity == gross_result(self.terms.inputs, self.item).capacity:
            return formula
        own, theirs = (self._use(self.terms.capacity(c.code)) for c in (self.item, unabated))
        return f"{formula} × {own} / {theirs}"

    def _annualised_investment(self, item: Combination) -> str:
        investment = self._cost(item, Field.INVESTMENT)
        rate = self.questionnaire.terms.interest_rate
        if self.terms.inputs.value(Address(Field.INVESTMENT, item.code)) == 0:
            return investment
        lifetime = self.terms.answer(Address(Field.LIFETIME, item.code), item.lifetime)
        if not rate:
            return f"{investment} / {self._use(lifetime)}"
        interest = self._use(
            Term(_("Interest rate"), rate / 100, "", TermOrigin.DEFAULT, _("The round"))
        )
        return f"{investment} × {interest} / (1 − (1 + {interest})^−{self._use(lifetime)})"

    def _fixed_cost(self, item: Combination) -> str:
        fixed = self._cost(item, Field.FIXED_COST)
        is_own = self.terms.inputs.is_own
        is_scaled = is_own(Address(Field.INVESTMENT, item.code)) and item.investment.value
        if is_own(Address(Field.FIXED_COST, item.code)) or not is_scaled:
            return fixed
        own = self._cost(item, Field.INVESTMENT)
        published = self._published_money(_("Published investment"), item.investment)
        return f"{fixed} × {own} / {published}"

    def _variable_cost(self, item: Combination) -> str:
        cost = self._cost(item, Field.VARIABLE_COST)
        if self.terms.inputs.is_own(Address(Field.VARIABLE_COST, item.code)) or not item.weights:
            return cost
        is_whole = scales_with_weights(self.questionnaire, item)
        weights = []
        changes = []
        for price in (price for price in self.sector.all_prices if price.code in item.weights):
            # Translators: the part of a variable cost that depends on a price: "Wages, weight".
            label = _("{name}, weight", name=price.title)
            figure = item.weights[price.code]
            weights.append(
                self._use(self.terms.published(label, figure))
                if is_whole
                else self._published_money(label, figure)
            )
            address = Address(Field.PRICE, price.code)
            own, default = self.terms.answer(address), self.terms.default(address)
            changes.append(f"{self._use(own)} / {self._use(default)}")
        pairs = list(zip(weights, changes, strict=True))
        if is_whole:
            repriced = " + ".join(f"{weight} × {change}" for weight, change in pairs)
            return f"{cost} × ({repriced}) / ({' + '.join(weights)})"
        return " + ".join([cost, *(f"{weight} × ({change} − 1)" for weight, change in pairs)])

    def _savings(self) -> str:
        share = recovered_share(self.questionnaire, self.item)
        if not share:
            return "0"
        price = self._in_euros(Address(Field.PRICE, self.sector.savings_price or ""))
        formula = f"{self._result('abated')} × 1000 × {price}"
        if share == 100 or self.item.recovered is None:
            return formula
        recovered = self.terms.published(_("Share recovered"), self.item.recovered)
        return f"{formula} × {self._use(recovered)} / 100"

    def _annual_cost(self) -> str:
        return "{} + {} + {} − {}".format(*map(self._result, COST_PARTS[:4]))

    def _annual_cost_sd(self) -> str:
        annuity, fixed, variable, savings = map(self._result, COST_PARTS[:4])
        cis = (
            Term(_(_CIS[part]), ci / 100, "", TermOrigin.DEFAULT, _("The sector's cost CIs"))
            for part, ci in cost_cis(self.sector, self.item).items()
        )
        amounts = (f"({annuity} + {fixed})", variable, savings)
        squares = (
            f"({self._use(ci)} × {amount})²" for ci, amount in zip(cis, amounts, strict=True)
        )
        return f"√({' + '.join(squares)})"

    def _cost_per_tonne_abated(self) -> str:
        return f"{self._result('annual_cost')} / {self._result('abated')}"
