from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from accounts.access import TEAM, Request, allow
from accounts.models import Role
from monitoring.models.periods import Period


@allow(*TEAM, Role.OPERATOR)
def period_page(request: Request, pk: int) -> HttpResponse:
    period = get_object_or_404(Period.objects.visible_to(request.user), pk=pk)
    return render(request, "monitoring/base.html", {"period": period})


@allow(Role.OPERATOR)
def operator_home(request: Request) -> HttpResponse:
    return render(request, "base.html")


urlpatterns = [
    path("periods/<int:pk>/", period_page, name="period"),
    path("my-plant/", operator_home, name="operator_home"),
]
