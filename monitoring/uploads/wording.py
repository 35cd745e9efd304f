"""Channels and units as the upload pages and the template workbook name them."""

from django.utils.translation import gettext as _

from calculation.channels import Channel, parse_header
from calculation.units import display
from pages.wording import say


def unit_label(channel: Channel, unit: str) -> str:
    """A unit, with what a person must know to pick the right one."""
    if not unit:
        return _("1 or 0")
    about, (symbol, _space, kind) = channel.units[unit], unit.partition(" ")
    label = {
        "counter": _("%(unit)s, meter reading"),
        "gauge": _("%(unit)s, gauge"),
        "dry": _("%(unit)s, dry matter"),
        "wet": _("%(unit)s, wet"),
    }.get(kind, "%(unit)s")
    if unit == "fraction":
        label = _("fraction (0 to 1)")
    elif channel.kind == "metered" and about.form == "amount":
        label = _("%(unit)s in each row")
    elif channel.name == "gas_pressure" and not kind:
        label = _("%(unit)s, absolute")
    label %= {"unit": display(symbol)}
    return _("%(unit)s, not normalised") % {"unit": label} if about.basis == "actual" else label


def short_unit(meaning: str) -> str:
    unit = meaning.partition("[")[2].removesuffix("]")
    return "" if unit == "fraction" else display(unit.partition(" ")[0])


def meaning_label(meaning: str) -> tuple[str, str]:
    """The channel and the unit of a `channel [unit]`."""
    channel = parse_header(meaning)[0]
    return say(channel.title), unit_label(channel, meaning.partition("[")[2].removesuffix("]"))
