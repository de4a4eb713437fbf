"""What every template gets."""

from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from questionnaires.services.dossiers import is_demo


def site(request: HttpRequest) -> dict[str, Any]:
    return {"is_demo": SimpleLazyObject(is_demo)}
