from calculation.catalogue import catalogue
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _

from accounts.access import EVERYONE, Request, allow


@allow(*EVERYONE)
def methodology(request: Request) -> HttpResponse:
    return render(request, "dashboard/methodology.html", {"title": _("Methodology"), "sections": catalogue()})


urlpatterns = [path("methodology/", methodology, name="methodology")]
