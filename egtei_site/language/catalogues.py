"""Reads the .po files as they are, so that nothing has to be compiled or can go stale."""

import io
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

FOLDER = Path(__file__).parent
# What pages and files say; what the browser's scripts say; the bundled sectors' texts.
SITE, SCRIPTS, SECTORS = "site", "scripts", "sectors"


def path_of(language: str, domain: str) -> Path:
    return FOLDER / language / f"{domain}.po"


@cache
def catalogue(language: str, domain: str = SITE) -> NullTranslations:
    return read(language, domain)


def read(language: str, domain: str) -> NullTranslations:
    """English has no file, and gives each message back."""
    path = path_of(language, domain)
    if not path.exists():
        return NullTranslations()
    # Only now, since a command in English would otherwise wait for this import.
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with path.open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    compiled.seek(0)
    return GNUTranslations(compiled)
