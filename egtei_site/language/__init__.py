"""The language in which the site speaks just now, and its messages in that language.

Every layer uses this package, so it imports nothing else of the project's, and no Django.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from decimal import Decimal

from egtei_site.language.catalogues import catalogue

ENGLISH = "en"
# Each by its own name.
LANGUAGES = {ENGLISH: "English", "fr": "Français", "ru": "Русский"}

_CURRENT = ContextVar("language", default=ENGLISH)
current = _CURRENT.get
# What else must change with the language. Django, where it is loaded, adds its own translations.
FOLLOWERS: list[Callable[[str], AbstractContextManager[None]]] = []


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Make this the current language within the block."""
    token = _CURRENT.set(language)
    try:
        with ExitStack() as stack:
            for follower in FOLLOWERS:
                stack.enter_context(follower(language))
            yield
    finally:
        _CURRENT.reset(token)


def _(message: str, /, **parts: object) -> str:
    """The message in the current language, with its named parts filled in."""
    language = _CURRENT.get()
    if message and language != ENGLISH:
        message = catalogue(language).gettext(message)
    return message.format(**parts) if parts else message


def pgettext(context: str, message: str, /, **parts: object) -> str:
    """For a word whose translation depends on where it stands."""
    language = _CURRENT.get()
    if language != ENGLISH:
        message = catalogue(language).pgettext(context, message)
    return message.format(**parts) if parts else message


def ngettext(singular: str, plural: str, count: int | Decimal, /, **parts: object) -> str:
    """`{count}` stands for the count, unless a part of that name gives it as text."""
    language, whole = _CURRENT.get(), abs(int(count))
    if count % 1:
        # A fraction takes the form of 2, but in French that of its whole part.
        whole = whole if language == "fr" else 2
    message = catalogue(language).ngettext(singular, plural, whole)
    return message.format(**{"count": count, **parts})


def N_(message: str) -> str:  # noqa: N802 (gettext's usual name)
    """Marks a constant for the catalogues. It stays English until it passes through `_`."""
    return message
