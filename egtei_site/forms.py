"""What the site's ordinary forms share."""

from typing import TYPE_CHECKING, Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Layout
from django import forms

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


def helper(*layout: Any) -> Any:
    """Renders a form's fields; the page supplies the <form> tag and its buttons."""
    found = FormHelper()
    found.form_tag, found.disable_csrf = False, True
    if layout:
        found.layout = Layout(*layout)
    return found


def text_area(
    label: "StrOrPromise", help_text: "StrOrPromise" = "", *, required: bool = True, rows: int = 4
) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": rows})
    return forms.CharField(
        label=label, help_text=help_text, required=required, max_length=5000, widget=widget
    )
