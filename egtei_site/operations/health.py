"""`/health/`, which tells a monitor whether the database answers."""

import logging

from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from egtei_site.accounts.models import Party

logger = logging.getLogger("egtei.health")


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    # A kept connection could hang for longer than a monitor waits; a new one fails in seconds.
    if connection.vendor == "postgresql" and not connection.in_atomic_block:
        connection.close()
    try:
        Party.objects.exists()
    except Error as error:
        logger.error("The database does not answer: %s", error)
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
