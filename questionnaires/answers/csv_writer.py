"""Writes the answers table: a CSV file with one answer a row, under `field,code,year,value`."""

import csv
import io
import re
from decimal import Decimal

from egtei_site.language import ENGLISH, speaking
from questionnaires.answers import csv_safety
from questionnaires.answers.cover import INVENTED, Cover
from questionnaires.answers.evaluation import Texts, in_stated_currency, number_in
from questionnaires.answers.fingerprints import fingerprint, sector_check, travels
from questionnaires.method.display import plain
from questionnaires.method.questionnaire import Questionnaire
from sectors.price_index import DOCUMENT_PRICE_YEAR

HEADER = ("field", "code", "year", "value")
# Rows of this field describe the file; they are not answers.
ABOUT = "about"
# Tells whether a spreadsheet has taken the file's decimal points for marks between thousands.
DECIMAL_CHECK = "1.2345"


def write(questionnaire: Questionnaire, texts: Texts, cover: Cover) -> bytes:
    """Every question gets a row, so that an empty one can be filled in or cleared.

    Programs read it, so it is the same in every language.
    """
    with speaking(ENGLISH):
        return _write(in_stated_currency(questionnaire.in_language(), texts), texts, cover)


def _write(questionnaire: Questionnaire, texts: Texts, cover: Cover) -> bytes:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(HEADER)
    for code, year, text in _about(questionnaire, texts, cover):
        if text:
            writer.writerow((ABOUT, code, year, text))
    for address, question in questionnaire.questions.items():
        if travels(address):
            text = texts.get(address, "")
            value = number_in(question, text)
            if value is None:
                text = csv_safety.defuse(text)
            elif text == plain(value):
                text = _written(value)
            writer.writerow((*address, text))
    # The mark makes Excel read the file as UTF-8.
    return output.getvalue().encode("utf-8-sig")


def _about(
    questionnaire: Questionnaire, texts: Texts, cover: Cover
) -> list[tuple[str, int | None, str]]:
    """The code, year and value of each row that describes the file."""
    sector = questionnaire.sector
    terms = questionnaire.terms
    price_years = {DOCUMENT_PRICE_YEAR, sector.price_year, terms.price_year}
    return [
        ("notice", None, INVENTED if cover.invented else ""),
        ("sector", None, sector.slug),
        ("edition", None, str(sector.edition)),
        ("sector_check", None, f"s{sector_check(sector)}"),
        ("pollutant", None, csv_safety.defuse(sector.pollutant_name)),
        ("money", None, questionnaire.money),
        ("party", None, cover.party_code),
        ("round", None, csv_safety.defuse(cover.round_name)),
        ("downloaded", None, cover.made_at.isoformat()),
        ("fingerprint", None, f"f{fingerprint(texts)}"),
        ("decimal_check", None, DECIMAL_CHECK),
        ("interest_rate", None, _written(terms.interest_rate)),
        ("price_year", None, str(terms.price_year)),
        ("asks_plan", None, "yes" if terms.asks_plan else ""),
        *(
            ("price_index", y, _written(level))
            for y, level in terms.price_index
            if y in price_years
        ),
        *(("default_ci", year, _written(terms.default_ci(year))) for year in terms.years),
    ]


def _written(value: Decimal) -> str:
    """With three decimals, 0.094 would be 94 to a German spreadsheet; 0.0940 is not."""
    text = plain(value)
    return f"{text}0" if re.search(r"\.[0-9]{3}$", text) else text
