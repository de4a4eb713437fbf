"""The figures that go into the calculation: the expert's own, or else the defaults."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from questionnaires.method.answers import OWN_COST_FIELDS, Address, Answers, Field
from questionnaires.method.questions import Questionnaire


@dataclass(frozen=True)
class Inputs:
    questionnaire: Questionnaire
    answers: Answers
    faulty: frozenset[Address]

    def value(self, address: Address) -> Decimal | None:
        """None where the answer is in error, or blank without a default."""
        return self._values[address]

    def values(self, addresses: Iterable[Address]) -> list[Decimal | None]:
        return list(map(self._values.__getitem__, addresses))

    def is_own(self, address: Address) -> bool:
        return address in self.answers.addresses

    def is_unjustified(self, combination: str) -> bool:
        return combination in self._unjustified

    @cached_property
    def _values(self) -> dict[Address, Decimal | None]:
        withheld = dict.fromkeys(self.faulty)
        return {**self.questionnaire.defaults, **self.answers.numbers, **withheld}

    @cached_property
    def _unjustified(self) -> set[str]:
        given = self.answers.addresses
        costed = {code for name, code, year in given if not year and name in OWN_COST_FIELDS}
        return {code for code in costed if Address(Field.JUSTIFICATION, code) not in given}


@dataclass(frozen=True)
class Mix:
    """How one installation's activity is shared out in one year, by combination code."""

    # As answered, in %. None where an error leaves them unknown.
    rates: Mapping[str, Decimal] | None
    applicabilities: Mapping[str, Decimal | None]
    carried_from: int | None = None


Mixes = Mapping[tuple[str, int], Mix]
