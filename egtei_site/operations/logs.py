"""Keeps out of the log the tokens of password links, and tracebacks that show no fault."""

import logging

from egtei_site.accounts.link_redaction import without_tokens


class WithoutRefusalsTraceback(logging.Filter):
    """Django logs one for a 400 or a 403 too, where nothing has failed."""

    def filter(self, record: logging.LogRecord) -> bool:
        if getattr(record, "status_code", 500) < 500:
            record.exc_info = record.exc_text = None
        return True


class WithoutTokens(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = without_tokens(record.getMessage()), None
        if record.exc_info:
            record.exc_text = without_tokens(logging.Formatter().formatException(record.exc_info))
        return True
