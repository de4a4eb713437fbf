"""Finds every marked message, with Babel and Django alone: no gettext tools are needed."""

import io
from functools import cache
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract
from django.utils.translation.template import templatize

from egtei_site.language.catalogues import SCRIPTS, SECTORS, SITE
from sectors import loader
from sectors.translations import texts_of

ROOT = Path(__file__).parent.parent.parent
DOMAINS = (SITE, SCRIPTS, SECTORS)
_KEYWORDS = {
    **dict.fromkeys(("_", "N_", "gettext", "gettext_lazy")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ((1, "c"), 2)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), (1, 2)),
    "npgettext": ((1, "c"), 2, 3),
}


def _files(*patterns):
    found = (path for pattern in patterns for path in ROOT.glob(pattern))
    return sorted(path for path in found if "migrations" not in path.parts)


def _sources(domain):
    if domain == SCRIPTS:
        for path in _files("static/js/**/*.js"):
            yield path, "javascript", path.read_text()
        return
    for path in _files("egtei_site/**/*.py", "sectors/**/*.py", "questionnaires/**/*.py"):
        yield path, "python", path.read_text()
    for path in _files("templates/**/*.html", "templates/**/*.txt"):
        # Its indentation would be no valid Python.
        lines = templatize(path.read_text(), origin=str(path)).splitlines()
        yield path, "python", "\n".join(map(str.lstrip, lines))


@cache
def messages(domain):
    found = Catalog(fuzzy=False)
    if domain == SECTORS:
        for path in loader.bundled_files().values():
            for text in texts_of(loader.load(path)):
                found.add(text, locations=[(path.name, None)])
        return found
    for path, syntax, code in _sources(domain):
        marked = extract(
            syntax,
            io.BytesIO(code.encode()),
            _KEYWORDS,
            ["Translators:"],
            {"parse_template_string": True},
            strip_comment_tags=True,
        )
        for _, message, comments, context in marked:
            place = [(str(path.relative_to(ROOT)), None)]
            found.add(message, locations=place, auto_comments=comments, context=context)
    return found
