"""Tells whether a text may be in another language, so that English needs no catalogue."""

import re

_SIGNS = re.compile(
    r"[À-ÖØ-öø-ɏЀ-ӿ]|/ ?ans?\b|\b[dl]['’][a-z]|\b(?:de|du|des|la|le|les|et|en|par|pour|sans|avec|"
    r"votre|vos|oui|taux|ic|prix|valeurs?|tableau|combinaisons?|investissements?|avis|aucune?|"
    r"plage|gaz|vapeur|salaires?|solvants?|voitures?|autobus|moyenne?|usine|atelier)\b",
    re.IGNORECASE,
)


def may_be_translated(text: str) -> bool:
    """It has a letter that English lacks, or a French word that is usual in a table."""
    return bool(_SIGNS.search(text))
