"""Reads a request's body whole, or refuses it. A missing part must never pass for an empty one."""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from typing import Any, NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, UnreadablePostError

from egtei_site.language import _

_MEGABYTE = 1024 * 1024


class Refusal(NamedTuple):
    status: int
    reason: str


def measuring_chunks(application: WSGIApplication) -> WSGIApplication:
    """Django takes a chunked body for empty, since it has no length. This gives it one."""

    def measured(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        # Without the server's word that the input ends, reading it could wait for ever.
        if not (_lacks_length(environ) and environ.get("wsgi.input_terminated")):
            return application(environ, start_response)
        with SpooledTemporaryFile(settings.FILE_UPLOAD_MAX_MEMORY_SIZE) as body:
            try:
                while body.tell() <= settings.LARGEST_REQUEST and (
                    piece := environ["wsgi.input"].read(64 * 1024)
                ):
                    body.write(piece)
            except OSError:
                return application(environ, start_response)  # which refuses it
            environ |= {"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body}
            body.seek(0)
            return application(environ, start_response)

    return measured


def _lacks_length(environ: dict[str, Any]) -> bool:
    return "HTTP_TRANSFER_ENCODING" in environ and not environ.get("CONTENT_LENGTH")


def refusal(request: HttpRequest, *, is_form: bool) -> Refusal | None:
    """Why the request must not reach a view, if it must not. A form is parsed to find out."""
    if _lacks_length(request.META):
        return Refusal(411, _("The request did not say how long it is, and was not read whole."))
    stated = str(request.META.get("CONTENT_LENGTH") or "")
    length = int(stated) if stated.isdecimal() else 0
    if length > settings.LARGEST_REQUEST:
        reason = _(
            "What you sent is larger than {size} MB. Send less at a time.",
            size=settings.LARGEST_REQUEST // _MEGABYTE,
        )
        return Refusal(413, reason)
    has_files = is_form and request.content_type == "multipart/form-data"
    try:
        if not has_files and len(request.body) < length:
            raise UnreadablePostError
        if is_form:
            request.POST  # noqa: B018
    except UnreadablePostError:
        return Refusal(400, _("The request was cut off on its way. Send it again."))
    except (RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent) as fault:
        return Refusal(413, _limit_passed(fault))
    return None


def _limit_passed(fault: Exception) -> str:
    if isinstance(fault, TooManyFilesSent):
        return _("You sent more than 200 files. Send fewer at a time, or pack them in a ZIP.")
    if isinstance(fault, TooManyFieldsSent):
        return _("The form has more than 20 000 fields. Upload a file instead.")
    return _("The text that you sent is longer than 2.5 MB. Send less at a time.")
