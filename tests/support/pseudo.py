"""A language in which every marked message has lost its Latin letters.

Whatever Latin words remain were never marked. It poses as Bulgarian, in which Django's own
messages and Babel's dates are Cyrillic too.
"""

import io
import re
from functools import cache
from gettext import GNUTranslations
from html.parser import HTMLParser

from babel.messages import Catalog, mofile

from egtei_site import language
from egtei_site.language import catalogues
from tests.scripts.messages.extraction import messages

CODE = "bg"
_LATIN = "abcdefghijklmnopqrstuvwxyz"
_OTHER = "абцдефгхижклмнопярстувшщыз"
_LETTERS = str.maketrans(_LATIN + _LATIN.upper(), _OTHER + _OTHER.upper())
_KEPT = re.compile(r"(\{\w*\}|%\(\w+\)[sd]|<[^>]*>|&\w+;)")
_ATTRIBUTES = ("title", "alt", "placeholder", "aria-label", "data-confirm", "data-source")


def garbled(text):
    return "".join(
        part if at % 2 else part.translate(_LETTERS) for at, part in enumerate(_KEPT.split(text))
    )


@cache
def _catalogue(domain):
    found = Catalog(locale=CODE, fuzzy=False)
    for message in messages(domain):
        if message.id:
            texts = tuple(map(garbled, message.id)) if message.pluralizable else garbled(message.id)
            found.add(message.id, texts, context=message.context)
    compiled = io.BytesIO()
    mofile.write_mo(compiled, found)
    return GNUTranslations(io.BytesIO(compiled.getvalue()))


def install(monkeypatch):
    """Makes `CODE` a language of the site, for one test."""
    real = catalogues.read
    monkeypatch.setitem(language.LANGUAGES, CODE, garbled("Pseudo"))
    monkeypatch.setattr(
        catalogues, "read", lambda code, of: _catalogue(of) if code == CODE else real(code, of)
    )


class _Texts(HTMLParser):
    """What a person sees or hears. `translate="no"` marks what is the same in every language."""

    def __init__(self):
        super().__init__()
        self.found, self.skipped = [], []

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        is_skipped = (
            tag in ("script", "code", "kbd", "pre", "svg") or given.get("translate") == "no"
        )
        if (self.skipped and tag == self.skipped[-1]) or (is_skipped and tag != "input"):
            self.skipped.append(tag)
        elif not self.skipped and not is_skipped:
            self.found += [given[name] for name in _ATTRIBUTES if given.get(name)]

    def handle_endtag(self, tag):
        if self.skipped and tag == self.skipped[-1]:
            self.skipped.pop()

    def handle_data(self, data):
        if not self.skipped:
            self.found.append(data)


def texts_of(html):
    parser = _Texts()
    parser.feed(html)
    return parser.found


# Names, codes and symbols that no language changes.
_SAME = re.compile(
    r"\S+@\S+|https?://\S+|\.[a-z]{3,4}\b|\b[A-Z][A-Z0-9_]+s?\b|\b\d[A-Za-z0-9]+\b|"
    r"\b(Excel|Word|LibreOffice|WebDab|NOx|Alt|Ctrl)\b"
)


def unmarked(texts, written=()):
    """The texts that still have Latin words, apart from what people have `written`."""
    found = []
    for text in texts:
        rest = text
        for words in sorted(written, key=len, reverse=True):
            rest = rest.replace(words, "")
        if re.search("[A-Za-z]{2,}|/[yh]\\b|\\bt\\b", _SAME.sub("", rest)):
            found.append(" ".join(text.split()))
    return list(dict.fromkeys(found))
