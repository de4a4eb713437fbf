"""The Convention's pollutants, and how people spell them."""

import re
import unicodedata

from egtei_site.language import N_, _

POLLUTANTS = ("NMVOC", "NOx", "SO2", "NH3", "PM2.5", "PM10", "TSP")
_TRANSLATED = (N_("NMVOC"), N_("VOC"), N_("TSP"))


def _bare(text: str) -> str:
    return re.sub(r"[\s.,_-]", "", unicodedata.normalize("NFKC", text)).casefold()


_SPELLINGS = {_bare(name): name for name in POLLUTANTS} | {"voc": "NMVOC"}


def proper_name(text: str) -> str:
    """The usual spelling of a pollutant: "NMVOC" for "voc". An unknown one stays as it is."""
    return _SPELLINGS.get(_bare(text), text)


def shown(name: str) -> str:
    """In the current language. Formulas such as NOx, and a site's own names, stay as they are."""
    return _(name) if name in _TRANSLATED else name
