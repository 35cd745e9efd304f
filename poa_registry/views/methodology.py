from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _

from accounts.access import EVERYONE, Request, allow
from calculation.catalogue import INTRODUCTION, catalogue


@allow(*EVERYONE)
def methodology(request: Request) -> HttpResponse:
    page = {"title": _("Methodology"), "introduction": INTRODUCTION, "sections": catalogue()}
    return render(request, "dashboard/methodology.html", page)


urlpatterns = [path("methodology/", methodology, name="methodology")]
