"""Templates to PDF."""

from collections.abc import Sequence
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import translation


def render_html(template: str, context: dict[str, Any]) -> str:
    with translation.override("en"):
        return render_to_string(template, context)


def render_pdf(template: str, context: dict[str, Any], stylesheets: Sequence[str] = ()) -> bytes:
    """In English, styled by `css/print.css` and the named static files. No address or file in the page is fetched."""
    return html_to_pdf(render_html(template, context), stylesheets)


def html_to_pdf(html: str, stylesheets: Sequence[str] = ()) -> bytes:
    from weasyprint import CSS, HTML
    from weasyprint.urls import URLFetcher

    nothing = URLFetcher(allowed_protocols=())
    styles = [CSS(filename=finders.find(name), url_fetcher=nothing) for name in ("css/print.css", *stylesheets)]
    return HTML(string=html, url_fetcher=nothing).write_pdf(stylesheets=styles)
