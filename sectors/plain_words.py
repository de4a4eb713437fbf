"""The keys, values and faults of a sector file, in words for those who never see the file."""

import re
from decimal import Decimal

from egtei_site.language import N_, _, conventions
from sectors.faults import Fault

# The lists at the top of a file, by what one of their entries is called.
ENTRY_NAMES = {
    "installations": N_("Installation {code}"),
    "primary_measures": N_("Primary measure {code}"),
    "secondary_measures": N_("Secondary measure {code}"),
    "combinations": N_("Combination {code}"),
    "prices": N_("Price {code}"),
}
# The keys at the top of a file. Their names begin a label.
PART_NAMES = {
    "format": N_("Format"),
    "slug": N_("Short name"),
    "edition": N_("Edition"),
    "name": N_("Name"),
    "pollutant": N_("Pollutant"),
    "document": N_("Document"),
    "price_year": N_("Price year"),
    "classification": N_("Codes"),
    "activity": N_("Activity"),
    "tables": N_("Table numbers"),
    "unabated_ef_band": N_("Allowed band of the unabated factors"),
    "cost_cis": N_("CIs of costs"),
    "prices": N_("Prices"),
    "savings_price": N_("Price of what is recovered"),
    "installations": N_("Installations"),
    "primary_measures": N_("Primary measures"),
    "secondary_measures": N_("Secondary measures"),
    "combinations": N_("Combinations"),
    "handbook": N_("Handbook"),
    "translations": N_("Translations"),
}
# The keys below them. Their names follow a comma.
_KEYS = {
    **{name: name.upper() for name in ("snap", "nfr", "gains", "rains")},
    "activity": N_("activity"),
    "activity_unit": N_("unit of activity"),
    "above": N_("threshold of solvent consumption"),
    "aggregated_rates": N_("aggregated rates"),
    "applicability": N_("applicability"),
    "assumed": N_("assumption"),
    "capacity": N_("capacity"),
    "caveat": N_("caution"),
    "ci": N_("CI"),
    "code": N_("code"),
    "columns": N_("columns"),
    "costs": N_("costs"),
    "country_prices": N_("country prices"),
    "default": N_("default price"),
    "derivations": N_("derivation"),
    "description": N_("description"),
    "efficiency": N_("efficiency"),
    "emission_factor": N_("emission factor"),
    "emission_factor_unit": N_("unit of the emission factors"),
    "emission_sources": N_("sources of emissions"),
    "emissions": N_("emissions"),
    "errata": N_("correction"),
    "exclusions": N_("exclusions"),
    "fixed_cost": N_("fixed cost"),
    "formula": N_("formula"),
    "fugitive": N_("fugitive emissions"),
    "gains_activity": N_("GAINS activity"),
    "high": N_("highest"),
    "holds": N_("correct text"),
    "investment": N_("investment"),
    "key": N_("key"),
    "lifetime": N_("lifetime"),
    "limits": N_("limit"),
    "low": N_("lowest"),
    "name": N_("name"),
    "note": N_("note"),
    "options": N_("option"),
    "party": N_("Party"),
    "printed": N_("printed text"),
    "process": N_("process"),
    "product_mix": N_("product mix"),
    "published": N_("published figure"),
    "quality": N_("quality"),
    "rate_advice": N_("advice on the rates"),
    "rates": N_("rates"),
    "reason": N_("reason"),
    "recovered": N_("share recovered"),
    "references": N_("references"),
    "regions": N_("region"),
    "regulation": N_("regulation"),
    "rounded_to": N_("rounding step"),
    "rows": N_("row"),
    "savings": N_("savings"),
    "scope": N_("scope"),
    "sections": N_("section"),
    "sector_prices": N_("sector prices"),
    "share": N_("share"),
    "share_of_solvent_input": N_("share of solvent input"),
    "solvent_content": N_("solvent content"),
    "source": N_("source"),
    "summary": N_("summary"),
    "technical_efficiency": N_("technical efficiency"),
    "text": N_("text"),
    "title": N_("title"),
    "topic": N_("topic"),
    "total": N_("total emissions"),
    "unabated_ef": N_("unabated emission factors"),
    "unabated_ef_range": N_("allowed range of the unabated factor"),
    "unit": N_("unit"),
    "unit_cost": N_("unit cost"),
    "value": N_("value"),
    "values": N_("values"),
    "variable_cost": N_("variable cost"),
    "waste_gas": N_("waste gas"),
    "weights": N_("part of the variable cost"),
    "year": N_("year"),
    "years": N_("year"),
}


def value_in_words(value: object) -> str:
    if not isinstance(value, Decimal):
        return str(value)
    text = f"{value.normalize():,f}".replace(",", "\u202f")
    # 15.125 could be read as fifteen thousand; 15.1250 cannot.
    zero = "0" if re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", text) else ""
    return text.replace(".", conventions.decimal_mark()) + zero


def key_in_words(name: str) -> str:
    """What a key within a part of a sector file is called."""
    return _(_KEYS[name]) if name in _KEYS else name.replace("_", " ")


def fault_in_words(fault: str) -> str:
    """A fault of a sector file, for those who see only the editor."""
    if not isinstance(fault, Fault) or not re.fullmatch(r"\w+(\[[^]]*\]|\.\w+)*", fault.place):
        return fault
    (part, code), *rest = re.findall(r"(\w+)(?:\[([^]]*)\])?", fault.place)
    if code and part in ENTRY_NAMES:
        first = _(ENTRY_NAMES[part], code=code)
    else:
        first = _(PART_NAMES.get(part, part))
    steps = [first, *(f"{key_in_words(name)} {entry}".strip() for name, entry in rest)]
    parts = {
        name: value_in_words(value) if isinstance(value, Decimal) else value
        for name, value in fault.parts.items()
    }
    return _(fault.in_editor, place=", ".join(steps), **parts)
