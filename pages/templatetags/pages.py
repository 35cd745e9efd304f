"""Filters and tags that every template has."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html

from pages import wording

register = template.Library()
register.filter("number", wording.number)
register.filter("say", wording.say)

TONES = {
    "good": "included met verified issued done closed accepted valid resolved clear positive",
    "busy": "in_assessment submitted audited signed_off released with_verifier running answered note info",
    "warn": "collecting returned suspended missing evidence_missing open due draft warning",
    "bad": "rejected not_met failed late overdue blocking error negative",
}
TONE_OF = {state: tone for tone, states in TONES.items() for state in states.split()}


@register.simple_tag
def badge(state: str, label: str) -> str:
    """A state as a pill. `state` is one of the states above or a tone; any other is grey."""
    return format_html(
        '<span class="pill pill-{}">{}</span>', state if state in TONES else TONE_OF.get(state, "plain"), label
    )


@register.simple_tag(takes_context=True)
def tab(context: template.Context, name: str, label: str, *args: Any) -> str:
    """A link in a row of tabs, current on its own page or where the view's `tab` names it."""
    url = reverse(name, args=args)
    current = context.get("tab") == name or context["request"].path == url
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if current else "false", label)
