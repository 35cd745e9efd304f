"""Telling a failure of the machine from a fault in the work."""

import errno
import logging

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

logger = logging.getLogger(__name__)


def is_outage(error: BaseException) -> bool:
    """Whether the machine failed, not the work: a full disk, or a database, store or mail server out of reach."""
    if isinstance(error, OperationalError | ConnectionError | TimeoutError):
        return True
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return True
    cause = error.__cause__ or error.__context__
    return cause is not None and is_outage(cause)


class OutageMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not is_outage(error):
            return None
        logger.error("%s %s: %r", request.method, request.path, error)
        return try_later(request, 503, "The server cannot save just now.")


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def try_later(request: HttpRequest, status: int, detail: str) -> HttpResponse:
    """An answer that needs no database: the page for that status, or JSON for the API."""
    headers = {"Retry-After": "60"}
    if is_api(request):
        return JsonResponse({"detail": detail}, status=status, headers=headers)
    return HttpResponse(render_to_string(f"{status}.html"), status=status, headers=headers)
