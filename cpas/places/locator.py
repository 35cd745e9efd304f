"""A small map for documents: the programme's boundary and where a site lies in it."""

from functools import lru_cache

from cpas.places.coordinates import Point
from cpas.places.land import outlines
from cpas.places.positions import Territory

WIDTH = 640
MARGIN_DEGREES = 3


@lru_cache(maxsize=4)
def coast(box: tuple[float, float, float, float]) -> str:
    west, _, east, north = box
    scale = WIDTH / (east - west)
    return "".join(
        "M" + " ".join(f"{(x - west) * scale:.1f},{(north - y) * scale:.1f}" for y, x in ring) + "z"
        for ring in outlines(*box, pixels=WIDTH)
    )


def locator_svg(point: Point, territory: Territory) -> str:
    """Markup that holds no user's text, so it may be marked safe."""
    west, east = min(territory.west, point[1]) - MARGIN_DEGREES, max(territory.east, point[1]) + MARGIN_DEGREES
    south, north = min(territory.south, point[0]) - MARGIN_DEGREES, max(territory.north, point[0]) + MARGIN_DEGREES
    scale = WIDTH / (east - west)
    height = round((north - south) * scale)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" height="{height}" '
        f'role="img" aria-label="{point}"><rect width="{WIDTH}" height="{height}" fill="#e3eef5"/>'
        f'<path d="{coast((west, south, east, north))}" fill="#f7f6ef" stroke="#9aa7a1" stroke-width="0.5"/>'
        f'<rect x="{(territory.west - west) * scale:.1f}" y="{(north - territory.north) * scale:.1f}" '
        f'width="{(territory.east - territory.west) * scale:.1f}" '
        f'height="{(territory.north - territory.south) * scale:.1f}" fill="none" stroke="#17654a" '
        f'stroke-dasharray="5 4"/><circle cx="{(point[1] - west) * scale:.1f}" cy="{(north - point[0]) * scale:.1f}" '
        f'r="5" fill="#b02a37" stroke="#fff" stroke-width="1.5"/><text x="{WIDTH - 5}" y="{height - 5}" '
        'text-anchor="end" font-size="9" font-family="sans-serif" fill="#55625d">Made with Natural Earth</text></svg>'
    )
