"""Pieces of formulas. They use only functions that Excel and LibreOffice share.

A figure that depends on an error is the word "withheld". Arithmetic on a word fails, and
`guarded` turns that failure into the word again, so it spreads as None does in the method.
"""

from collections.abc import Mapping
from decimal import Decimal

from questionnaires.exchange import outcomes, tables
from questionnaires.method.answers import Address, Field
from questionnaires.method.questions import Question
from sectors.definition import SectorDefinition

WITHHELD = f'"{outcomes.WITHHELD}"'
NOT_AVAILABLE = f'"{tables.NOT_AVAILABLE}"'
NO_RATIO = f'"{outcomes.NO_RATIO}"'

InputCells = Mapping[Address, str]


def guarded(expression: str) -> str:
    return f"IFERROR({expression},{WITHHELD})"


def is_blank(cell: str) -> str:
    return f'TRIM({cell})=""'


def in_a_tonne(sector: SectorDefinition, ef_unit: str) -> str:
    return f"{1000 / sector.kg_in(ef_unit):f}"


def is_euro(currency: str) -> str:
    return f'OR({is_blank(currency)},TRIM({currency})="EUR")'


def symbol(currency: str) -> str:
    return f'IF({is_euro(currency)},"€",UPPER(TRIM({currency})))'


def equals(cell: str, value: Decimal | str) -> str:
    if isinstance(value, Decimal):
        return f"{cell}={value:f}"
    # A text in a formula has at most 255 characters.
    start = value[:120].replace('"', '""')
    return f'LEFT({cell},120)="{start}"'


def checked(question: Question, cell: str, otherwise: str, rate: str = "") -> str:
    """The answer in a cell if it is in range, over any `rate`; `otherwise` if there is none."""
    value = guarded(f"{cell}/{rate}") if rate else cell
    tests = [f"ISNUMBER({cell})"]
    if question.minimum is not None:
        above = ">" if question.address.field in (Field.LIFETIME, Field.CAPACITY) else ">="
        tests.append(f"{cell}{above}{question.minimum:f}")
    if question.maximum is not None:
        tests.append(f"{cell}<={question.maximum:f}")
    return f"IF({is_blank(cell)},{otherwise},IF(AND({','.join(tests)}),{value},{WITHHELD}))"


def unless_withheld(cells: str, expression: str) -> str:
    """SUM skips words, so it needs telling."""
    return f"IF(COUNTIF({cells},{WITHHELD})>0,{WITHHELD},{expression})"


def ratio(numerator: str, denominator: str, factor: str = "") -> str:
    quotient = f"IF({denominator}=0,{NO_RATIO},{factor}{numerator}/{denominator})"
    return f"IF(COUNT({numerator},{denominator})=2,{quotient},{WITHHELD})"
