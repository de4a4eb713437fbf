"""What can be wrong with a translation, short of its meaning."""

import re
from collections import Counter
from functools import cache

from babel.messages import pofile

from egtei_site.language.catalogues import SECTORS, path_of
from tests.scripts.messages.extraction import ROOT

_PARTS = re.compile(r"\{\w*\}|%\(\w+\)[sd]")
_TAGS = re.compile(r"</?[a-z][^>]*>")
_COLUMNS = ("en", "fr", "ru")


def read(language, domain):
    with path_of(language, domain).open("rb") as file:
        return pofile.read_po(file, locale=language, abort_invalid=True)


def faults(wanted, catalogue, language, domain):
    """Those of a catalogue, beside the messages that the code has."""
    found = [
        f"{message.id!r}: no longer in the code"
        for message in catalogue
        if message.id and wanted.get(message.id, message.context) is None
    ]
    for message in filter(lambda message: message.id, wanted):
        given = catalogue.get(message.id, message.context)
        found += [f"{message.id!r}: {fault}" for fault in _of(message, given, catalogue, domain)]
        if given and domain != SECTORS:
            source = message.id[-1] if message.pluralizable else message.id
            found += [f"{source!r}: the glossary has “{t}”" for t in _off(source, given, language)]
    return found


def _forms(message):
    return [message.string] if isinstance(message.string, str) else list(message.string)


def _of(message, given, catalogue, domain):
    if given is None or given.id != message.id or not all(_forms(given)):
        yield "missing"
        return
    if given.fuzzy:
        yield "fuzzy"
    if message.pluralizable and len(_forms(given)) != catalogue.num_plurals:
        yield "needs every plural form"
    source = message.id[-1] if message.pluralizable else message.id
    for text in _forms(given):
        if set(_PARTS.findall(text)) != set(_PARTS.findall(source)):
            yield "a placeholder is changed"
        if Counter(_TAGS.findall(text)) != Counter(_TAGS.findall(source)):
            yield "a tag is changed"
        if any(mark in _bare(text) and mark not in _bare(source) for mark in '{}<"'):
            yield "has a sign that would break a page"
        if "%(" in source and "%" in _bare(text).replace("%%", ""):
            yield "a per cent sign must be doubled"
        if _figures(text) != _figures(source) and domain == SECTORS:
            yield "a figure is changed"


def _bare(text):
    return _TAGS.sub("", _PARTS.sub("", text))


def _figures(text):
    return sorted(re.findall(r"[0-9]+", re.sub(r"(?<=[0-9])\s(?=[0-9]{3})", "", text)))


@cache
def glossary():
    """From the documentation, so that there is only one."""
    table = (ROOT / "docs" / "languages.md").read_text().partition("| English | Français")[2]
    rows = table.partition("\n\n")[0].splitlines()[2:]
    return [dict(zip(_COLUMNS, row.strip("| ").split(" | "), strict=True)) for row in rows]


def _off(source, given, language):
    """The glossary's terms that the translation lacks. Endings may differ."""
    for terms in glossary():
        english = re.sub("y$", "(y|ies)", terms["en"])
        flags = 0 if terms["en"].isupper() else re.IGNORECASE
        if re.search(rf"(?<![\w.-]){english}s?(?![\w-])", _bare(source), flags):
            stems = [word[: max(3, len(word) - 3)] for word in terms[language].lower().split()]
            stems = [stem for stem in stems if stem != "de"]
            if not all(stem in text.lower() for text in _forms(given) for stem in stems):
                yield terms[language]
