from typing import cast

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLPattern, path
from django.views.defaults import page_not_found
from ninja import NinjaAPI, Swagger
from ninja.security import HttpBearer

from accounts.access import allow, public
from calculation.messages import InputError
from pages.forms import refusals
from poa_registry.api import operations
from records.outages import is_api


class Token(HttpBearer):
    """`AccessMiddleware` has already checked the token. This declares it in the OpenAPI document."""

    def authenticate(self, request: HttpRequest, token: str) -> object:
        return request.user.is_authenticated


api = NinjaAPI(
    title="PoA Registry API",
    version="1",
    description="Create a token under *Your account* and send it as `Authorization: Bearer …`. It acts as you do.",
    urls_namespace="api",
    auth=Token(),
    docs=Swagger(settings={"validatorUrl": None, "deepLinking": False}),
)
api.add_router("", operations.router)


def refuse(request: HttpRequest, error: InputError | ValidationError) -> HttpResponse:
    return api.create_response(request, {"detail": " ".join(refusals(error))}, status=422)


for kind in (InputError, ValidationError):
    api.add_exception_handler(kind, refuse)  # type: ignore[arg-type]

routes = api.urls
for route in cast(list[URLPattern], routes[0]):
    if operation := getattr(operations, route.name or "", None):
        allow(*operation.roles)(route.callback)
    elif route.name in ("openapi-json", "openapi-view", "api-root"):
        public(route.callback)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's `handler404`: a program gets JSON also for an address that matches no operation."""
    return JsonResponse({"detail": "Not Found"}, status=404) if is_api(request) else page_not_found(request, exception)


urlpatterns = [path("api/v1/", routes)]
