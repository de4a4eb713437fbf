"""The secretariat's forms for a round's settings and for reminders."""

import re
from dataclasses import fields
from decimal import Decimal
from itertools import pairwise, zip_longest
from typing import Any

from crispy_forms.layout import HTML, Div
from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy, pgettext_lazy

from egtei_site.accounts.models import Party
from egtei_site.forms import helper, text_area
from egtei_site.language import _, ngettext
from questionnaires.forms.fields import CI, PERCENTAGE, NumberField, number_input
from questionnaires.method.display import THIN_SPACE, exact
from questionnaires.method.terms import (
    COMING_TERMS,
    DOCUMENT_TERMS,
    LOWEST_INTEREST,
    MOST_YEARS,
    Terms,
)
from questionnaires.models import Round
from sectors import editions
from sectors.price_index import PriceIndex

EARLIEST_YEAR = 1980
LATEST_YEAR = 2100
_STEEPEST = Decimal("1.5")  # yearly change of the price index


def _date(label: Any, help_text: Any, *, required: bool = True) -> forms.DateField:
    # The browser shows the date in its own way, and takes and gives only this format.
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    return forms.DateField(label=label, help_text=help_text, required=required, widget=widget)


def _index_line(year: int, level: Decimal) -> str:
    """Thousands are not grouped, since a space ends the year."""
    return f"{year}  {exact(level).replace(THIN_SPACE, '')}"


