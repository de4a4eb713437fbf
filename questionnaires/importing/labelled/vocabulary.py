"""What the text of one title, heading or row label says, and which of its words are unknown."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from egtei_site.accounts import party_names
from questionnaires.answers.addresses import read_name
from questionnaires.answers.numbers import tidy
from questionnaires.importing import units
from questionnaires.importing.labelled import codes, figures, words
from questionnaires.importing.labelled.facts import (
    Fact,
    Facts,
    Holds,
    Label,
    Role,
    facts_of_code,
    facts_of_field,
    only,
)
from questionnaires.importing.labelled.translations import Translations, translations
from questionnaires.importing.labelled.words import any_of, words_in
from questionnaires.importing.sheet import Sheet
from questionnaires.method.answers import Field
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table

LONGEST_LABEL = 400
_POWERS_OF_TEN = {"0": "", "1": "10", "2": "100", "3": "1000", "6": "million", "9": "billion"}


class Vocabulary:
    def __init__(self, questionnaire: Questionnaire, sheet: Sheet | None = None) -> None:
        """`sheet` is not used. It is accepted for programs that still give it."""
        self.questionnaire = questionnaire
        self.years = questionnaire.terms.years
        self._codes = {address.code for address in questionnaire.questions} - {""}
        self._read: dict[str, Label] = {}

    # A workbook whose labels are unchanged needs none of these.
    @cached_property
    def _translations(self) -> Translations:
        return translations(self.questionnaire)

    @cached_property
    def _unique_names(self) -> list[tuple[str, Facts]]:
        names = list(self._named())
        counts = Counter(name.casefold() for name, _facts in names)
        return [(name, facts) for name, facts in names if counts[name.casefold()] == 1]

    @cached_property
    def _words_of_names(self) -> list[tuple[set[str], Facts]]:
        return [(set(words_in(name.casefold())), facts) for name, facts in self._unique_names]

    @cached_property
    def _names(self) -> list[tuple[re.Pattern[str], Facts]]:
        return [
            (any_of(r"[\W_]+".join(map(re.escape, re.split(r"[ _-]+", name))) + "s?"), facts)
            for name, facts in sorted(self._unique_names, key=lambda pair: -len(pair[0]))
        ]

    def is_figure(self, text: str) -> bool:
        return figures.is_figure(self._translations.of_cell(tidy(text)))

    def is_code(self, text: str) -> bool:
        """Whether a bare number could be one of the sector's codes."""
        return codes.whole_code(tidy(text)) in self._codes

    def label(self, text: str, under: Holds | None = None) -> Label:
        """What a cell says, given that it is a label."""
        is_cut = len(text) > LONGEST_LABEL
        text = " ".join(tidy(text[:LONGEST_LABEL]).split())
        if under and (label := self._in_a_column_of(under, text)):
            return label
        if text not in self._read:
            english = words.RUSSIAN_CV.sub("CI", self._translations.of_label(text))
            is_list = bool(words.JOINS.search(english))
            self._read[text] = replace(self._label(english), text=text, is_list=is_list)
        label = self._read[text]
        return replace(label, unknown=(*label.unknown, "…")) if is_cut else label

    def _in_a_column_of(self, holds: Holds, text: str) -> Label | None:
        """None where the column's heading does not change what the cell says."""
        if holds is Holds.UNITS:
            unit = self._translations.of_cell(text) if text.strip("-—") else ""
            return self._unit(text, unit)
        if holds is Holds.POWERS:
            if text in _POWERS_OF_TEN:
                return self._unit(text, _POWERS_OF_TEN[text])
            return Label(text, {Fact.UNIT: f"10^{text}"}, unknown=(text,))
        if holds is Holds.PARTIES and (label := self.label(text)).unknown:
            # A country whose name is not known is told from the others by that name.
            return replace(label, facts={Fact.PARTY: text, **only(label.facts, Fact.PARTY)})
        if holds in (Holds.PMC, Holds.SMC) and re.fullmatch("'?[0-9]{1,2}", text):
            return Label(text, {Fact(holds): text.lstrip("'").zfill(2)}, has_full_code=True)
        return None

    def _unit(self, text: str, unit: str) -> Label:
        if not unit:
            return Label(text)
        unknown, topical = self._unaccounted(" ".join(units.other_words(unit)), text)
        return Label(text, {Fact.UNIT: unit}, units=(unit,), unknown=unknown, topical=topical)

    def _named(self) -> Iterator[tuple[str, Facts]]:
        sector = self.questionnaire.sector.original
        for part, items in (
            (Fact.RIC, sector.installations),
            (Fact.PMC, sector.primary_measures),
            (Fact.SMC, sector.secondary_measures),
        ):
            yield from ((tidy(item.name), {part: item.code}) for item in items)
        prices = dict(words.PRICE_NAMES)
        prices |= {tidy(price.name).casefold(): price.code for price in sector.all_prices}
        prices |= {price.code.replace("_", " "): price.code for price in sector.all_prices}
        yield from ((name, {Fact.ITEM: code}) for name, code in prices.items())

    def _label(self, text: str) -> Label:
        if year := codes.year_in(text):
            return Label(text, {Fact.YEAR: str(year)})
        if code := codes.whole_code(text):
            return Label(
                text, facts_of_code(code), has_full_code=" " in code or text.lstrip("'")[0] == "0"
            )
        # MT is Malta, but also a unit. GEO is Georgia, but also Eurostat's heading for countries.
        if (party := party_names.by_code(text)) and not (units.is_known(text) or text == "GEO"):
            return Label(text, {Fact.PARTY: party})
        if figures.is_figure(text):
            return Label(text, is_clear=False, unknown=(text,))
        name = words.KEYS.get(read_name(text)) or read_name(text)
        if name in list(Field) and name != Field.REMARKS:
            return Label(text, facts_of_field(name))
        if name in self._codes and name not in list(Table):
            return Label(text, {Fact.ITEM: name})
        return self._phrase(units.with_bare_years(text))

    def _phrase(self, text: str) -> Label:
        """Takes from the text all that it knows, one kind after another. The rest is unknown."""
        rest, named = self._take_names(codes.without_marks(text))
        years = codes.take_years(rest)
        rest, code = codes.take_code(years.rest)
        named += facts_of_code(code).items()
        rest, stated = _take_units(rest, may_have_a_note=bool(years.year or named))
        holds = _holds(rest, is_alone=not (named or years.year or years.is_span))
        left, meanings, doubtful = ("", {}, []) if holds else _take_meanings(rest)
        if alike := self._named_like(words_in(words.LITTLE.sub(" ", left))):
            left = ""
        # With other words beside them, the words of a name are only a guess.
        named += (alike or self._named_like(self._unaccounted(left, text)[0])).items()
        facts = meanings | dict(reversed(named)) | ({Fact.YEAR: years.year} if years.year else {})
        beside_units = [word for unit in stated for word in units.other_words(unit)]
        unknown, _topical = self._unaccounted(" ".join([left, *doubtful, *beside_units]), text)
        is_anchored = bool(code or meanings.keys() - {Fact.AGGREGATED, Fact.PLANNED})
        return Label(
            text,
            facts | ({Fact.UNIT: " or ".join(stated)} if stated else {}),
            holds,
            stated,
            is_clear=(is_anchored or not self._unaccounted(left, "")[0]) and not years.is_span,
            clashes=len(set(named)) > len(dict(named)),
            unknown=(*years.split, *unknown, *_misleading(text, facts)),
            topical=self._unaccounted(" ".join([rest, *beside_units]), text)[1],
            has_full_code=bool(code),
        )

    def _take_names(self, text: str) -> tuple[str, list[tuple[Fact, str]]]:
        """The rest of the text, and what its names of installations, prices and Parties say."""
        text, parties = party_names.take(text)
        found = [(Fact.PARTY, code) for code in parties]
        for pattern, facts in self._names:
            text, count = pattern.subn(" ", text)
            found += facts.items() if count else ()
        return text, found

    def _named_like(self, some_words: Iterable[str]) -> Facts:
        """The one name that has all of these words, such as "water-based", in any order."""
        given = {word.casefold() for word in some_words}
        if len(given) < 2:
            return {}
        alike = [facts for of_name, facts in self._words_of_names if given <= of_name]
        return alike[0] if len(alike) == 1 else {}

    def _unaccounted(self, rest: str, label: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Of the words that are left of a label: the unknown ones, and the topical ones."""
        left = words_in(words.LITTLE.sub(" ", rest))
        own = self._translations.own_words(label) if left else set()
        others = dict.fromkeys(word for word in left if word.casefold() not in own)
        topical = [w for w in others if any(topic.match(w) for topic in words.TOPICAL)]
        return tuple(word for word in others if word not in topical), tuple(topical)


def _take_units(text: str, *, may_have_a_note: bool) -> tuple[str, tuple[str, ...]]:
    rest, found = units.split_unit(text)
    # In "2020 (provisoire)" or "Steam (industry)", the word in brackets is a note.
    notes = [u for u in found if may_have_a_note and f"({u})" in text and not units.is_known(u)]
    rest = " ".join(" ".join([rest, *notes]).replace("_", " ").split()).strip(" ,:;()[]")
    return rest, tuple(unit for unit in found if unit not in notes)


def _holds(text: str, *, is_alone: bool) -> Holds | None:
    holds = next((kind for kind, known in words.HOLDS.items() if known.fullmatch(text)), None)
    return holds if is_alone or holds is Holds.VALUES else None


def _take_meanings(text: str) -> tuple[str, dict[Fact, str], list[str]]:
    """The rest of the text, the quantities and roles that it names, and the words in doubt.

    Those are a result such as "emissions", and the second quantity in "production capacity".
    """
    meanings: dict[Fact, str] = {}
    doubtful = []
    for pattern, fact, value in words.MEANINGS:
        if not (match := pattern.search(text)):
            continue
        text = pattern.sub(" ", text)
        is_second = meanings.setdefault(fact, value) != value and fact != Fact.ROLE
        if is_second or value == Role.OTHER:
            doubtful.append(match[0])
    return text, meanings, doubtful


def _misleading(text: str, facts: Facts) -> list[str]:
    patterns = [words.DENIAL] if Fact.PLANNED in facts else []
    if of_field := words.MISLEADING.get(facts.get(Fact.FIELD, "")):
        patterns.append(of_field)
    return [match[0] for pattern in patterns for match in pattern.finditer(text)]
