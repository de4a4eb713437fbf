"""Takes the secret part out of any password link in a text, before it is logged or shown."""

import re

_TOKEN = re.compile(r"(?i)(/invitation/|/password/+(?!forgotten/)(?=[^/\s]+/+[^\s'\"]))[^\s'\"]+")


def without_tokens(text: str) -> str:
    return _TOKEN.sub(r"\1<token>", text)
