import re
from decimal import Decimal
from typing import Any

from crispy_forms.layout import Div
from django import forms
from django.utils import timezone

from egtei_site.accounts.models import Party
from egtei_site.forms import helper, text_area
from questionnaires.forms.fields import CI, PERCENTAGE, NumberField
from questionnaires.method.display import exact
from questionnaires.method.terms import DOCUMENT_TERMS, Terms
from questionnaires.models import Round
from sectors import editions

MOST_YEARS = 12
EARLIEST_YEAR, LATEST_YEAR = 1980, 2100


def _date(label: str, help_text: str, *, required: bool = True) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    return forms.DateField(label=label, help_text=help_text, required=required, widget=widget)


class RoundForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Experts see it on their home page.")
    years = forms.CharField(
        help_text="The base year first, such as 2020 2025 2030 2035 2040 2045 2050.", max_length=200
    )
    default_cis = forms.CharField(
        label="Default CIs of the activity, %",
        help_text="One for each year, with spaces between them.",
        max_length=200,
    )
    interest_rate = NumberField(label="Interest rate, %", within=PERCENTAGE)
    slugs = forms.MultipleChoiceField(label="Sectors", widget=forms.CheckboxSelectMultiple)
    deadline = _date("Deadline", "Later submissions are taken, and marked as late.")
    comments_deadline = _date(
        "Deadline for comments on the method", "If empty, two weeks after opening.", required=False
    )

    def __init__(self, data: Any, round_: Round | None) -> None:
        sectors = editions.latest()
        terms = round_.terms if round_ else DOCUMENT_TERMS
        initial: dict[str, Any] = {
            "years": " ".join(map(str, terms.years)),
            "default_cis": " ".join(map(exact, terms.default_cis)),
            "interest_rate": terms.interest_rate,
            "slugs": [item.slug for item in round_.sectors.all()] if round_ else list(sectors),
        }
        if round_:
            initial |= {
                name: getattr(round_, name) for name in ("name", "deadline", "comments_deadline")
            }
        super().__init__(data, initial=initial)
        self.opened_on = round_.opened_on if round_ else timezone.localdate()
        self.is_new = round_ is None
        self.fields["slugs"].choices = [(s.slug, s.name) for s in sectors.values()]  # type: ignore[attr-defined]
        *first, deadline, comments = self.fields
        self.helper = helper(*first, Div(deadline, comments, css_class="side-by-side"))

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
        if 0 < rate < Decimal("0.25"):
            raise forms.ValidationError("That looks like a fraction. Enter per cent: 4, not 0.04.")
        return rate

    def clean(self) -> None:
        data = self.cleaned_data
        years, cis = data.get("years"), data.get("default_cis")
        if years and cis is not None and len(years) != len(cis):
            self.add_error("default_cis", f"There are {len(years)} years but {len(cis)} CIs.")
        for name in ("deadline", "comments_deadline"):
            if self.is_new and data.get(name) and data[name] < self.opened_on:
                self.add_error(name, "This day has passed. Choose today or a later one.")

    @property
    def arguments(self) -> dict[str, Any]:
        data = dict(self.cleaned_data)
        terms = Terms(data.pop("years"), data.pop("default_cis"), data.pop("interest_rate"))
        return {**data, "terms": terms}


class ReminderForm(forms.Form):
    parties = forms.ModelMultipleChoiceField(
        Party.objects.all(), error_messages={"required": "Choose at least one Party."}
    )
    note = text_area(
        "Your own message", "It follows the list of what is due.", required=False, rows=3
    )
