"""The words that the reader knows.

No list can understand every table, so do not lengthen these: an unknown word leads to a question.
"""

import re

from questionnaires.answers.addresses import read_name
from questionnaires.importing.labelled.facts import Fact, Holds, Qualifier, Role
from questionnaires.method.answers import COST_FIELDS, Field
from questionnaires.method.questions import VERDICT_SUBJECTS


def any_of(pattern: str) -> re.Pattern[str]:
    """Matches whole words only, in any letter case."""
    return re.compile(rf"(?<![^\W\d])(?:{pattern})(?![^\W\d])", re.IGNORECASE)


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


# By the time these are tried, `split_unit` has turned the French "de" into "of".
HOLDS = {
    Holds.PMC: any_of(r"pmc|primary( measures?)?( code)?( pmc)?|mesure primaire|первичная мера"),
    Holds.SMC: any_of(
        r"smc|secondary( measures?)?( code)?( smc)?|mesure secondaire|вторичная мера"
    ),
    Holds.CODES: any_of(
        r"((ric?|pmc|smc|codes?|(reference )?installations?|combinations?|measures?|names?|"
        r"description|parameters?|paramètres?|fields?|variables?|items?|of|"
        r"référence(?<=of référence)|"
        r"combinaisons?|mesures?|nom|код|(эталонная )?установка|сочетание|мера|название|параметр)"
        r"[ /\\_-]*)+( ?years?)?"
    ),
    Holds.YEARS: any_of(r"years?|années?|годы?"),
    Holds.UNITS: any_of(r"units?( (of )?measure)?|unité|единица( измерения)?|ед\. ?изм\.?"),
    # As in SDMX, the statistical offices' format.
    Holds.POWERS: any_of(r"unit mult"),
    Holds.ROW_NUMBERS: any_of(r"n[or°º]\.?|#|№( п/п)?"),
    Holds.NOTES: any_of(
        r"notes?|comments?|remarks?|sources?|references?|commentaires?|remarques?|"
        r"примечани[ея]|комментари[йи]|источники?"
    ),
    Holds.PARTIES: any_of(r"country|countries|party|pays|partie|страна|сторона"),
    Holds.VALUES: any_of(
        r"values?|valeur|prix|цена|значение|amount|yours|your (price|figure|value)s?|"
        r"user input( mean)?|(country|sector)[ -]specific (costs?|values?|prices?)|"
        r"(votre|vos) (prix|valeurs?|chiffres?)|ваш[аеи] (цен[аы]|значени[ея]|данные)"
    ),
}
MEANINGS: list[tuple[re.Pattern[str], Fact, str]] = [
    (any_of(pattern), fact, value)
    for pattern, fact, value in (
        (
            r"allowed range|used in this sector|activity to (share out|distribute)|^q$|"
            r"(plage|fourchette) (autorisée|admise|permise)|допустимый диапазон",
            Fact.ROLE,
            Role.REMINDER,
        ),
        (
            r"totals?|sum|subtotal|all installations|totaux|somme|toutes les installations|"
            r"итого?|всего|сумма|все установки",
            Fact.ROLE,
            Role.TOTAL,
        ),
        (
            r"defaults?|proposals?|proposed|(par )?d[ée]faut|proposée?s?|propositions?|"
            r"(по )?умолч(анию)?|предл(ож[а-я]+|агаем[а-я]+)?",
            Fact.ROLE,
            Role.DEFAULT,
        ),
        (r"aggreg(ated)?|agrégée?s?|агрегированн[а-я]+", Fact.AGGREGATED, "yes"),
        (r"we?m|no additional measures", Fact.PLANNED, ""),
        (r"wam|(with )?additional measures|planned(?= rates?)", Fact.PLANNED, "yes"),
        (
            r"ci|cv|±|confidence( intervals?)?|uncertainty|coefficient of variation|incertitudes?|"
            r"неопредел[её]нность|ic|intervalles? of confiance|ди|"
            r"доверительный интервал|коэффициент вариации",
            Fact.QUALIFIER,
            Qualifier.CI,
        ),
        (
            r"applicabilit(y|ies|és?|es?)( factors?)?|(?<!taux )(?<!taux d')appl(?!\.? rate)|"
            r"применимост[ьи]|(?<!доля )прим(ен)?(?=\.)|"
            r"max(imum)?(?=.* (share|rate))|"
            r"(?<=taux )max(imal|imum)?|макс(имальная)?(?=\.? доля)",
            Fact.QUALIFIER,
            Qualifier.APPLICABILITY,
        ),
        (
            r"(unabated )?(emission factors?|ef)|"
            r"facteurs? d'[ée]missions?( (avant|sans) réduction)?|"
            r"коэффициенты? выбросов( без (мер борьбы|сокращения))?",
            Fact.FIELD,
            Field.UNABATED_EF,
        ),
        (
            r"(application |appl\.? )?rates?|shares?|taux|дол[яи]( применения)?",
            Fact.FIELD,
            Field.APPLICATION_RATE,
        ),
        (
            r"activit(y|ies|és?)( levels?)?|production|output|tonnage|производство|"
            r"деятельность|(уров(ень|ни)|объ[её]мы?) деятельности",
            Fact.FIELD,
            Field.ACTIVITY,
        ),
        (r"investments?( costs?)?|capex|investissements?|инвестиции", Fact.FIELD, Field.INVESTMENT),
        (
            r"fixed( operating)?( costs?| oc)?|co[ûu]ts? (d'exploitation )?fixes?|"
            r"постоянные( эксплуатационные)? затраты",
            Fact.FIELD,
            Field.FIXED_COST,
        ),
        (
            r"variable( operating)? (costs?|oc)|co[ûu]ts? (d'exploitation )?variables?|"
            r"переменные( эксплуатационные)? затраты",
            Fact.FIELD,
            Field.VARIABLE_COST,
        ),
        (r"life ?time|durée of vie|срок службы", Fact.FIELD, Field.LIFETIME),
        (r"(plant )?(size|capacity)|taille|capacité|мощность", Fact.FIELD, Field.CAPACITY),
        (r"justifications?|обоснование", Fact.FIELD, Field.JUSTIFICATION),
        (
            r"[eé]missions?|выброс(ы|ов)|savings|net cost|co[ûu]ts? nets?|чистые затраты|"
            r"abated|abatement(?! (measure|techn))|(?<!мер[аы] )(?<!без )сокращени[ея]|"
            r"(?<!mesure of )(?<!mesures of )(?<!sans )(?<!avant )réductions?",
            Fact.ROLE,
            Role.OTHER,
        ),
    )
]
LITTLE = any_of(
    r"a|in|of|for|the|and|on|at|by|per|to|from|all|are|years?|y|base year|table|sector|"
    r"estimated?|est|projection|projected|proj|forecast|actual|provisional|reported|"
    r"optional|net of taxes|operating|values?|data( mean)?|figures?|^mean$|used|secretariat|own|"
    r"yours?|products?|manufactured|reference( installations)?|installation|ric?|pmc|smc|"
    r"combinations?|code|units?|[dl]|d[eu]|des|la|les?|en|et|pour|années?|tableau|secteur|"
    r"estimation|prévision|valeurs?|référence|combinaisons?|в|и|по|за|для|годы?|таблица|"
    r"сектор|оценка|прогноз|значение|эталонная|установка|сочетание|код"
)
# These say nothing new in a table of money, or of emission factors. In any other they do.
OF_MONEY = any_of(r"prices?|costs?|prix|co[ûu]ts?|цен[аы]|затраты")
OF_THE_POLLUTANT = any_of(r"(nm)?voc|cov(nm)?|(нм)?лос")
# It is in doubt only among rates, where the round asks for two projections.
PLANNED = any_of("planned")
TOPICAL = (OF_MONEY, OF_THE_POLLUTANT, PLANNED)
# Known words that make another quantity of a field: the value of production is money.
MISLEADING: dict[str, re.Pattern[str]] = {
    Field.ACTIVITY: any_of(r"value|valeur|(?<=[t)s] )per(?= (reference )?installation\W*$)"),
    **dict.fromkeys(COST_FIELDS, any_of("all installations")),
}
# The site's own tables hold this word, so it is known. Beside a projection it may mean the other.
DENIAL = any_of("no(?! additional measures)")
# Only in per cent, since Russian inventories also write this for the emission factor.
RUSSIAN_CV = any_of(r"КВ(?=[\W\dг]*%)")
SOURCE_LINE = re.compile(r"\W*(sources?|источники?) *($|[:.-])", re.IGNORECASE)
JOINS = re.compile(" (and|with|et|avec|и|с) |&")
# Labels that say a key in other words, as `read_name` spells them.
KEYS = {
    **dict.fromkeys(("opinion", "avis", "мнение"), Field.VERDICT),
    **dict.fromkeys(("table_in_use", "table_that_counts"), Field.RATES_TABLE),
    **{read_name(subject): code for code, subject in VERDICT_SUBJECTS.items()},
}
PRICE_NAMES = {
    **dict.fromkeys(("électricité", "strom", "электроэнергия"), "electricity"),
    **dict.fromkeys(("gas", "gaz naturel", "gaz", "erdgas", "природный газ"), "natural_gas"),
    **dict.fromkeys(("vapeur", "dampf", "пар"), "steam"),
    **dict.fromkeys(("wage", "labour", "labor", "salaire", "löhne", "зарплата"), "wages"),
}
