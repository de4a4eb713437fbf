"""What the grid does to answers on their way in and out: units, pastes and filling tools."""

from collections.abc import Collection, Mapping
from decimal import Context, Decimal

from egtei_site.language import LANGUAGES, _, conventions, speaking
from questionnaires.answers.arithmetic import is_formula, work_out
from questionnaires.answers.evaluation import RATE_FIELDS, Texts, normalise, number_in, shown
from questionnaires.answers.numbers import (
    NumberError,
    common_decimal_mark,
    to_spreadsheet_precision,
)
from questionnaires.answers.table_layout import GridTotal
from questionnaires.method.answers import Address, Field
from questionnaires.method.display import exact, plain
from questionnaires.method.maybe import Maybe, total
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import HUNDRED, ZERO, Question
from questionnaires.method.rate_groups import RateGroup

# Amounts become rates of 15 digits; 12 digits give the amounts back without the noise.
_AMOUNT = Context(prec=12)


class ToolError(Exception):
    """A tool of the grid cannot be used here. The message tells the person why."""


class GridAnswers:
    """Shows a draft's answers, with the rates in per cent or as amounts of activity."""

    def __init__(
        self, questionnaire: Questionnaire, texts: Texts, *, amounts: bool = False
    ) -> None:
        self.questionnaire = questionnaire
        self.texts = texts
        self.amounts = amounts
        self.questions = questionnaire.questions
        self._unit = questionnaire.sector.activity_unit
        # Ends a stored amount that could not be made a rate. It is the same in every language.
        self._suffix = f" {self._unit}"

    def shown(self, address: Address) -> str:
        text = self.texts.get(address, "")
        if address.field in RATE_FIELDS and text.endswith(self._suffix):
            amount = shown(self._as_activity(address), text.removesuffix(self._suffix))
            return amount if self.amounts else f"{amount} {conventions.unit(self._unit)}"
        if not (text and self._in_amounts(address)):
            return shown(self.questions[address], text)
        rate = self._number(address)
        activity = self.activity(address)
        if rate is None:
            return text
        return exact(_AMOUNT.plus(rate * activity / HUNDRED)) if activity else f"{exact(rate)} %"

    def kept(self, address: Address, typed: str, decimal_mark: str = "") -> str:
        """The text to store for what was typed into a cell."""
        question = self.questions[address]
        if question.is_number and is_formula(typed):
            in_per_cent = question.unit == "%" and not self._in_amounts(address)
            try:
                typed = plain(work_out(typed, in_per_cent=in_per_cent))
            except NumberError:
                return normalise(question, typed)
        if address.field not in RATE_FIELDS:
            return normalise(question, typed, decimal_mark)
        bare = self._without_unit(typed)
        expects_a_rate = not self.amounts or "%" in typed
        if bare is None and expects_a_rate:
            return normalise(question, typed, decimal_mark)
        as_activity = self._as_activity(address)
        text = normalise(as_activity, typed if bare is None else bare, decimal_mark)
        if expects_a_rate:
            return text + self._suffix if text else ""
        activity = self.activity(address)
        amount = number_in(as_activity, text)
        if not text or amount == 0:
            return text
        if amount is None or not activity:
            # With its unit, it can never pass for a percentage.
            return text + self._suffix
        return plain(to_spreadsheet_precision(HUNDRED * amount / activity))

    def decimal_mark(self, pasted: Mapping[Address, str]) -> str:
        """The decimal mark on which the pasted numbers agree, or ""."""
        return common_decimal_mark(
            (text, None if self._in_amounts(address) else self.questions[address].plausible)
            for address, text in pasted.items()
        )

    def total(self, cell: GridTotal) -> str:
        """The text of a total's cell."""
        given = [part for part in cell.parts if part in self.texts]
        found = total(map(self._number, given))
        if not given or found is None:
            return "–"
        if not self._in_amounts(given[0]):
            return exact(_AMOUNT.plus(found))
        if activity := self.activity(given[0]):
            return exact(_AMOUNT.plus(found * activity / HUNDRED))
        return f"{exact(_AMOUNT.plus(found))} %"

    def activity(self, rate: Address) -> Maybe:
        """The activity of which a rate is a share."""
        rics = self.group(rate).rics
        found = total(self._number(Address(Field.ACTIVITY, ric, rate.year)) for ric in rics)
        return found if found is None or found >= 0 else None

    def remainder(self, address: Address) -> dict[Address, str]:
        """What this row needs for its column to add up to 100 %."""
        if address.field not in RATE_FIELDS or address.year is None:
            raise ToolError(_("Go to a rate first."))
        column = self.group(address).column(address.year)
        others = total(self._number(c) for c in column if c != address and c in self.texts)
        if others is None:
            raise ToolError(_("Another rate of this column is not a number. Correct it first."))
        if others > HUNDRED:
            raise ToolError(
                _("The other rates add up to {sum} % already. Lower one first.", sum=exact(others))
            )
        return self.showing({address: plain(max(ZERO, HUNDRED - others))})

    def later_years(
        self, address: Address, selected: Collection[Address] = ()
    ) -> dict[Address, str]:
        """The later years of this cell's row or, for a rate, of its installation, filled alike.

        `selected` cells name the rows instead. If they span several years, the first of these
        is copied to the others, and no further.
        """
        if address.year is None:
            raise ToolError(_("Go to a cell of the year that you want to copy first."))
        selected = self._cells_to_copy(address, selected)
        first, *later = sorted({address.year, *(cell.year for cell in selected if cell.year)})
        later = later or [year for year in self.questionnaire.terms.years if year > first]
        if not later:
            raise ToolError(_("{year} is the last year.", year=first))
        sources = [cell._replace(year=first) for cell in selected]
        if not any(source in self.texts for source in sources):
            raise ToolError(_("{year} is empty here, so there is nothing to copy.", year=first))
        copies = {
            source._replace(year=year): self.texts.get(source, "")
            for source in sources
            for year in later
            # A blank rate beside others is 0, so it is copied too.
            if source in self.texts or source.field in RATE_FIELDS
        }
        return self.showing({cell: text for cell, text in copies.items() if cell in self.questions})

    def _cells_to_copy(
        self, address: Address, selected: Collection[Address]
    ) -> Collection[Address]:
        if not selected:
            if address.field in RATE_FIELDS and address.year:
                return self.group(address).column(address.year)
            return [address]
        if len({cell.year for cell in selected}) > 1:
            # A range of figures cannot help including the optional columns between them.
            return [cell for cell in selected if cell.field == address.field]
        return selected

    def showing(self, texts: dict[Address, str]) -> dict[Address, str]:
        """These texts as the grid would show them."""
        changed = GridAnswers(self.questionnaire, {**self.texts, **texts}, amounts=self.amounts)
        return {address: changed.shown(address) for address in texts}

    def _as_activity(self, rate: Address) -> Question:
        """The question by whose rules an amount in this cell is read."""
        return self.questions[Address(Field.ACTIVITY, self.group(rate).rics[0], rate.year)]

    def _without_unit(self, typed: str) -> str | None:
        """The text without the activity's unit, in any language. None if it ends otherwise."""
        if "/" not in typed:
            return None
        for language in LANGUAGES:
            with speaking(language):
                suffix = f" {conventions.unit(self._unit)}"
            if typed.strip().endswith(suffix):
                return typed.strip().removesuffix(suffix)
        return None

    def _in_amounts(self, address: Address) -> bool:
        return self.amounts and address.field in RATE_FIELDS

    def _number(self, address: Address) -> Decimal | None:
        return number_in(self.questions[address], self.texts.get(address, ""))

    def group(self, rate: Address) -> RateGroup:
        groups = self.questionnaire.groups_of(self.questions[rate].table)
        return next(group for group in groups if rate.code.startswith(group.code))
