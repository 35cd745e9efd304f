"""Numbers, dates and messages in the reader's language."""

from datetime import date, datetime
from decimal import Decimal

from django.template.defaultfilters import floatformat
from django.utils.formats import date_format, get_format
from django.utils.translation import gettext

from calculation.messages import Message, english


def number(value: float | Decimal | None, places: int = 0) -> str:
    """Grouped in thousands, with a dash for no value."""
    return "–" if value is None or value == "" else floatformat(value, f"{places}g")


def say(message: Message | dict | str) -> str:
    """A message, live or as stored, or a label marked with `gettext_noop`."""
    if isinstance(message, dict):
        message = Message.from_json(message)
    if isinstance(message, Message):
        return message.render(gettext, _local)
    return gettext(message) if message else ""


def _local(value: int | float | date) -> str:
    if isinstance(value, date):
        return date_format(value, "DATETIME_FORMAT" if isinstance(value, datetime) else "DATE_FORMAT")
    marks = {ord(","): get_format("THOUSAND_SEPARATOR"), ord("."): get_format("DECIMAL_SEPARATOR")}
    return english(value).translate(marks)
