"""The 51 Parties to the Air Convention, by ISO 3166 code, and EU for the European Union."""

import unicodedata

from egtei_site.language import N_

PARTIES = {
    "AL": N_("Albania"),
    "AM": N_("Armenia"),
    "AT": N_("Austria"),
    "AZ": N_("Azerbaijan"),
    "BA": N_("Bosnia and Herzegovina"),
    "BE": N_("Belgium"),
    "BG": N_("Bulgaria"),
    "BY": N_("Belarus"),
    "CA": N_("Canada"),
    "CH": N_("Switzerland"),
    "CY": N_("Cyprus"),
    "CZ": N_("Czechia"),
    "DE": N_("Germany"),
    "DK": N_("Denmark"),
    "EE": N_("Estonia"),
    "ES": N_("Spain"),
    "EU": N_("European Union"),
    "FI": N_("Finland"),
    "FR": N_("France"),
    "GB": N_("United Kingdom"),
    "GE": N_("Georgia"),
    "GR": N_("Greece"),
    "HR": N_("Croatia"),
    "HU": N_("Hungary"),
    "IE": N_("Ireland"),
    "IS": N_("Iceland"),
    "IT": N_("Italy"),
    "KG": N_("Kyrgyzstan"),
    "KZ": N_("Kazakhstan"),
    "LI": N_("Liechtenstein"),
    "LT": N_("Lithuania"),
    "LU": N_("Luxembourg"),
    "LV": N_("Latvia"),
    "MC": N_("Monaco"),
    "MD": N_("Moldova"),
    "ME": N_("Montenegro"),
    "MK": N_("North Macedonia"),
    "MT": N_("Malta"),
    "NL": N_("Netherlands"),
    "NO": N_("Norway"),
    "PL": N_("Poland"),
    "PT": N_("Portugal"),
    "RO": N_("Romania"),
    "RS": N_("Serbia"),
    "RU": N_("Russian Federation"),
    "SE": N_("Sweden"),
    "SI": N_("Slovenia"),
    "SK": N_("Slovakia"),
    "TR": N_("Türkiye"),
    "UA": N_("Ukraine"),
    "US": N_("United States"),
}


def alphabetical(name: object) -> str:
    """A key for a Party or any other shown name, without its capitals and accents."""
    letters = unicodedata.normalize("NFKD", str(name))
    return "".join(c for c in letters if not unicodedata.combining(c)).casefold()
