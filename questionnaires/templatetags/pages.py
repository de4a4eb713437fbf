"""Links and dates in templates."""

from datetime import date, datetime
from typing import Any

from django import template
from django.utils import dateformat
from django.utils.safestring import SafeString, mark_safe

from questionnaires.services.dossiers import Dossier

register = template.Library()


@register.simple_tag
def page(dossier: Dossier, name: str, *args: Any) -> str:
    """The address of one of a questionnaire's pages."""
    return dossier.url(name, *args)


@register.simple_tag(takes_context=True)
def current(context: template.Context, *names: str) -> SafeString:
    """Marks a navigation link while one of these pages is shown."""
    match = getattr(context.get("request"), "resolver_match", None)
    return mark_safe(' aria-current="page"' if match and match.url_name in names else "")


@register.filter(expects_localtime=True)
def day(value: date) -> str:
    return dateformat.format(value, "j F Y")


@register.filter(expects_localtime=True)
def moment(value: datetime) -> str:
    return dateformat.format(value, "j M Y, H:i T")
