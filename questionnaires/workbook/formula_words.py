"""The words that formulas give and compare, in the current language.

No translation may change a result. Where one could not be told from another, or would be taken
for a pattern or a number, the English words are used.
"""

import re
from decimal import Decimal
from functools import cache

from egtei_site.language import ENGLISH, current, pgettext, speaking
from questionnaires.answers.result_figures import WITHHELD, in_words
from questionnaires.answers.table_layout import NOT_AVAILABLE
from questionnaires.method.questions import Question

_SAFE = re.compile(r"[^\W\d][^*?~]{0,59}")
# Of all the choices of a list together, with a comma after each.
_LONGEST_LIST = 255


def word(code: str) -> str:
    """The word for a code such as "yes", "own" or WITHHELD."""
    return _words(current())[code]


def shown(figure: Decimal | str) -> Decimal | str:
    """A figure, or the word for the code that it has in place of a number."""
    return _words(current()).get(figure, figure) if isinstance(figure, str) else figure


def choices(question: Question) -> dict[str, str]:
    """The labels as a cell's list can hold them: short, and without commas or straight quotes."""
    room = _LONGEST_LIST // (len(question.choices) or 1) - 1
    labels = {
        code: " ".join(label.replace(",", " ").replace('"', "”")[:room].split())
        for code, label in question.choices.items()
    }
    return labels if _differ(labels) else {code: str(code) for code in labels}


# A workbook asks for these thousands of times.
@cache
def _words(_language: str) -> dict[str, str]:
    """In the current language, which is given only to keep each language's apart."""
    with speaking(ENGLISH):
        english = _groups()
    found: dict[str, str] = {}
    for group, otherwise in zip(_groups(), english, strict=True):
        is_safe = _differ(group) and all(map(_SAFE.fullmatch, group.values()))
        found |= group if is_safe else otherwise
    return found


def _groups() -> list[dict[str, str]]:
    """The words by code, in groups: one cell can give any word of one group."""
    return [
        {code: in_words(code) for code in (WITHHELD, NOT_AVAILABLE, "partial", "complete")},
        {"yes": pgettext("a check is passed", "yes"), "no": pgettext("a check is passed", "no")},
        {"given": pgettext("a year's rates", "given"), "none": pgettext("a year's rates", "none")},
        {
            "own": pgettext("origin of a figure", "own"),
            "default": pgettext("origin of a figure", "default"),
            "assumed": pgettext("origin of a figure", "assumed"),
        },
        {"justified": pgettext("a justification", "given")},
    ]


def _differ(texts: dict[str, str]) -> bool:
    return len({text.casefold() for text in texts.values()}) == len(texts)
