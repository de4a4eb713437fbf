"""Keeps the tokens of password links out of the log, whoever writes the line."""

import logging
import re

_TOKEN = re.compile(r"(?i)(/invitation/|/password/+(?!forgotten/)(?=[^/\s]+/+[^\s'\"]))[^\s'\"]+")


def without_tokens(text: str) -> str:
    return _TOKEN.sub(r"\1<token>", text)


class WithoutTokens(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = without_tokens(record.getMessage()), None
        if record.exc_info:
            record.exc_text = without_tokens(logging.Formatter().formatException(record.exc_info))
        return True
