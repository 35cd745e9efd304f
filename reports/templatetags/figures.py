"""Filters for the figures of a calculation."""

import re
from datetime import date

from django import template
from django.utils.html import format_html, format_html_join

from calculation import units
from calculation.messages import english
from pages.wording import number
from reports import typesetting
from reports.document.outline import HEADINGS

register = template.Library()
register.filter("symbol", typesetting.symbol)
register.filter("exact", typesetting.exact)


@register.filter
def unit(name: str) -> str:
    return "" if name == "fraction" else units.display(name)


@register.filter
def in_a_sentence(title: object) -> str:
    """“Methane content: Low side” becomes “methane content, low side”."""
    return re.sub(r"(?<!\w)(?<!\w )[A-Z](?=[a-z]+\b(?!-))", lambda letter: letter[0].lower(), str(title)).replace(
        ":", ","
    )


@register.filter
def signed(value: float, places: int = 0) -> str:
    return ("+" if round(value, places) > 0 else "−" if round(value, places) else "") + number(abs(value), places)


@register.filter(expects_localtime=True)
def day(moment: date | None) -> str:
    """As the PDF prints dates, whatever the language."""
    return f"{moment:%d/%m/%Y}" if moment else "–"


@register.filter(expects_localtime=True)
def minute(moment: date) -> str:
    return english(moment)


@register.simple_tag
def columns(*percents: float) -> str:
    """The widths of a PDF table's first columns; the others share what is left. Measuring cells takes far longer."""
    widths = format_html_join("", '<col style="width: {}%">', ([f"{each:g}"] for each in percents))
    return format_html("<colgroup>{}</colgroup>", widths)


@register.simple_tag
def heading(number: str) -> str:
    """A numbered heading of the PDF, which its contents link to."""
    return format_html('<h{0} id="{1}">{2}</h{0}>', 1 + len(number), number, HEADINGS[number])
