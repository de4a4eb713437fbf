"""The figures that go into the calculation: the expert's own, or else the defaults."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from questionnaires.method.answers import COST_ANSWERS, COST_FIELDS, Address, Answers, Field
from questionnaires.method.money import MONEY_FIELDS
from questionnaires.method.questionnaire import Questionnaire


@dataclass(frozen=True)
class Inputs:
    questionnaire: Questionnaire
    answers: Answers
    faulty: frozenset[Address]  # the answers that are in error

    def value(self, address: Address) -> Decimal | None:
        """The answer, or else the default. None if it is in error, or blank without a default."""
        return self._values[address]

    def values(self, addresses: Iterable[Address]) -> list[Decimal | None]:
        return list(map(self._values.__getitem__, addresses))

    def value_in_euros(self, address: Address) -> Decimal | None:
        """Like `value`, with money converted from the Party's currency."""
        return self._in_euros[address]

    def values_in_euros(self, addresses: Iterable[Address]) -> list[Decimal | None]:
        return list(map(self._in_euros.__getitem__, addresses))

    def is_own(self, address: Address) -> bool:
        """Whether the expert has answered here, even wrongly."""
        return address in self.answers.addresses

    def is_unjustified(self, combination: str) -> bool:
        """Whether a combination has own costs, but no justification of them."""
        is_justified = self.is_own(Address(Field.JUSTIFICATION, combination))
        return combination in self._with_own_costs and not is_justified

    def lacks_plant(self, combination: str) -> bool:
        """Whether own costs lack a plant size, or an own size lacks one of the three costs."""
        if combination not in self._with_own_costs:
            return False
        size = Address(Field.CAPACITY, combination)
        costs = [self.is_own(Address(name, combination)) for name in COST_FIELDS]
        if self.is_own(size):
            return not (self.value(size) and all(costs))
        return any(costs) and self.value(size) is None

    @cached_property
    def _values(self) -> dict[Address, Decimal | None]:
        withheld = dict.fromkeys(self.faulty)
        return {**self.questionnaire.defaults, **self.answers.numbers, **withheld}

    @cached_property
    def _in_euros(self) -> dict[Address, Decimal | None]:
        questionnaire, rate = self.questionnaire, self.questionnaire.currency.rate
        if rate == 1:
            return self._values
        own = {
            a: n / rate if a.field in MONEY_FIELDS else n for a, n in self.answers.numbers.items()
        }
        return {**questionnaire.euro_defaults, **own, **dict.fromkeys(self.faulty)}

    @cached_property
    def _with_own_costs(self) -> set[str]:
        return {
            code for name, code, year in self.answers.addresses if not year and name in COST_ANSWERS
        }


@dataclass(frozen=True)
class Mix:
    """How one installation's activity is shared out in one year, by combination code."""

    # As answered, in %. None where an error leaves them unknown.
    rates: Mapping[str, Decimal] | None
    applicabilities: Mapping[str, Decimal | None]
    carried_from: int | None = None  # the earlier year whose rates fill a blank column


Mixes = Mapping[tuple[str, int], Mix]  # by installation code and year
