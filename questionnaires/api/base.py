"""The API's authentication, rate limit, JSON parser and error responses."""

import json
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.parser import Parser
from ninja.security import HttpBearer

from egtei_site.accounts import second_factor, tokens
from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.models import Party, User
from egtei_site.errors import RefusedError
from questionnaires.api import schemas
from questionnaires.models import RoundSector
from questionnaires.views.common import find_place

_MOST_KEYS = 100
ERRORS = {
    400: "The request was cut off, or names another host",
    401: "No valid token",
    403: "Not allowed for this account",
    404: "There is no such thing, or it is not yours",
    405: "The address does not take this method",
    409: "A stale or impossible move, or a closed round",
    411: "A chunked body that could not be read whole",
    413: "A body of more than 2.5 MB",
    422: "A bad body, or answers that cannot be submitted",
    429: "Too many requests in this minute",
    500: "A failure of the site",
}


class Bearer(HttpBearer):
    def authenticate(self, request: Any, token: str) -> User | None:
        if (found := tokens.find(token)) is None:
            return None
        if not tokens.count_use(found):
            raise HttpError(429, f"A token may make {tokens.MOST_A_MINUTE} requests a minute.")
        if second_factor.is_missing(found.user):
            raise HttpError(403, "Set up a second factor for this account, then make a new token.")
        request.user = found.user
        # Here, so that the body of a request for another Party is never parsed.
        if "party" in (place := request.resolver_match.kwargs):
            place_of(request, **place)
        return found.user


def place_of(
    request: SignedInRequest, round_id: int, party: str, sector: str
) -> tuple[RoundSector, Party]:
    """The round's sector and the Party that an address names. Raises Http404 as pages do."""
    if not party.isalpha():
        raise Http404
    return find_place(request, round_id, party, sector)


class _JSONParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, object_pairs_hook=_json_object)


def _json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # Each unknown key would cost an error of its own, of 2 kB.
    if len(pairs) > _MOST_KEYS:
        raise HttpError(422, f"An object has more than {_MOST_KEYS} keys.")
    found = dict(pairs)
    # Python would take the last, which is a guess.
    if any(found[key] != value for key, value in pairs):
        raise HttpError(422, "An object gives one key two values.")
    return found


class _API(NinjaAPI):
    def get_openapi_schema(self, **options: Any) -> Any:
        """Lists the errors under every operation."""
        description = super().get_openapi_schema(**options)
        description["components"]["schemas"]["Error"] = schemas.Error.model_json_schema()
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
        for operations in description["paths"].values():
            for operation in operations.values():
                for status, meaning in ERRORS.items():
                    operation["responses"][status] = {"description": meaning, "content": content}
        return description


api = _API(
    title="EGTEI",
    version="1",
    description="Send “Authorization: Bearer TOKEN”. Bodies are JSON. A token may make "
    f"{tokens.MOST_A_MINUTE} requests a minute.",
    auth=Bearer(),
    parser=_JSONParser(),
    urls_namespace="api",
    docs_url=None,
)


def refusal(status: int, message: str) -> HttpResponse:
    response = JsonResponse({"error": message}, status=status)
    if status == 401:
        response["WWW-Authenticate"] = "Bearer"
    if status == 429:
        response["Retry-After"] = 60 - timezone.now().second
    return response


def _refuse(request: HttpRequest, error: Any) -> HttpResponse:
    match error:
        case AuthenticationError():
            return refusal(401, "Send a valid token, as “Authorization: Bearer TOKEN”.")
        case ValidationError():
            first = error.errors[0]
            place = ".".join(map(str, first["loc"][2:])) or "The body"
            return refusal(422, f"{place}: {first['msg'].removeprefix('Value error, ')}.")
        case HttpError(status_code=400, __cause__=HttpError() as from_the_parser):
            return refusal(422, str(from_the_parser))
        case HttpError(status_code=400):
            return refusal(422, "The body is not JSON.")
        case HttpError():
            return refusal(error.status_code, str(error))
        case PermissionDenied():
            return refusal(403, str(error))
        case RefusedError():
            return refusal(409, str(error))
    return refusal(404, "There is no such thing, or it is not yours.")


for _kind in (
    AuthenticationError,
    ValidationError,
    HttpError,
    PermissionDenied,
    RefusedError,
    Http404,
):
    api.add_exception_handler(_kind, _refuse)


@csrf_exempt
@login_not_required
def not_found(request: HttpRequest) -> HttpResponse:
    return refusal(404, "The API has no such address. /api/ lists those that it has.")
