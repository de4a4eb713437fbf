"""The form for the figures of one installation's combinations, in a working copy."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy

from egtei_site.language import _, conventions
from questionnaires.answers.evaluation import storable
from questionnaires.forms.fields import CI, PERCENTAGE, CostField, NumberField
from questionnaires.method.display import exact
from questionnaires.method.questions import LONGEST_LIFETIME
from sectors import editing
from sectors.editing import Data
from sectors.prices import COUNTRY_PRICES


class CombinationForm(forms.Form):
    emission_factor = NumberField(label=gettext_lazy("Emission factor"), required=False)
    unit = forms.ChoiceField(label=gettext_lazy("Unit"), required=False)
    ci = NumberField(label=gettext_lazy("CI %"), required=False, within=CI)
    quality = forms.IntegerField(
        label="Q", required=False, min_value=1, max_value=5, widget=forms.TextInput
    )
    investment = CostField(label=gettext_lazy("Investment, €"), required=False)
    fixed_cost = CostField(label=gettext_lazy("Fixed cost, €/y"), required=False)
    variable_cost = CostField(label=gettext_lazy("Variable cost, €/y"), required=False, signed=True)
    lifetime = NumberField(
        label=gettext_lazy("Lifetime, years"), required=False, within=(Decimal(0), LONGEST_LIFETIME)
    )
    applicability = NumberField(
        label=gettext_lazy("Proposed applicability, %"), required=False, within=PERCENTAGE
    )
    recovered = NumberField(label=gettext_lazy("Recovered %"), required=False, within=PERCENTAGE)

    def __init__(self, posted: Any, data: Data, code: str, name: str) -> None:
        super().__init__(
            posted, initial=editing.figures_of(data, code), prefix=code.replace(" ", "")
        )
        self.code = code
        self.name = name
        units = [(unit, conventions.unit(unit)) for unit in editing.ef_units(data)]
        self.fields["unit"].choices = units  # type: ignore[attr-defined]
        item: Data = next((item for item in data["combinations"] if item["code"] == code), {})
        self.is_new = not item
        if item:
            self.fields["recovered"].widget.attrs["placeholder"] = exact(
                editing.recovered_share(item)
            )
        if not (data.get("savings_price") or "recovered" in item):
            del self.fields["recovered"]
        prices = editing.price_names(data) | {price.code: price.title for price in COUNTRY_PRICES}
        for price, label in prices.items():
            self.fields[f"weight_{price}"] = NumberField(
                label=f"{label}, {conventions.unit('€/y')}", required=False, signed=True
            )
        for field in self.fields.values():
            field.widget.attrs |= {"aria-label": f"{code}, {field.label}", "class": "number"}

    @property
    def parts(self) -> list[tuple[forms.BoundField, bool]]:
        """Each field, and whether it is one of those that follow a country's prices."""
        return [
            (field, field.name == "recovered" or field.name not in self.base_fields)
            for field in self
        ]

    def has_changed(self) -> bool:
        """A change of unit counts only if a unit is posted, and the row has an emission factor."""
        given = getattr(self, "cleaned_data", {})
        changed = set(self.changed_data)
        if not given.get("unit") or given.get("emission_factor") is None:
            changed.discard("unit")
        return bool(changed)

    def clean(self) -> None:
        values = self.cleaned_data
        if self.errors:
            return
        if values["emission_factor"] is None:
            if any(value is not None for name, value in values.items() if name != "unit"):
                self.add_error(
                    "emission_factor",
                    _("Enter the emission factor, or clear the row to leave the combination out."),
                )
            return
        is_asked = self.add_prefix("recovered") in self.data and not self.code.endswith(" 00 00")
        if self.is_new and is_asked and values.get("recovered", 0) is None:
            self.add_error("recovered", _("Enter the share recovered: 0 if all is burnt."))
        if values["ci"] is None:
            self.add_error("ci", _("Enter the CI."))
        for name in editing.COST_UNITS:
            if values[name] is None:
                self.add_error(name, _("Enter a cost, 0, or NA if it is not known."))


class CombinationsForm(forms.Form):
    source = forms.CharField(
        label=gettext_lazy("Source of the figures that you enter or change"),
        help_text=gettext_lazy("A table number or a reference."),
        max_length=200,
        required=False,
    )

    low = NumberField(label=gettext_lazy("Lowest"), required=False)
    high = NumberField(label=gettext_lazy("Highest"), required=False)

    def __init__(self, posted: Any, data: Data, ric: str) -> None:
        ends = editing.installation_of(data, ric).get("unabated_ef_range", {})
        super().__init__(posted, initial=ends)
        self.asks_range = bool(ends or editing.get(data, "tables.unabated_ef"))
        self.ric = ric
        self.rows = [
            CombinationForm(posted, data, *item) for item in editing.candidates(data, ric).items()
        ]

    def clean(self) -> None:
        for row in self.rows:
            is_unabated = row.code == f"{self.ric} 00 00"
            if is_unabated and row.is_valid() and not row.cleaned_data["emission_factor"]:
                row.add_error("emission_factor", _("The unabated case needs a factor above 0."))
        if not all([row.is_valid() for row in self.rows]):  # noqa: C419 - every row must show its errors
            raise forms.ValidationError(_("Nothing is saved yet. Correct the marked figures."))
        ends = {name: self.cleaned_data.get(name, 0) for name in ("low", "high")}
        if len(lacking := [name for name, end in ends.items() if end is None]) == 1:
            self.add_error(lacking[0], _("Give both ends, or neither."))
        elif "low" in self.data and not lacking and not self.errors:
            self._check_ends(**ends)
        if not self.cleaned_data.get("source") and any(row.has_changed() for row in self.rows):
            self.add_error("source", _("Say where the figures come from."))

    def _check_ends(self, low: Decimal, high: Decimal) -> None:
        unabated = next(row for row in self.rows if row.code == f"{self.ric} 00 00")
        factor = unabated.cleaned_data["emission_factor"]
        if not 0 < low <= factor <= high:
            advice = _("The range must be above 0 and include {factor}.", factor=exact(factor))
            self.add_error("high" if high < factor else "low", advice)

    def apply(self, data: Data) -> None:
        rows = {row.code: row.cleaned_data for row in self.rows}
        editing.set_combinations(data, self.ric, rows, storable(self.cleaned_data["source"]))
        if "low" in self.data:
            ends = {name: self.cleaned_data[name] for name in ("low", "high")}
            installation = editing.installation_of(data, self.ric)
            editing.put(installation, "unabated_ef_range", None if None in ends.values() else ends)
