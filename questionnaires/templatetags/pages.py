"""Links, dates and languages in templates."""

from datetime import date, datetime
from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe

from egtei_site import language
from egtei_site.accounts.languages import way_back
from egtei_site.language import conventions
from egtei_site.language.catalogues import SCRIPTS, catalogue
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
    return conventions.day(value)


@register.filter(expects_localtime=True)
def moment(value: datetime) -> str:
    return conventions.moment(value)


@register.simple_tag(takes_context=True)
def languages(context: template.Context) -> dict[str, Any]:
    """What the language switch and the scripts need.

    It is a tag, since the page of a server error is drawn without the context of a request.
    """
    code, request = language.current(), context.get("request")
    return {
        "current": code,
        "all": language.LANGUAGES.items(),
        "scripts": _for_scripts(code),
        "back": way_back(request) if request else "",
    }


def _for_scripts(code: str) -> dict[str, list[str]]:
    """The translations for JavaScript: each message with its plural forms."""
    found: dict[str, list[str]] = {}
    for key, text in getattr(catalogue(code, SCRIPTS), "_catalog", {}).items():
        if key:
            found.setdefault(key if isinstance(key, str) else key[0], []).append(text)
    return found
