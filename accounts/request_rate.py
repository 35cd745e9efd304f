"""Limits on how fast one person or address may ask. Each web process counts for itself."""

import time

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from records.outages import is_api, try_later


class RateMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if request.path.startswith("/health/"):
            return None
        who, limit = request.META.get("REMOTE_ADDR"), settings.REQUESTS_A_MINUTE
        if request.user.is_authenticated:
            who = f"person-{request.user.pk}"
        elif request.method == "POST" and not is_api(request):
            who, limit = f"door-{who}", settings.SIGN_IN_POSTS_A_MINUTE
        key = f"rate:{who}:{int(time.time() // 60)}"
        cache.add(key, 0, timeout=120)
        if cache.incr(key) > limit:
            return try_later(request, 429, f"More than {limit} requests in a minute.")
        return None
