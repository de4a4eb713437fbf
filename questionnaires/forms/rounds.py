import re
from dataclasses import fields
from decimal import Decimal
from itertools import pairwise, zip_longest
from typing import Any

from crispy_forms.layout import HTML, Div
from django import forms
from django.utils import timezone

from egtei_site.accounts.models import Party
from egtei_site.forms import helper, text_area
from questionnaires.forms.fields import CI, PERCENTAGE, NumberField, number_input
from questionnaires.method.display import exact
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

EARLIEST_YEAR, LATEST_YEAR = 1980, 2100
_STEEPEST = Decimal("1.5")  # yearly change of the price index


def _date(label: str, help_text: str, *, required: bool = True) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    return forms.DateField(label=label, help_text=help_text, required=required, widget=widget)


class RoundForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Experts see it on their home page.")
    # A page posts these two as a table of `year` and `ci`; a program may post them as lists.
    years = forms.CharField(max_length=200, error_messages={"required": "Enter the years."})
    default_cis = forms.CharField(max_length=200, error_messages={"required": "Enter the CIs."})
    price_year = forms.IntegerField(
        help_text="All money in the round is of this year.",
        required=False,
        min_value=EARLIEST_YEAR,
        max_value=LATEST_YEAR,
        widget=number_input(),
    )
    interest_rate = NumberField(label="Interest rate, %", within=PERCENTAGE)
    price_index = text_area(
        "Year and index, one a line",
        "It starts as Eurostat's consumer prices for the euro area. Correct it, or add a year.",
        required=False,
        rows=10,
    )
    slugs = forms.MultipleChoiceField(label="Sectors", widget=forms.CheckboxSelectMultiple)
    deadline = _date("Deadline", "Later submissions are taken, and marked as late.")
    comments_deadline = _date(
        "Deadline for comments on the method", "If empty, two weeks after opening.", required=False
    )

    def __init__(self, data: Any, round_: Round | None, proposal: Terms = COMING_TERMS) -> None:
        sectors = editions.latest()
        terms = round_.terms if round_ else proposal
        initial: dict[str, Any] = {
            "years": " ".join(map(str, terms.years)),
            "default_cis": " ".join(map(exact, terms.default_cis)),
            "interest_rate": terms.interest_rate,
            "price_year": terms.price_year,
            "price_index": "\n".join(f"{year}  {exact(n)}" for year, n in terms.price_index),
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
            data["years"], data["default_cis"] = (
                " ".join(c[at] for c in self.columns) for at in (0, 1)
            )
        super().__init__(data, initial=initial)
        self.old_terms = round_.terms if round_ else DOCUMENT_TERMS
        self.opened_on = round_.opened_on if round_ else timezone.localdate()
        self.is_new = round_ is None
        self.fields["slugs"].choices = [(s.slug, s.name) for s in sectors.values()]  # type: ignore[attr-defined]
        self.helper = helper(
            "name",
            HTML('{% include "rounds/years.html" %}'),
            Div("price_year", "interest_rate", css_class="side-by-side"),
            HTML('{% include "rounds/price_index.html" %}'),
            Div("slugs", css_class="in-columns"),
            Div("deadline", "comments_deadline", css_class="side-by-side"),
        )

    @property
    def table(self) -> list[tuple[str, str]]:
        """With room for two more years."""
        return self.columns + [("", "")] * min(2, MOST_YEARS - len(self.columns))

    def clean_price_year(self) -> int:
        year: int | None = self.cleaned_data["price_year"]
        if year is None and "price_year" in self.data:
            raise forms.ValidationError("Enter the year whose money the round is in.")
        return year or self.old_terms.price_year

    def clean_price_index(self) -> PriceIndex:
        levels: dict[int, Decimal] = {}
        for line in filter(str.strip, self.cleaned_data["price_index"].splitlines()):
            found = re.fullmatch(r"\s*([0-9]{4})[\s;:]+([0-9]{1,4}(?:[.,][0-9]{1,10})?)\s*", line)
            if (
                not found
                or int(found[1]) in levels
                or not float(level := found[2].replace(",", "."))
            ):
                raise forms.ValidationError(
                    f"“{line[:40]}” is not a new year and its index, such as 2026 1.73."
                )
            levels[int(found[1])] = Decimal(level)
        index = tuple(sorted(levels.items()))
        for (before, old), (year, new) in pairwise(index):
            if not _STEEPEST ** (before - year) <= new / old <= _STEEPEST ** (year - before):
                raise forms.ValidationError(
                    f"The index leaps from {before} to {year}. All years need the same base."
                )
        return index or self.old_terms.price_index

    def clean_years(self) -> tuple[int, ...]:
        parts = re.findall(r"[^\s,;]+", self.cleaned_data["years"])
        for part in parts:
            if not re.fullmatch("[0-9]{4}", part) or not EARLIEST_YEAR <= int(part) <= LATEST_YEAR:
                raise forms.ValidationError(
                    f"“{part}” is not a year from {EARLIEST_YEAR} to {LATEST_YEAR}. List each year."
                )
        years = tuple(map(int, parts))
        if list(years) != sorted(set(years)) or not 2 <= len(years) <= MOST_YEARS:
            raise forms.ValidationError(f"List 2 to {MOST_YEARS} different years, earliest first.")
        return years

    def clean_default_cis(self) -> tuple[Decimal, ...]:
        parts = re.findall(r"[^\s;%]+", self.cleaned_data["default_cis"])
        return tuple(NumberField(within=CI).clean(part.rstrip(",")) for part in parts)

    def clean_interest_rate(self) -> Decimal:
        rate: Decimal = self.cleaned_data["interest_rate"]
        if rate != round(rate, 4):
            raise forms.ValidationError("Give at most four decimals.")
        if 0 < rate < LOWEST_INTEREST:
            raise forms.ValidationError("That looks like a fraction. Enter per cent: 4, not 0.04.")
        return rate

    def clean(self) -> None:
        data = self.cleaned_data
        years, cis = data.get("years"), data.get("default_cis")
        if half := next((year or ci for year, ci in self.columns if not (year and ci)), None):
            self.add_error("default_cis", f"“{half}” stands alone. Each year needs one CI.")
        elif years and cis is not None and len(years) != len(cis):
            self.add_error("default_cis", f"There are {len(years)} years but {len(cis)} CIs.")
        index = dict(data.get("price_index", ()))
        if index and data.get("price_year", min(index)) not in index:
            self.add_error(
                "price_year",
                f"The price index ends in {max(index)} or lacks this year. Add it below.",
            )
        for name in ("deadline", "comments_deadline"):
            if self.is_new and data.get(name) and data[name] < self.opened_on:
                self.add_error(name, "This day has passed. Choose today or a later one.")

    @property
    def arguments(self) -> dict[str, Any]:
        data = dict(self.cleaned_data)
        terms = Terms(**{field.name: data.pop(field.name) for field in fields(Terms)})
        return {**data, "terms": terms}


class ReminderForm(forms.Form):
    parties = forms.ModelMultipleChoiceField(
        Party.objects.all(), error_messages={"required": "Choose at least one Party."}
    )
    note = text_area(
        "Your own message", "It follows the list of what is due.", required=False, rows=3
    )
