"""Lab samples, fuel, sludge and meter readings typed in. Each entry becomes a small CSV file like any other."""

import csv
import io
from datetime import datetime, time, timedelta
from typing import Any

from django import forms
from django.utils.formats import get_format
from django.utils.translation import gettext as _

from calculation.channels import CHANNELS, Channel, header, parse_header
from calculation.plant import FileSpec
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.uploads.intake import receive
from monitoring.uploads.reading import needed_channels, plant_of, read_upload
from monitoring.uploads.wording import unit_label
from pages.forms import Form
from pages.wording import say
from records.tables.values import typed_number

WITHOUT_A_PLANT = ("wastewater", "cod_untreated", "cod_treated", "cod_discharge", "electricity_used")


def channels_by_kind(period: Period) -> dict[str, list[Channel]]:
    """The plant's channels, and those that a mill may add to them, as `samples`, `batches`, `meters` and `states`."""
    needed, plant = needed_channels(period) or list(WITHOUT_A_PLANT), plant_of(period)
    extra = [name for name, channel in CHANNELS.items() if channel.checks in needed]
    extra += ["dry_matter"] * any(name.startswith("sludge_treated") for name in needed)
    extra += ["dry_matter_final"] * ("sludge_final" in needed)
    groups: dict[str, list[Channel]] = {"samples": [], "batches": [], "meters": [], "states": []}
    for channel in map(CHANNELS.__getitem__, dict.fromkeys([*needed, *extra])):
        kind = "sampled" if plant and channel.name in plant.sampled else channel.kind
        groups[{"batch": "batches", "metered": "meters", "state": "states"}.get(kind, "samples")].append(channel)
    return groups


def units_by_hand(channel: Channel, period: Period) -> list[str]:
    """The likeliest first. A meter is written down as it stands."""
    units = [unit for unit, about in channel.units.items() if channel.kind != "metered" or about.form == "counter"]
    actual = channel.unit == "Nm3" and (plant := plant_of(period)) and plant.project.actual_volumes
    likely = "actual" if actual else "volume" if channel.name in ("diesel_used", "gasoline_used") else ""
    return sorted(units, key=lambda unit: channel.units[unit].basis != likely)


class EntryForm(Form):
    def __init__(self, *args: Any, period: Period, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.period = period
        groups = channels_by_kind(period)
        titles = {
            "samples": _("Laboratory results"),
            "batches": _("Fuel, sludge and other amounts"),
            "meters": _("Meter readings"),
        }
        self.groups = {title: groups[kind] for kind, title in titles.items() if groups[kind]}
        self.fields["day"] = forms.DateField(label=_("Date"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
        self.fields["clock"] = forms.TimeField(
            label=_("Time of day"),
            required=False,
            widget=forms.TimeInput({"type": "time"}, "%H:%M"),
            help_text=_("Needed for a meter reading, and for a second entry on the same day."),
        )
        for channel in (channel for channels in self.groups.values() for channel in channels):
            title = say(channel.title)
            number = forms.TextInput({"class": "form-control", "inputmode": "decimal", "autocomplete": "off"})
            self.fields[channel.name] = forms.CharField(label=title, required=False, max_length=30, widget=number)
            self.fields[f"{channel.name}_unit"] = forms.ChoiceField(
                required=False,
                choices=[(unit, unit_label(channel, unit)) for unit in units_by_hand(channel, period)],
                widget=forms.Select(
                    {"class": "form-select", "aria-label": _("Unit of “%(column)s”") % {"column": title}}
                ),
            )
        self.fields["source"] = forms.CharField(
            label=_("Where it is written down"),
            required=False,
            max_length=200,
            help_text=_("Such as the lab report's number, or the logbook's page."),
        )

    def sections(self) -> list[tuple[str, list[tuple[forms.BoundField, forms.BoundField]]]]:
        return [
            (title, [(self[c.name], self[f"{c.name}_unit"]) for c in channels])
            for title, channels in self.groups.items()
        ]

    def _value(self, channel: Channel) -> tuple[str, float]:
        given = self.cleaned_data
        meaning = header(channel.name, given.get(f"{channel.name}_unit") or units_by_hand(channel, self.period)[0])
        value = typed_number(given[channel.name], meaning, get_format("DECIMAL_SEPARATOR"))
        if value is None:
            raise forms.ValidationError(_("Enter a number."))
        if not channel.possible[0] <= parse_header(meaning)[1].convert(value) <= channel.possible[1]:
            raise forms.ValidationError(_("This value is not possible. Check the number and its unit."))
        if channel.kind == "metered" and given.get("clock") is None:
            raise forms.ValidationError(_("Give the time of day at which the meter was read."))
        return meaning, value

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        values: dict[str, float] = {}
        filled = [channel for channels in self.groups.values() for channel in channels if given.get(channel.name)]
        for channel in filled:
            try:
                values.update([self._value(channel)])
            except forms.ValidationError as error:
                self.add_error(channel.name, error)
        if not filled:
            self.add_error(None, _("Enter at least one value."))
        if day := given.get("day"):
            closing = timedelta(days=all(channel.kind == "metered" for channel in filled))
            if not self.period.start <= day <= self.period.end + closing:
                self.add_error("day", _("This day is not in the period %(period)s.") % {"period": self.period})
            given["moment"] = datetime.combine(day, given.get("clock") or time())
        return given | {"values": values}


def enter(period: Period, moment: datetime, values: dict[str, float], source: str = "") -> Upload:
    """Record values, by `channel [unit]`, for one time. The entry is read at once."""
    source = " ".join(source.split())
    text = io.StringIO()
    row = [f"{moment:%Y-%m-%d %H:%M}", *(f"{value:.15g}" for value in values.values())]
    csv.writer(text).writerows([["time", *values, "source"], [*row, "'" * source.startswith(tuple("=+-@")) + source]])
    name = f"by-hand-{moment:%Y-%m-%d}.csv"
    spec = FileSpec(
        path=name, time=["time"], columns={key: key for key in values}, decimal=".", separator=",", header_row=1
    )
    upload = receive(period, name, text.getvalue().encode(), spec, by_hand=True)
    read_upload(upload.pk)
    upload.refresh_from_db()
    return upload
