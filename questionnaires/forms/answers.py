"""The form of one step. It accepts any text: the method's rules speak at the cells instead."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from crispy_forms.layout import HTML, Div, Field, Fieldset
from django import forms
from django.http import QueryDict

from egtei_site.errors import RefusedError
from egtei_site.forms import helper
from questionnaires.exchange.entry import Lens
from questionnaires.exchange.reading import storable
from questionnaires.forms.annotations import Annotations
from questionnaires.forms.fields import number_input
from questionnaires.forms.steps import Step
from questionnaires.method import answers
from questionnaires.method.answers import Address
from questionnaires.method.display import exact
from questionnaires.method.questions import Question, Table, Verdict
from questionnaires.services.drafts import Edit

STALE_PAGE = "The questionnaire has changed since you opened this page."
_VERDICTS = (
    (Verdict.VALIDATED, "I validate this"),
    (Verdict.COMMENTED, "I have a comment"),
    (Verdict.OWN_COSTS, "I give own costs"),
    ("", "No verdict yet"),
)


class StepForm(forms.Form):
    def __init__(
        self, step: Step, lens: Lens, annotations: Annotations, typed: Mapping[Address, str]
    ) -> None:
        """`typed` is what the person entered and the draft does not hold."""
        super().__init__()
        self.step = step
        seen = {}
        for question in step.questions:
            address, shown = question.address, lens.shown(question.address)
            seen[address.key] = [lens.texts.get(address, ""), shown]
            self.fields[address.key] = field = _field(question, lens)
            self.initial[address.key] = typed.get(address, shown)
            attrs = field.widget.attrs
            attrs |= {
                "data-cell": address.key,
                "aria-describedby": f"notes-{annotations.anchors[address]}",
            }
            if annotations.severities.get(address) == "error":
                attrs["aria-invalid"] = "true"
        self.fields["seen"] = forms.CharField(widget=forms.HiddenInput, initial=json.dumps(seen))

    @property
    def helper(self) -> Any:
        layout: list[Any] = ["seen", HTML('{% include "questionnaires/grid.html" %}')]
        words = [question.address for question in self.step.extras if not question.is_number]
        fields = {
            address: Div(
                Field(address.key),
                HTML(_NOTES.format(index=index)),
                # Links to an answer need this id, which a group of radio buttons lacks.
                css_id=f"id_{address.key}" if address.field == answers.Field.VERDICT else None,
            )
            for index, address in enumerate(words)
        }
        if self.step.grid.table is Table.ACTIVITY:
            layout.append(HTML('{% include "questionnaires/split.html" %}'))
        if self.step.grid.table is Table.COSTS:
            layout.append(HTML('{% include "questionnaires/cost_method.html" %}'))
            pairs = [
                Div(*(field for address, field in fields.items() if address.code == code))
                for code in dict.fromkeys(address.code for address in words[:-1])
            ]
            layout.append(Fieldset("Your verdict", Div(*pairs, css_class="side-by-side")))
        return helper(*layout, fields[self.step.grid.remarks])


_NOTES = '{{% include "questionnaires/notes.html" with notes=view.words.{index}.1 %}}'


def _field(question: Question, lens: Lens) -> forms.Field:
    name = question.address.field
    if question.choices:
        widget = forms.RadioSelect
        return forms.ChoiceField(
            label=question.place, choices=_VERDICTS, required=False, widget=widget
        )
    if question.is_number:
        is_amount = lens.amounts and question.default is None
        unit = lens.questionnaire.sector.activity_unit if is_amount else question.unit
        # A grey default in an own cost's cell would repeat its neighbour, or be wrong once scaled.
        hides = name in answers.OWN_COST_FIELDS
        attrs = {
            "aria-label": f"{question.label}, {unit}",
            "placeholder": " " if hides or question.default is None else exact(question.default),
            "data-field": name,
        }
        if question.minimum is None:
            attrs["inputmode"] = "text"  # A phone's decimal keypad has no minus sign.
        return forms.CharField(required=False, widget=number_input(**attrs))
    if name == answers.Field.JUSTIFICATION:
        attrs = {
            "rows": "1",
            "aria-label": question.label,
            "placeholder": "Where do your figures come from?",
        }
        return forms.CharField(required=False, widget=forms.Textarea(attrs))
    label = (
        "Sources and remarks"
        if name == answers.Field.REMARKS
        else f"Comment on the {question.place.lower()}"
    )
    return forms.CharField(label=label, required=False, widget=forms.Textarea({"rows": 3}))


def typed_in(data: QueryDict) -> dict[Address, tuple[str, str]]:
    """The cells that the person changed: the kept text that they saw, and what they typed."""
    try:
        seen = json.loads(data.get("seen") or "")
        return {
            Address.from_key(key): (str(kept), typed)
            for key, (kept, shown) in seen.items()
            if (typed := data.get(key)) is not None and storable(typed) != storable(shown)
        }
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise RefusedError(STALE_PAGE) from error


def as_edits(
    lens: Lens, typed: Iterable[tuple[Address, tuple[str, str]]], decimal_mark: str = ""
) -> list[Edit]:
    edits = []
    for address, (seen, text) in typed:
        if address not in lens.questions:
            raise RefusedError(STALE_PAGE)
        edits.append(Edit(address, seen, lens.kept(address, text, decimal_mark)))
    return edits
