"""A workbook for a mill with no logger to fill in. It uploads without a mapping."""

import io
from datetime import timedelta

import xlsxwriter
from django.utils.translation import gettext as _

from calculation.channels import Channel, header
from monitoring.models.periods import Period
from monitoring.uploads.bearing import bounds
from monitoring.uploads.by_hand import channels_by_kind, units_by_hand
from monitoring.uploads.wording import unit_label
from pages.wording import say

FIRST_ROW = 5
BLANK_ROWS = 400


def _add_sheet(
    book: xlsxwriter.Workbook, period: Period, name: str, advice: str, channels: list[Channel], *, hourly: bool
) -> None:
    sheet, (start, end) = book.add_worksheet(name[:31]), bounds(period)
    label = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E8F3EE", "bottom": 1})
    stamp = book.add_format({"num_format": "dd/mm/yyyy hh:mm" if hourly else "dd/mm/yyyy", "align": "left"})
    sheet.write_string(0, 0, f"{period.cpa}, {period}", book.add_format({"bold": True, "font_size": 13}))
    sheet.write_string(1, 0, advice)
    sheet.set_column(0, 0, 20, stamp)
    sheet.set_column(1, len(channels), 22)
    sheet.set_row(FIRST_ROW - 2, 62)
    sheet.set_row(FIRST_ROW - 1, None, None, {"hidden": True})
    sheet.freeze_panes(FIRST_ROW, 1)
    sheet.write_string(FIRST_ROW - 2, 0, _("Date and time") if hourly else _("Date"), label)
    sheet.write_string(FIRST_ROW - 1, 0, "time")
    rows = (end - start) // timedelta(hours=1) + 1 if hourly else BLANK_ROWS
    for hour in range(rows if hourly else 0):
        sheet.write_datetime(FIRST_ROW + hour, 0, start + timedelta(hours=hour), stamp)
    within = {"validate": "date", "criteria": "between", "minimum": start, "maximum": end}
    sheet.data_validation(
        FIRST_ROW, 0, FIRST_ROW + rows, 0, within | {"error_message": _("Enter a date in this period.")}
    )
    numbers = {"validate": "decimal", "criteria": ">", "value": -1000, "error_message": _("Enter a number.")}
    sheet.data_validation(FIRST_ROW, 1, FIRST_ROW + rows, len(channels), numbers)
    for column, channel in enumerate(channels, start=1):
        unit = units_by_hand(channel, period)[0]
        sheet.write_string(FIRST_ROW - 2, column, f"{say(channel.title)}\n{unit_label(channel, unit)}", label)
        sheet.write_string(FIRST_ROW - 1, column, header(channel.name, unit))


def template_workbook(period: Period) -> bytes:
    """In the current language. A hidden row under the labels names each column's channel."""
    content, groups = io.BytesIO(), channels_by_kind(period)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, advice, channels, hourly in (
            (
                _("Hourly"),
                _("Write each meter as it stands. Leave a cell empty if it was not read."),
                groups["meters"] + groups["states"],
                True,
            ),
            (_("Samples"), _("One row for each day on which a sample was taken."), groups["samples"], False),
            (
                _("Fuel and sludge"),
                _("One row for each day on which some was used or removed."),
                groups["batches"],
                False,
            ),
        ):
            if channels:
                _add_sheet(book, period, name, advice, channels, hourly=hourly)
    return content.getvalue()
