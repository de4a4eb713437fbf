"""Tells whether a text may be in another language, so that English needs no catalogue."""

import re

_LETTERS = re.compile("[À-ÖØ-öø-ɏЀ-ӿ]")
_FRENCH = re.compile(
    r"/ ?ans?\b|\b[dl]['’][a-z]|\b(?:de|du|des|la|le|les|et|en|par|pour|sans|avec|votre|vos|oui|"
    r"taux|ic|prix|valeurs?|tableau|combinaisons?|investissements?|avis|aucune?|plage|gaz|vapeur|"
    r"salaires?|solvants?|voitures?|autobus|moyenne?|usine|atelier)\b",
    re.IGNORECASE,
)


def may_be_translated(text: str) -> bool:
    """It has a letter that English lacks, or a French word that is usual in a table."""
    return bool(_LETTERS.search(text) or _FRENCH.search(text))
