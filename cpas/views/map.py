"""What the map draws. It needs no tile server: the land comes from this application."""

import json
from functools import lru_cache

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _

from accounts.access import TEAM, Request, allow
from cpas.models.registry import Cpa, Programme
from cpas.models.screening import Match
from cpas.places.coordinates import Point
from cpas.places.distances import distance_m
from cpas.places.land import outlines
from cpas.places.positions import Territory
from pages.templatetags.pages import TONE_OF
from pages.wording import number

MARGIN_DEGREES = 14

# As the pills, but a candidate must not look like a CPA that has left.
TONES = TONE_OF | {"candidate": "new"}


def extent(territory: Territory) -> tuple[float, float, float, float]:
    return (
        territory.west - MARGIN_DEGREES,
        max(territory.south - MARGIN_DEGREES, -85),
        territory.east + MARGIN_DEGREES,
        min(territory.north + MARGIN_DEGREES, 85),
    )


@lru_cache(maxsize=2)
def land_json(territory: Territory) -> str:
    return json.dumps(outlines(*extent(territory)), separators=(",", ":"))


@allow(*TEAM)
def land(request: Request) -> HttpResponse:
    headers = {"Cache-Control": "private, max-age=604800"}
    return HttpResponse(land_json(Programme.current().territory), "application/json", headers=headers)


def distance_text(metres: float | None) -> str:
    if metres is None:
        return ""
    return f"{number(metres)} m" if metres < 2000 else f"{number(metres / 1000, 1)} km"


def drawn(match: Match, origin: Point) -> dict[str, object]:
    return {
        "id": match.pk,
        "label": match.label,
        "title": match.title,
        "distance": distance_text(match.distance_m),
        "tone": match.tone,
        "point": min(match.details["points"], key=lambda pair: distance_m(origin, Point(*pair))),
        "boundary": match.other.boundary if match.other else [],
    }


@allow(*TEAM)
def map_data(request: Request, pk: int | None = None) -> JsonResponse:
    territory, cpas = Programme.current().territory, Cpa.objects.visible_to(request.user)
    west, south, east, north = box = extent(territory)
    data = {
        "land": f"{reverse('cpas:land')}?extent={','.join(map(str, box))}",
        "extent": [[south, west], [north, east]],
        "boundary": [[territory.south, territory.west], [territory.north, territory.east]],
        "link": reverse("cpas:detail", args=[0]),
        "states": {state: [str(label), TONES.get(state, "plain")] for state, label in Cpa.State.choices},
        "cpas": list(cpas.values_list("pk", "reference", "name", "state", "latitude", "longitude")),
        "words": {"in": _("Zoom in"), "out": _("Zoom out"), "credit": _("Made with Natural Earth")},
    }
    if pk is not None:
        cpa = get_object_or_404(cpas, pk=pk)
        matches = Match.objects.standing().filter(cpa=cpa).select_related("cpa", "other")
        data["focus"] = {
            "id": cpa.pk,
            "label": cpa.reference,
            "point": cpa.position,
            "boundary": cpa.boundary,
            "matches": [drawn(match, cpa.position) for match in matches if match.details["points"]],
        }
    return JsonResponse(data)


urlpatterns = [
    path("map/land.json", land, name="land"),
    path("map/cpas.json", map_data, name="map_data"),
    path("map/cpas/<int:pk>.json", map_data, name="map_focus"),
]
