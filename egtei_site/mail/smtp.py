"""Django's SMTP backend, with the timeouts of RFC 5321, section 4.5.3.2."""

import smtplib
from typing import Any

from django.core.mail.backends import smtp

# In seconds. A server that is slow to confirm has often taken the letter, and would get it twice.
TO_CONNECT, FOR_A_REPLY, FOR_CONFIRMATION = 20, 300, 600
SERVER_SAID = "The mail server said: "


class _Smtp(smtplib.SMTP):
    """Waits longer for some replies than for others."""

    _timeout = FOR_A_REPLY

    def getreply(self) -> tuple[int, bytes]:
        if self.sock:
            self.sock.settimeout(self._timeout)
        return super().getreply()

    def data(self, msg: Any) -> tuple[int, bytes]:
        self._timeout = FOR_CONFIRMATION
        return super().data(msg)

    def quit(self) -> tuple[int, bytes]:
        self._timeout = TO_CONNECT
        return super().quit()


class _SmtpOverSsl(_Smtp, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options | {"timeout": TO_CONNECT})

    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _SmtpOverSsl if self.use_ssl else _Smtp


def is_permanent(error: Exception) -> bool:
    """Whether the same letter would be refused again."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= 500 for code, _ in error.recipients.values())
    if isinstance(error, smtplib.SMTPResponseException):
        return error.smtp_code >= 500
    return not isinstance(error, OSError)


def in_words(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, text = next(iter(error.recipients.values()))
    elif isinstance(error, smtplib.SMTPResponseException):
        code, text = error.smtp_code, error.smtp_error  # type: ignore[assignment]
    else:
        return str(error) or type(error).__name__
    reply = text.decode(errors="replace") if isinstance(text, bytes) else text
    return f"{SERVER_SAID}{code} {reply}"
