"""Who may open which route. A view without a rule is closed to everyone."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.http import urlencode
from django_htmx.http import HttpResponseClientRefresh
from django_otp import user_has_device

from accounts.models import TEAM, Role, SignInPolicy, User
from accounts.tokens import token_holder
from records.changes import SYSTEM, acting_as
from records.outages import is_api

__all__ = ["EVERYONE", "TEAM", "AccessMiddleware", "Request", "allow", "public"]

View = TypeVar("View", bound=Callable[..., Any])
EVERYONE = tuple(Role)
ANYONE = "anyone"


class Request(HttpRequest):
    """The request that a view behind `allow` gets."""

    user: User


def allow(*roles: str) -> Callable[[View], View]:
    """Open a view to these roles. The view must still fetch its objects through what the person may see."""

    def mark(view: View) -> View:
        view.roles = frozenset(roles)  # type: ignore[attr-defined]
        return view

    return mark


def public(view: View) -> View:
    return allow(ANYONE)(view)


class AccessMiddleware:
    """Applies the rule of each view, and runs it in the person's name and language."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if is_api(request):  # A token alone counts there, never a browser's session.
            scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
            request.user = (scheme.lower() == "bearer" and token_holder(secret)) or AnonymousUser()
        user = request.user
        if not user.is_authenticated:
            with acting_as(SYSTEM):
                return self.get_response(request)
        translation.activate(user.language)
        with acting_as(user.actor):
            response = self.get_response(request)
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response

    def process_view(self, request: HttpRequest, view: Callable, *args: Any) -> HttpResponse | None:
        roles = getattr(view, "roles", ())
        if ANYONE in roles:
            return None
        user = request.user
        if is_api(request):
            return _api_refusal(user, roles)
        if not user.is_authenticated:
            if request.headers.get("HX-Request"):
                return HttpResponseClientRefresh()
            return redirect_to_login(request.get_full_path(), settings.LOGIN_URL)
        if user.role not in roles:
            raise PermissionDenied
        code_page = reverse("accounts:authenticator")
        if request.path != code_page and owes_code(user):
            return redirect(f"{code_page}?{urlencode({'next': request.get_full_path()})}")
        return None


def _api_refusal(user: User | AnonymousUser, roles: Collection[str]) -> HttpResponse | None:
    if not user.is_authenticated:
        return JsonResponse({"detail": "Send a valid token."}, status=401, headers={"WWW-Authenticate": "Bearer"})
    return None if user.role in roles else JsonResponse({"detail": "Not open to your role."}, status=403)


def owes_code(user: User) -> bool:
    verified = user.is_verified()  # type: ignore[attr-defined]
    return not verified and (user_has_device(user) or SignInPolicy.current().require_authenticator)