class RoundForm(forms.Form):
    name = forms.CharField(
        label=pgettext_lazy("round", "Name"),
        max_length=100,
        help_text=gettext_lazy("Experts see it on their home page."),
    )
    # A page posts these two as a table of `year` and `ci`; a program may post them as lists.
    years = forms.CharField(
        label=gettext_lazy("Years"),
        max_length=200,
        error_messages={"required": gettext_lazy("Enter the years.")},
    )
    default_cis = forms.CharField(
        label=gettext_lazy("Default CIs"),
        max_length=200,
        error_messages={"required": gettext_lazy("Enter the CIs.")},
    )
    price_year = forms.IntegerField(
        label=gettext_lazy("Price year"),
        help_text=gettext_lazy("All amounts in the round are in the prices of this year."),
        required=False,
        min_value=EARLIEST_YEAR,
        max_value=LATEST_YEAR,
        widget=number_input(),
    )
    interest_rate = NumberField(label=gettext_lazy("Interest rate, %"), within=PERCENTAGE)
    price_index = text_area(
        gettext_lazy("Year and index, one pair per line"),
        gettext_lazy(
            "It starts as Eurostat's consumer prices for the euro area. Correct it, or add a year."
        ),
        required=False,
        rows=10,
    )
    slugs = forms.MultipleChoiceField(
        label=gettext_lazy("Sectors"), widget=forms.CheckboxSelectMultiple
    )
    asks_plan = forms.BooleanField(
        label=gettext_lazy("Ask for a projection with additional measures (WAM)"),
        help_text=gettext_lazy("Each questionnaire gets one more optional table."),
        required=False,
    )
    deadline = _date(
        gettext_lazy("Deadline"),
        gettext_lazy("Parties can still submit after it. Their versions are marked as late."),
    )
    comments_deadline = _date(
        gettext_lazy("Deadline for comments on the method"),
        gettext_lazy("If empty, two weeks after opening."),
        required=False,
    )

    def __init__(self, data: Any, round_: Round | None, proposal: Terms = COMING_TERMS) -> None:
        sectors = editions.latest()
        terms = round_.terms if round_ else proposal
        initial: dict[str, Any] = {
            "years": " ".join(map(str, terms.years)),
            "default_cis": " ".join(map(exact, terms.default_cis)),
            "interest_rate": terms.interest_rate,
            "price_year": terms.price_year,
            "asks_plan": terms.asks_plan,
            "price_index": "\n".join(_index_line(*pair) for pair in terms.price_index),
            "slugs": [item.slug for item in round_.sectors.all()] if round_ else list(sectors),
        }
        if round_:
            initial |= {
                name: getattr(round_, name) for name in ("name", "deadline", "comments_deadline")
            }
        self.columns = list(zip(map(str, terms.years), map(exact, terms.default_cis), strict=True))
        if data and "year" in data:
            typed = zip_longest(data.getlist("year"), data.getlist("ci"), fillvalue="")
            self.columns = [(y.strip(), ci.strip()) for y, ci in typed if y.strip() or ci.strip()]
            data = data.copy()
            data["years"] = " ".join(year for year, _ci in self.columns)
            data["default_cis"] = " ".join(ci for _year, ci in self.columns)
        super().__init__(data, initial=initial)
        self.old_terms = round_.terms if round_ else DOCUMENT_TERMS
        self.opened_on = round_.opened_on if round_ else timezone.localdate()
        self.is_new = round_ is None
        self.fields["slugs"].choices = [(s.slug, s.title) for s in sectors.values()]  # type: ignore[attr-defined]
        self.helper = helper(
            "name",
            HTML('{% include "rounds/years.html" %}'),
            Div("price_year", "interest_rate", css_class="side-by-side"),
            HTML('{% include "rounds/price_index.html" %}'),
            Div("slugs", css_class="in-columns"),
            "asks_plan",
            Div("deadline", "comments_deadline", css_class="side-by-side"),
        )

    @property
    def table(self) -> list[tuple[str, str]]:
        """Each year with its default CI, and room for two more."""
        return self.columns + [("", "")] * min(2, MOST_YEARS - len(self.columns))

    def clean_price_year(self) -> int:
        year: int | None = self.cleaned_data["price_year"]
        if year is None and "price_year" in self.data:
            raise forms.ValidationError(_("Enter the price year of the round."))
        return year or self.old_terms.price_year

    def clean_price_index(self) -> PriceIndex:
        levels: dict[int, Decimal] = {}
        for line in filter(str.strip, self.cleaned_data["price_index"].splitlines()):
            found = re.fullmatch(r"\s*([0-9]{4})[\s;:]+([0-9]{1,4}(?:[.,][0-9]{1,10})?)\s*", line)
            level = Decimal(found[2].replace(",", ".")) if found else None
            if not found or not level or int(found[1]) in levels:
                raise forms.ValidationError(
                    _(
                        "“{text}” is not a new year and its index, such as 2026 {index}.",
                        text=line[:40],
                        index=exact(Decimal("1.73")),
                    )
                )
            levels[int(found[1])] = level
        index = tuple(sorted(levels.items()))
        for (before, old), (year, new) in pairwise(index):
            if not _STEEPEST ** (before - year) <= new / old <= _STEEPEST ** (year - before):
                raise forms.ValidationError(
                    _(
                        "The index changes too much from {earlier} to {later}. "
                        "All years need the same base.",
                        earlier=before,
                        later=year,
                    )
                )
        return index or self.old_terms.price_index

    def clean_years(self) -> tuple[int, ...]:
        parts = re.findall(r"[^\s,;]+", self.cleaned_data["years"])
        for part in parts:
            if not re.fullmatch("[0-9]{4}", part) or not EARLIEST_YEAR <= int(part) <= LATEST_YEAR:
                raise forms.ValidationError(
                    _(
                        "“{text}” is not a year from {first} to {last}. List each year.",
                        text=part,
                        first=EARLIEST_YEAR,
                        last=LATEST_YEAR,
                    )
                )
        years = tuple(map(int, parts))
        if list(years) != sorted(set(years)) or not 2 <= len(years) <= MOST_YEARS:
            raise forms.ValidationError(
                ngettext(
                    "List 2 to {count} different year, earliest first.",
                    "List 2 to {count} different years, earliest first.",
                    MOST_YEARS,
                )
            )
        return years

    def clean_default_cis(self) -> tuple[Decimal, ...]:
        parts = re.findall(r"[^\s;%]+", self.cleaned_data["default_cis"])
        return tuple(NumberField(within=CI).clean(part.rstrip(",")) for part in parts)

    def clean_interest_rate(self) -> Decimal:
        rate: Decimal = self.cleaned_data["interest_rate"]
        if rate != round(rate, 4):
            raise forms.ValidationError(_("Give at most four decimals."))
        if 0 < rate < LOWEST_INTEREST:
            raise forms.ValidationError(
                _(
                    "That looks like a fraction. Enter per cent: 4, not {fraction}.",
                    fraction=exact(Decimal("0.04")),
                )
            )
        return rate

    def clean(self) -> None:
        data = self.cleaned_data
        years = data.get("years")
        cis = data.get("default_cis")
        if half := next((year or ci for year, ci in self.columns if not (year and ci)), None):
            self.add_error(
                "default_cis",
                _("The column with “{text}” is not complete. Each year needs one CI.", text=half),
            )
        elif years and cis is not None and len(years) != len(cis):
            self.add_error(
                "default_cis",
                _(
                    "Each year needs one CI. Years: {years}. CIs: {cis}.",
                    years=len(years),
                    cis=len(cis),
                ),
            )
        index = dict(data.get("price_index", ()))
        if index and data.get("price_year", min(index)) not in index:
            self.add_error(
                "price_year",
                _(
                    "The price index ends in {year} or lacks this year. Add it below.",
                    year=max(index),
                ),
            )
        for name in ("deadline", "comments_deadline"):
            if self.is_new and data.get(name) and data[name] < self.opened_on:
                self.add_error(name, _("This day has passed. Choose today or a later one."))

    @property
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments for `rounds.save`."""
        data = dict(self.cleaned_data)
        terms = Terms(**{field.name: data.pop(field.name) for field in fields(Terms)})
        return {**data, "terms": terms}


class ReminderForm(forms.Form):
    parties = forms.ModelMultipleChoiceField(
        Party.objects.all(),
        label=gettext_lazy("Parties"),
        error_messages={"required": gettext_lazy("Choose at least one Party.")},
    )
    note = text_area(
        gettext_lazy("Your own message"),
        gettext_lazy("It follows the list of what is due, and is not translated."),
        required=False,
        rows=3,
    )
