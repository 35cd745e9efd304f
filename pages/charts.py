"""Charts as inline SVG, in the active language, for pages and PDFs alike."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext, gettext_lazy
from django_stubs_ext import StrOrPromise

from pages.wording import number

COLOURS = ("#17654a", "#c98a00", "#2f6fb0", "#8a4f9e", "#b02a37", "#7d8a84")
INK, RULE = "#414d48", "#dde3e0"
FONT_SIZE, LETTER_WIDTH = 12, 6.6
# Each kind of day differs in height as well as colour, so that the calendar can be read in grey.
DAYS = {
    "complete": (gettext_lazy("Complete"), "#2e8b67", 14),
    "partial": (gettext_lazy("Partly missing"), "#e0a010", 9),
    "no_data": (gettext_lazy("No data"), "#c2343f", 4),
    "shutdown": (gettext_lazy("Declared shutdown"), "#55625d", 7),
    "deviation": (gettext_lazy("Recorded deviation"), "#2f6fb0", 11),
    "to_come": (gettext_lazy("Still to come"), "#e9edeb", 14),
}


class Series(NamedTuple):
    """None is no value: a line breaks there. `dots` marks each value instead of joining them."""

    label: StrOrPromise
    values: Sequence[float | None]
    dashed: bool = False
    dots: bool = False


def line_chart(
    title: StrOrPromise, days: Sequence[date], series: Sequence[Series], unit: str, width: int = 680, height: int = 240
) -> SafeString:
    """Each series has one value for each of the ascending `days`."""
    plot = _Plot(series, unit, width, height)
    span = max((days[-1] - days[0]).days, 1) if days else 1

    def x(day: date) -> float:
        return plot.left + (plot.right - plot.left) * (day - days[0]).days / span

    parts = _date_axis(days[0], days[-1], x, plot.bottom + 16, width) if days else []
    for colour, each in _coloured(series):
        for blank, run in groupby(zip(days, each.values, strict=True), lambda point: point[1] is None):
            points = [] if blank else [(x(day), plot.y(value or 0)) for day, value in run]
            if each.dots or len(points) == 1:
                parts += [_tag("circle", cx=cx, cy=cy, r=2.8, fill=colour) for cx, cy in points]
            elif points:
                path = " ".join(f"{px:.1f},{py:.1f}" for px, py in points)
                parts.append(_tag("polyline", points=path, fill="none", **_stroke(colour, each)))
    ranges = [
        gettext("%(label)s: from %(low)s to %(high)s %(unit)s.")
        % {"label": each.label, "low": _figure(min(known)), "high": _figure(max(known)), "unit": unit}
        for each in series
        if (known := [value for value in each.values if value is not None])
    ]
    return _svg(title, " ".join(ranges), width, plot.height, plot.parts + parts)


def bar_chart(
    title: StrOrPromise, labels: Sequence[str], series: Sequence[Series], unit: str, width: int = 680, height: int = 240
) -> SafeString:
    """A group of bars for each label, with one bar for each series."""
    plot = _Plot(series, unit, width, height)
    slot = (plot.right - plot.left) / max(len(labels), 1)
    bar = min(slot * 0.8 / max(len(series), 1), 48)
    every = math.ceil(max((len(str(label)) + 1 for label in labels), default=1) * LETTER_WIDTH / slot)
    parts, spoken = [], []
    for at, label in enumerate(labels):
        middle = plot.left + slot * (at + 0.5)
        if at % every == 0:
            parts.append(_text(label, middle, plot.bottom + 16, "middle"))
        for place, (colour, each) in enumerate(_coloured(series)):
            if (value := each.values[at]) is None:
                continue
            left, (top, foot) = middle + bar * (place - len(series) / 2), sorted((plot.y(value), plot.y(0)))
            spoken.append(f"{label}, {each.label}: {_figure(value)} {unit}")
            hint = _tag("title", escape(spoken[-1]))
            parts.append(_tag("rect", hint, x=left, y=top, width=bar * 0.92, height=foot - top, fill=colour))
            if bar >= 20 and len(_figure(value)) * 5.6 <= bar:
                parts.append(_text(_figure(value), left + bar * 0.46, top - 3, "middle", font_size=10))
    return _svg(title, "; ".join(spoken), width, plot.height, plot.parts + parts)


def coverage_calendar(
    title: StrOrPromise, start: date, rows: Sequence[tuple[StrOrPromise, Sequence[str]]], width: int = 680
) -> SafeString:
    """A strip for each row, which gives a key of `DAYS` for each day from `start` on."""
    count = max((len(days) for _label, days in rows), default=1)
    present = {kind for _label, days in rows for kind in days}
    parts, top = _legend([(DAYS[kind][0], _day_mark(kind, 0, -11, 16)) for kind in DAYS if kind in present], width)

    def x(day: date) -> float:
        return width * (day - start).days / count

    spoken = []
    for label, days in rows:
        past = [kind for kind in days if kind != "to_come"]
        wanting = sum(kind in ("partial", "no_data") for kind in past)
        tally = gettext("%(whole)s of %(days)s days") % {"whole": len(past) - wanting, "days": len(past)}
        spoken.append(f"{label}: {tally}")
        room = int(width / LETTER_WIDTH) - len(tally)
        name = str(label) if len(str(label)) <= room else f"{str(label)[: room - 1]}…"
        parts += [_text(name, 0, top + 14), _text(tally, width, top + 14, "end")]
        parts.append(_tag("rect", x=0, y=top + 19, width=width, height=14, fill="#f5f7f6"))
        first = start
        for kind, run in groupby(days):
            after = first + timedelta(len(list(run)))
            dates = dict.fromkeys(date_format(day) for day in (first, after - timedelta(1)))
            parts.append(_day_mark(kind, x(first), top + 19, x(after) - x(first), " – ".join(dates)))
            first = after
        top += 38
    parts += _date_axis(start, start + timedelta(count - 1), x, top + 11, width)
    return _svg(title, "; ".join(spoken), width, top + 18, parts)


def responsive(draw: Callable[[int], SafeString], wide: int = 900) -> SafeString:
    """For a page: the chart drawn at two widths, of which the screen shows the one that keeps its text legible."""
    both = '<div class="d-none d-md-block">{}</div><div class="d-md-none">{}</div>'
    return format_html(both, draw(wide), draw(330))


class _Plot:
    """The legend, the scale and its grid lines."""

    def __init__(self, series: Sequence[Series], unit: str, width: int, height: int) -> None:
        keys = [(each.label, _swatch(colour, each)) for colour, each in _coloured(series)]
        self.parts, legend = _legend(keys if len(series) > 1 else [], width)
        known = [value for each in series for value in each.values if value is not None]
        low, high = min([0, *known]), max([0, *known])
        rough = (high - low) / 4 or 0.25
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        first = math.floor(low / step)
        ticks = [step * at for at in range(first, max(math.ceil(high / step), first + 1) + 1)]
        labels = [number(tick, max(0, -math.floor(math.log10(step)))) for tick in ticks]
        self.low, self.high, self.height = ticks[0], ticks[-1], height + legend
        self.left, self.right = max(map(len, labels)) * LETTER_WIDTH + 8, width - 6
        self.top, self.bottom = legend + 28, self.height - 22
        self.parts.append(_text(unit, 0, legend + 13))
        for tick, label in zip(ticks, labels, strict=True):
            y, colour = self.y(tick), RULE if tick else INK
            self.parts.append(_tag("line", x1=self.left, x2=self.right, y1=y, y2=y, stroke=colour))
            self.parts.append(_text(label, self.left - 6, y + 4, "end"))

    def y(self, value: float) -> float:
        return self.bottom - (self.bottom - self.top) * (value - self.low) / (self.high - self.low)


def _coloured(series: Sequence[Series]) -> Iterator[tuple[str, Series]]:
    return ((COLOURS[at % len(COLOURS)], each) for at, each in enumerate(series))


def _stroke(colour: str, series: Series) -> dict[str, str | float]:
    dashes = {"stroke_dasharray": "6 4"} if series.dashed else {}
    return {"stroke": colour, "stroke_width": 1.8, "stroke_linejoin": "round", **dashes}


def _swatch(colour: str, series: Series) -> str:
    if series.dashed:
        return _tag("line", x1=0, x2=16, y1=-4, y2=-4, **_stroke(colour, series))
    return _tag("rect", x=3, y=-10, width=11, height=11, rx=5 if series.dots else 2, fill=colour)


def _day_mark(kind: str, x: float, top: float, width: float, dates: str = "") -> str:
    label, colour, height = DAYS[kind]
    hint = _tag("title", escape(f"{dates}: {label}")) if dates else ""
    return _tag("rect", hint, x=x, y=top + 14 - height, width=width, height=height, fill=colour)


def _legend(keys: Sequence[tuple[StrOrPromise, str]], width: int) -> tuple[list[str], int]:
    """The keys, wrapped into lines, and the height that they take."""
    parts, x, y = [], 0.0, 13
    for label, mark in keys:
        length = len(str(label)) * LETTER_WIDTH + 30
        if x and x + length > width:
            x, y = 0, y + 18
        parts += [_tag("g", mark, transform=f"translate({x:.1f} {y})"), _text(label, x + 20, y)]
        x += length
    return parts, y + 9 if keys else 0


def _date_axis(first: date, last: date, x: Callable[[date], float], y: float, width: int) -> list[str]:
    """Days, months or years, as many as fit."""
    days = [first + timedelta(offset) for offset in range((last - first).days + 1)]
    if len(days) <= 62:
        marks, form = days, "j M"
    elif len(days) <= 3 * 366:
        marks, form = [day for day in days if day.day == 1], "M" if first.year == last.year else "M Y"
    else:
        marks, form = [day for day in days if (day.month, day.day) == (1, 1)], "Y"
    room = len(date_format(last, form)) * LETTER_WIDTH + 14
    parts = []
    for day in marks[:: math.ceil(len(marks) * room / (width - 50))]:
        parts.append(_tag("line", x1=x(day), x2=x(day), y1=y - 16, y2=y + 1, stroke="#b5bfba"))
        if x(day) + room - 12 <= width:
            parts.append(_text(date_format(day, form), x(day) + 3, y))
    return parts


def _figure(value: float) -> str:
    return number(value, 0 if abs(value) >= 100 or value == round(value) else 1 if abs(value) >= 1 else 3)


def _text(text: StrOrPromise, x: float, y: float, anchor: str = "start", **attributes: float) -> str:
    return _tag("text", escape(text), x=x, y=y, text_anchor=anchor, fill=INK, **attributes)


def _tag(name: str, markup: str = "", /, **attributes: str | float) -> str:
    """`markup` is already escaped. Numbers are written with a point whatever the language."""
    spelt = (
        f' {key.replace("_", "-")}="{escape(value) if isinstance(value, str) else format(round(value, 1), "g")}"'
        for key, value in attributes.items()
    )
    return f"<{name}{''.join(spelt)}>{markup}</{name}>"


def _svg(title: StrOrPromise, description: str, width: int, height: int, parts: Sequence[str]) -> SafeString:
    return mark_safe(
        _tag(
            "svg",
            _tag("desc", escape(description)) + "".join(parts),
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {width} {height}",
            width=width,
            height=height,
            role="img",
            aria_label=str(title),
            font_size=FONT_SIZE,
            font_family="Liberation Sans, Arial, Helvetica, sans-serif",
        )
    )
