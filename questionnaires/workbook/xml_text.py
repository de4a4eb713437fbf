"""Keeps the characters that XML cannot hold out of workbooks and Word reports.

A stored sector or a pasted name may have them, and one is enough to damage a whole file.
"""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    """With a space for each. A carriage return is among them, since XML would not give it back."""
    return _NOT_IN_XML.sub(" ", text)
