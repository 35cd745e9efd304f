"""Telling a failure of the machine from a fault in the work."""

import errno
import shutil
import smtplib
import socket
import sys

from django.conf import settings
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

FULL_BYTES = 2**20
LOW_BYTES = 2**30
OUTAGE_CODES = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.ENETUNREACH, errno.EHOSTUNREACH)


def free_bytes() -> int:
    return shutil.disk_usage(settings.DATA_DIR).free


def disk_is_full() -> bool:
    """Asked of the disk itself: when it is full, no job can write down why it stopped."""
    return free_bytes() < FULL_BYTES


def is_outage(error: BaseException) -> bool:
    """Whether the machine failed, not the work: a full disk, or a database, store or mail server out of reach."""
    if isinstance(error, OperationalError | ConnectionError | TimeoutError | socket.gaierror):
        return True
    if isinstance(error, smtplib.SMTPException):
        return not _is_refused_for_good(error)
    if isinstance(error, OSError) and error.errno in OUTAGE_CODES:
        return True
    cause = error.__cause__ or error.__context__
    return cause is not None and is_outage(cause)


def _is_refused_for_good(error: smtplib.SMTPException) -> bool:
    """The letter or its address is at fault. With a wrong password or a busy server, the letter can wait."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= 500 for code, _text in error.recipients.values())
    return isinstance(error, smtplib.SMTPDataError) and error.smtp_code >= 500


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`, which also meets what fails before a view is reached, such as reading the session."""
    if (error := sys.exception()) and is_outage(error):
        return try_later(request, 503, "The server cannot save just now.")
    return defaults.server_error(request)


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def try_later(request: HttpRequest, status: int, detail: str) -> HttpResponse:
    """An answer that needs no database: the page for that status, or JSON for the API."""
    headers = {"Retry-After": "60"}
    if is_api(request):
        return JsonResponse({"detail": detail}, status=status, headers=headers)
    return HttpResponse(render_to_string(f"{status}.html"), status=status, headers=headers)
