"""Reads an address's field, code and year, however a person or a spreadsheet spelt them."""

import re

from questionnaires.answers.numbers import tidy
from questionnaires.method.answers import COST_ANSWERS, Field

# How many two-digit parts a field's code has.
_PARTS: dict[str, int] = {
    **dict.fromkeys(
        (Field.ACTIVITY, Field.ACTIVITY_CI, Field.UNABATED_EF, Field.UNABATED_EF_CI), 1
    ),
    **dict.fromkeys((Field.AGGREGATED_RATE, Field.AGGREGATED_APPLICABILITY), 2),
    **dict.fromkeys((Field.APPLICATION_RATE, Field.APPLICABILITY, Field.PLANNED_RATE), 3),
    **dict.fromkeys((*COST_ANSWERS, Field.JUSTIFICATION), 3),
}
_YEAR = re.compile(r"([12])[ .,']?([0-9]{3})(?:[.,]0+)?")


def read_name(text: str) -> str:
    """A field, a column title or a price code, in small letters with underscores."""
    return re.sub(r"[\s\-_]+", "_", tidy(text).casefold().replace("i̇", "i").replace("ı", "i"))


def read_code(field: str, text: str) -> str:
    """The code in its proper spelling; what is no code at all comes back as it is."""
    if field not in _PARTS:
        return read_name(text)
    count = _PARTS[field]
    text = tidy(text).lstrip("'")
    parts = re.split(r"[\s\-_./]+", text)
    if len(parts) == count and all(re.fullmatch("[0-9]{1,2}", part) for part in parts):
        return " ".join(part.zfill(2) for part in parts)
    if joined := re.fullmatch(rf"([0-9]{{1,{2 * count}}})(?:[.,]0+)?", text):
        return " ".join(re.findall("..", joined[1].zfill(2 * count)))
    return text


def read_year(text: str) -> int | None:
    """None for a blank. Raises ValueError for what is no year."""
    text = tidy(text).lstrip("'")
    if not text:
        return None
    if match := _YEAR.fullmatch(text):
        return int(match[1] + match[2])
    raise ValueError(text)
