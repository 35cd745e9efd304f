from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from accounts.access import EVERYONE, TEAM, Request, allow
from accounts.models import Role

HOMES: dict[str, str] = {Role.OPERATOR: "monitoring:operator_home", Role.VERIFIER: "reports:verifier_home"}


@allow(*EVERYONE)
def home(request: Request) -> HttpResponse:
    return redirect(HOMES.get(request.user.role, "dashboard"))


@allow(*TEAM)
def dashboard(request: Request) -> HttpResponse:
    return render(request, "base.html")


urlpatterns = [path("", home, name="home"), path("today/", dashboard, name="dashboard")]
