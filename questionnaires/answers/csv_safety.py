"""Keeps a spreadsheet from running a text in a CSV file as a formula."""

import re

_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def defuse(text: str) -> str:
    """The text with an apostrophe before it, if it would start a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def undefuse(text: str) -> str:
    """The text as it was before `defuse`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text
