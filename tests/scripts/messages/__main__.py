"""`make messages`: brings the catalogues in line with the code, and says what to translate."""

import io
import re

import django
from babel.messages import pofile
from django.conf import settings

from egtei_site.language import ENGLISH, LANGUAGES
from egtei_site.language.catalogues import path_of
from tests.scripts.messages.extraction import DOMAINS, messages

# Babel fills these with placeholders, or with the time of day.
_UNUSED_HEADERS = re.compile(
    rb'^"(Project|Report|PO|Last|Language-Team|Generated).*\n', re.MULTILINE
)

settings.configure()
django.setup()
for language in LANGUAGES.keys() - {ENGLISH}:
    for domain in DOMAINS:
        path = path_of(language, domain)
        with path.open("rb") as file:
            catalogue = pofile.read_po(file, locale=language)
        catalogue.update(messages(domain), no_fuzzy_matching=True, update_creation_date=False)
        written = io.BytesIO()
        pofile.write_po(written, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
        path.write_bytes(_UNUSED_HEADERS.sub(b"", written.getvalue()).rstrip() + b"\n")
        forms = ([m.string] if isinstance(m.string, str) else m.string for m in catalogue if m.id)
        print(f"{path}: {sum(not texts or not all(texts) for texts in forms)} to translate")
