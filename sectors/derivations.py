"""Calculates a handbook's derivations, and which combinations meet its regulation."""

import ast
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from egtei_site.language import N_
from sectors.definition import Combination, Installation, SectorDefinition
from sectors.faults import fault
from sectors.figures import Cost, Figure
from sectors.handbook import Derivation, Limit
from sectors.limits import MOST_FORMULA_TEXT, MOST_POWERS

# The arithmetic with its numbers filled in: signs and brackets, and the numbers between them.
Working = list[str | Decimal]

# The symbol of each, how tightly it binds, and what it does.
_OPERATORS: dict[type[ast.AST], tuple[str, int, Callable[[Decimal, Decimal], Decimal]]] = {
    ast.Add: (" + ", 1, operator.add),
    ast.Sub: (" − ", 1, operator.sub),
    ast.Mult: (" × ", 2, operator.mul),
    ast.Div: (" / ", 2, operator.truediv),
    ast.Pow: ("^", 3, operator.pow),
}
_UNWORKABLE = N_(
    "{place}: it cannot be calculated; check its signs, divisors and straight quotation marks"
)
_RANK_OF_A_NUMBER = 4  # binds more tightly than any operator
_LARGEST = Decimal("1e18")


class DerivationError(Exception):
    """Its one argument is a `Fault`."""


class _UnknownTermError(Exception):
    def __init__(self, message: str, **parts: str) -> None:
        self.message = message
        self.parts = parts


@dataclass(frozen=True)
class Derived:
    derivation: Derivation
    working: Working
    value: Decimal

    @property
    def agrees(self) -> bool:
        """Whether the value rounds to the published figure."""
        return abs(self.value - self.derivation.published) <= self.derivation.rounded_to / 2


@dataclass(frozen=True)
class Compliance:
    combination: Combination
    solvent_input: Decimal  # t/y
    share: Decimal  # emitted, in % of the input
    limit: Limit | None  # none below the regulation's threshold

    @property
    def complies(self) -> bool:
        return self.limit is None or self.share <= self.limit.total


def derive(sector: SectorDefinition) -> list[Derived]:
    """Calculate each formula of the handbook. Raises DerivationError at the first that fails."""
    # A power takes far longer than any other step.
    formulas = " ".join(item.formula for item in sector.handbook.derivations)
    if len(formulas) > MOST_FORMULA_TEXT or formulas.count("**") > MOST_POWERS:
        message = N_(
            "{place}: the formulas may have {length} characters and {powers} powers in all"
        )
        raise DerivationError(
            fault("handbook.derivations", message, length=MOST_FORMULA_TEXT, powers=MOST_POWERS)
        )
    earlier: dict[str, Decimal] = {}
    found = []
    for derivation in sector.handbook.derivations:
        place = f"handbook.derivations[{derivation.title}]"
        try:
            tree = ast.parse(derivation.formula.strip(), mode="eval").body
            value, working, _rank = _evaluate(tree, sector, earlier)
        except _UnknownTermError as error:
            raise DerivationError(fault(place, error.message, **error.parts)) from error
        except (SyntaxError, ArithmeticError, ValueError, RecursionError, MemoryError) as error:
            raise DerivationError(fault(place, _UNWORKABLE)) from error
        earlier[derivation.key] = value
        found.append(Derived(derivation, working, value))
    return found


def solvent_input(installation: Installation) -> Decimal:
    """The solvent that an installation uses in t/y, from its product mix."""
    content = sum(p.share.value * p.solvent_content.value for p in installation.product_mix)
    assert installation.capacity, "a product mix needs a capacity"
    return installation.capacity.value * content / 10_000


def compliance(sector: SectorDefinition) -> Iterator[Compliance]:
    """Each combination that has the figures to be held against the regulation's limits."""
    regulation = sector.handbook.regulation
    for combination in sector.combinations:
        installation = sector.installation(combination.ric)
        share = combination.share_of_solvent_input
        if regulation and regulation.limits and share and installation.product_mix:
            used = solvent_input(installation)
            reached = (limit for limit in regulation.limits if used > limit.above)
            limit = max(reached, key=lambda limit: limit.above, default=None)
            yield Compliance(combination, used, share.value, limit)


def _evaluate(
    node: ast.expr, sector: SectorDefinition, earlier: dict[str, Decimal]
) -> tuple[Decimal, Working, int]:
    """The value, its working, and how tightly that binds."""
    match node:
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            symbol, rank, apply = _OPERATORS[type(sign)]
            first, first_working, first_rank = _evaluate(left, sector, earlier)
            second, second_working, second_rank = _evaluate(right, sector, earlier)
            working = [
                *(["(", *first_working, ")"] if first_rank < rank else first_working),
                symbol,
                *(["(", *second_working, ")"] if second_rank <= rank else second_working),
            ]
            return _bounded(apply(first, second)), working, rank
        case ast.UnaryOp(ast.USub(), ast.Constant(int() | float() as number)):
            value = -Decimal(repr(number))
        case ast.Constant(int() | float() as number):
            value = Decimal(repr(number))
        case ast.Name(name) if name in earlier:
            value = earlier[name]
        case ast.Call(ast.Name(name), [ast.Constant(str(code))], []):
            value = _figure(sector, name, code)
        case _:
            raise _UnknownTermError(
                N_("{place}: “{term}” is not a number, an earlier key or a figure"),
                term=ast.unparse(node),
            )
    return _bounded(value), [value], _RANK_OF_A_NUMBER


def _bounded(value: Decimal) -> Decimal:
    if not value.is_finite() or (value and not 1 / _LARGEST < abs(value) < _LARGEST):
        raise OverflowError
    return value


def _figure(sector: SectorDefinition, name: str, code: str) -> Decimal:
    try:
        part = sector.combination(code) if " " in code else sector.installation(code)
        figure = vars(part).get(name)
    except KeyError:
        figure = None
    if not isinstance(figure, Figure | Cost) or figure.value is None:
        raise _UnknownTermError(
            N_("{place}: the sector has no figure {key} for {code}"), key=name, code=code
        )
    return figure.value
