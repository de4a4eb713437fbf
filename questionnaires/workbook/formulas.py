"""Pieces of formulas. They use only functions that Excel and LibreOffice share.

A figure that depends on an error is the text "not calculated". Arithmetic on a text fails, and
`guarded` turns that failure into the text again, so it spreads as None does in the method.
"""

from collections.abc import Mapping
from decimal import Decimal

from questionnaires.answers import result_figures, table_layout
from questionnaires.method.answers import Address, Field
from questionnaires.method.questions import Question
from questionnaires.workbook.formula_words import word
from sectors.definition import SectorDefinition

NO_RATIO = f'"{result_figures.NO_RATIO}"'
# A text in a formula has at most 255 characters, and a quotation mark takes two.
_PIECE = 120

InputCells = Mapping[Address, str]


def literal(text: str) -> str:
    """A text in quotes, as a formula holds it."""
    pieces = [text[at : at + _PIECE].replace('"', '""') for at in range(0, len(text) or 1, _PIECE)]
    joined = "&".join(f'"{piece}"' for piece in pieces)
    return joined if len(pieces) == 1 else f"({joined})"


def said(code: str) -> str:
    """The `word` for a code, in quotes."""
    return literal(word(code))


def withheld() -> str:
    return said(result_figures.WITHHELD)


def not_available() -> str:
    return said(table_layout.NOT_AVAILABLE)


def yes_or_no(test: str) -> str:
    return f"IF({test},{said('yes')},{said('no')})"


def guarded(expression: str) -> str:
    """The expression, or "not calculated" if it fails."""
    return f"IFERROR({expression},{withheld()})"


def is_blank(cell: str) -> str:
    return f'TRIM({cell})=""'


def in_a_tonne(sector: SectorDefinition, ef_unit: str) -> str:
    """What activity × emission factor is divided by to give tonnes."""
    return f"{1000 / sector.kg_in(ef_unit):f}"


def is_euro(currency: str) -> str:
    return f'OR({is_blank(currency)},TRIM({currency})="EUR")'


def symbol(currency: str) -> str:
    """The symbol, or the code, of the currency that is entered in this cell."""
    return f'IF({is_euro(currency)},"€",UPPER(TRIM({currency})))'


def equals(cell: str, value: Decimal | str) -> str:
    """The test that a cell still holds this number, or starts with this text."""
    if isinstance(value, Decimal):
        return f"{cell}={value:f}"
    return f"LEFT({cell},{_PIECE})={literal(value[:_PIECE])}"


def checked(question: Question, cell: str, otherwise: str, rate: str = "") -> str:
    """The answer in a cell, divided by any exchange `rate`, or `otherwise` if the cell is blank.

    An answer that is out of range gives "not calculated".
    """
    value = guarded(f"{cell}/{rate}") if rate else cell
    tests = [f"ISNUMBER({cell})"]
    if question.minimum is not None:
        above = ">" if question.address.field in (Field.LIFETIME, Field.CAPACITY) else ">="
        tests.append(f"{cell}{above}{question.minimum:f}")
    if question.maximum is not None:
        tests.append(f"{cell}<={question.maximum:f}")
    return f"IF({is_blank(cell)},{otherwise},IF(AND({','.join(tests)}),{value},{withheld()}))"


def unless_withheld(cells: str, expression: str) -> str:
    """The expression, or "not calculated" if one of the cells is: SUM would skip that text."""
    return f"IF(COUNTIF({cells},{withheld()})>0,{withheld()},{expression})"


def ratio(numerator: str, denominator: str, factor: str = "") -> str:
    quotient = f"IF({denominator}=0,{NO_RATIO},{factor}{numerator}/{denominator})"
    return f"IF(COUNT({numerator},{denominator})=2,{quotient},{withheld()})"
