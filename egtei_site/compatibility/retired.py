"""Released names that the product no longer uses. They need no Django."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from questionnaires.method.maybe import Maybe, product, total


def weighted_total(weights: Iterable[Decimal], values: Iterable[Maybe]) -> Maybe:
    return total(map(product, weights, values))


Column = np.ndarray[Any, Any]

_LETTERS = re.compile("[À-ÖØ-öø-ɏЀ-ӿ]")
_FRENCH = re.compile(
    r"/ ?ans?\b|\b[dl]['’][a-z]|\b(?:de|du|des|la|le|les|et|en|par|pour|sans|avec|votre|vos|oui|"
    r"taux|ic|prix|valeurs?|tableau|combinaisons?|investissements?|avis|aucune?|plage|gaz|vapeur|"
    r"salaires?|solvants?|voitures?|autobus|moyenne?|usine|atelier)\b",
    re.IGNORECASE,
)


def may_be_translated(text: str) -> bool:
    """A guess, and often a wrong one: French without accents passes for English."""
    return bool(_LETTERS.search(text) or _FRENCH.search(text))
