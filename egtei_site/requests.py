"""What every request passes: limits on its body, one form for the API's errors, and a log line."""

import logging
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from egtei_site import request_bodies
from egtei_site.accounts import languages
from egtei_site.language import speaking

logger = logging.getLogger("egtei.requests")

_API = "/api/v1/"
# For the errors that Django answers with a page, before or after the API has had its say.
_API_ERRORS = {
    400: "The request was not understood. Check that the site's EGTEI_URL names this host.",
    405: "This address does not take that method. The header “Allow” lists those that it takes.",
    500: "Something went wrong on the site. The failure is in its log.",
}


def log_and_limit(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        is_api = request.path.startswith(_API)
        # For the error pages that are drawn before the person is known.
        with speaking(languages.of_browser(request)):
            response = _refuse_body(request, is_api=is_api) or get_response(request)
        if is_api and response.status_code >= 400 and not isinstance(response, JsonResponse):
            response = _as_api_error(response)
        _log(request, response, milliseconds=1000 * (time.perf_counter() - started))
        return response

    return middleware


def _refuse_body(request: HttpRequest, *, is_api: bool) -> HttpResponse | None:
    is_json = is_api or request.content_type == "application/json"
    if (refusal := request_bodies.refusal(request, is_form=not is_json)) is None:
        return None
    if is_json:
        return JsonResponse({"error": refusal.reason}, status=refusal.status)
    return render(request, "not_taken.html", {"reason": refusal.reason}, status=refusal.status)


def _as_api_error(page: HttpResponse) -> HttpResponse:
    error = _API_ERRORS.get(page.status_code, f"{page.reason_phrase}.")
    kept = {name: page[name] for name in ("Allow", "Cache-Control") if name in page}
    return JsonResponse({"error": error}, status=page.status_code, headers=kept)


def _log(request: HttpRequest, response: HttpResponse, milliseconds: float) -> None:
    # Only if the request has loaded the user anyway: a log line is not worth a query.
    user = getattr(getattr(request, "_cached_user", None), "pk", None) or "-"
    line = (request.method, request.path, response.status_code, user, milliseconds)
    logger.info("%s %a %s user=%s %.0fms", *line)
