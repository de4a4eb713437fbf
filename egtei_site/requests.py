"""One log line for each request, and a limit on its size."""

import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from egtei_site.accounts import languages

logger = logging.getLogger("egtei.requests")


def log_and_limit(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        started, length = time.perf_counter(), request.META.get("CONTENT_LENGTH") or ""
        # For the error pages that are drawn before the person is known.
        with languages.speaking(languages.of_browser(request)):
            if str(length).isdecimal() and int(length) > settings.LARGEST_REQUEST:
                response = render(request, "413.html", status=413)
            else:
                response = get_response(request)
        # Only if the request has loaded the user anyway: a log line is not worth a query.
        user = getattr(getattr(request, "_cached_user", None), "pk", None) or "-"
        took = 1000 * (time.perf_counter() - started)
        logger.info(
            "%s %a %s user=%s %.0fms",
            request.method,
            request.path,
            response.status_code,
            user,
            took,
        )
        return response

    return middleware
