"""The form on which a person says which column is which, and answers what the file leaves open."""

from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculation.channels import CHANNELS, header
from calculation.messages import gettext_noop
from calculation.plant import FileSpec
from monitoring.models.uploads import Upload
from monitoring.uploads.reading import needs_step
from monitoring.uploads.wording import unit_label
from pages.forms import Form
from pages.wording import say
from records.tables.delimited import SEPARATORS
from records.tables.layout import SAMPLE_ROWS

ENCODINGS = ("utf-8", "utf-16", "windows-1252", "windows-1250", "windows-1251", "windows-874", "cp850", "gb18030")
STEPS = {
    1: gettext_noop("One minute"),
    15: gettext_noop("15 minutes"),
    60: gettext_noop("One hour"),
    1440: gettext_noop("One day"),
    10_080: gettext_noop("One week"),
    43_830: gettext_noop("One month"),
}
UNUSED_SHOWN = 6
TIME_FIELDS = ("date_column", "clock_column")


def _spec_field(name: str, choices: list[tuple[str, str]] | None = None) -> forms.Field:
    """An option of FileSpec, under its own title. Left blank, the reader works it out."""
    label = say(FileSpec.model_fields[name].title or "")
    if choices is None:
        return forms.IntegerField(label=label, required=False, min_value=1, max_value=SAMPLE_ROWS)
    return forms.ChoiceField(label=label, required=False, choices=[("", _("Work it out")), *choices])


class LongSelect(forms.Select):
    """Rendered without a template for each option, as a wide file has thousands of them on one page."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        def options(choices: Any) -> SafeString:
            return SafeString(
                "".join(
                    format_html('<optgroup label="{}">{}</optgroup>', key, options(label))
                    if isinstance(label, list | tuple)
                    else format_html('<option value="{}"{}>{}</option>', key, " selected" * (key == value), label)
                    for key, label in choices
                )
            )

        return format_html('<select name="{}"{}>{}</select>', name, flatatt(self.attrs | attrs), options(self.choices))


class MappingForm(Form):
    def __init__(self, *args: Any, upload: Upload, needed: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.upload, self.needed = upload, needed
        self.preview = upload.inspection.get("preview", {})
        self.columns = self.preview.get("columns", [])
        self.only_preview = "look" in self.data or not self.columns
        self.initial = upload.mapping | {"step_minutes": int(upload.mapping.get("step_minutes", 0)) or None}
        self._add_columns()
        self._add_options()
        self.question_names = self._add_questions()

    def _add_columns(self) -> None:
        titles = {name: say(channel.title) for name, channel in CHANNELS.items()}
        others = sorted(((n, title) for n, title in titles.items() if n not in self.needed), key=lambda pair: pair[1])
        groups = [(_("This plant's channels"), [(n, titles[n]) for n in self.needed]), (_("Other channels"), others)]
        choices = [("", _("Not used")), *(group for group in groups if group[1])]
        chosen = self.upload.mapping.get("columns")
        for at, column in enumerate(self.columns):
            meaning = chosen.get(column["name"], "") if chosen else column.get("meaning", "")
            name, _space, unit = meaning.partition(" ")
            self.initial.update({f"channel_{at}": name, f"unit_{at}": unit.strip("[]")})
            channel = CHANNELS.get(self.data.get(f"channel_{at}", "") if self.is_bound else name)
            units = [(unit, unit_label(channel, unit)) for unit in channel.units] if channel else []
            for key, offered, label in (
                (f"channel_{at}", choices, _("What “%(column)s” measures")),
                (
                    f"unit_{at}",
                    [("", _("Choose the unit")), *units] if "" not in dict(units) else units,
                    _("Unit of “%(column)s”"),
                ),
            ):
                attrs = {"class": "form-select", "aria-label": label % {"column": column["name"]}}
                self.fields[key] = forms.ChoiceField(required=False, choices=offered, widget=LongSelect(attrs))

    def _add_options(self) -> None:
        headers = [(name, name) for name in self.preview.get("headers", [])]
        time = self.upload.mapping.get("time") or self.preview.get("time", [])
        self.initial.update(zip(TIME_FIELDS, time if len(time) <= 2 else [], strict=False))
        automatic = [("", _("Work it out")), *headers]
        stamps = [("start", _("The time written in it")), ("end", _("The time in the row before"))]
        marks = [(".", _("Point (1,234.5)")), (",", _("Comma (1.234,5)"))]
        orders = [("dmy", _("Day, month, year")), ("mdy", _("Month, day, year")), ("ymd", _("Year, month, day"))]
        self.fields |= {
            "date_column": forms.ChoiceField(label=_("Date, or date and time"), required=False, choices=automatic),
            "clock_column": forms.ChoiceField(
                label=_("Time of day"), required=False, choices=[("", _("No separate column")), *headers]
            ),
            "stamps": forms.ChoiceField(label=_("Each row starts at"), required=False, choices=stamps),
            "date_order": _spec_field("date_order", orders),
            "decimal": _spec_field("decimal", marks),
            "header_row": _spec_field("header_row"),
            "sheet": forms.CharField(label=_("Read only this sheet"), required=False, max_length=100),
            "separator": _spec_field(
                "separator",
                [(mark.replace("\t", "tab").replace(" ", "space"), say(name)) for mark, name in SEPARATORS.items()],
            ),
            "encoding": _spec_field("encoding", [(name, name) for name in ENCODINGS]),
            "tag_column": _spec_field("tag_column", headers),
            "value_column": _spec_field("value_column", headers),
        }

    def _add_questions(self) -> list[str]:
        """What the reader asked takes the place of the option's own field."""
        questions, needed = self.upload.inspection.get("questions", {}), not self.only_preview
        asked: dict[str, forms.Field] = {}
        for option in ("date_order", "decimal"):
            if question := questions.get(option):
                choices = [(answer, say(meaning)) for answer, meaning in question["choices"]]
                label = _("%(question)s Which is meant?") % {"question": say(question["text"])}
                asked[option] = forms.ChoiceField(
                    label=label, choices=choices, widget=forms.RadioSelect, required=needed
                )
        if len(set(self.preview.get("times", []))) == 1 or "step_minutes" in questions:
            label = _("The file has only one time. If it holds flows or amounts, how long do they cover?")
            steps = [("", "–"), *((minutes, say(name)) for minutes, name in STEPS.items())]
            asked["step_minutes"] = forms.TypedChoiceField(label=label, choices=steps, coerce=int, required=False)
        if question := questions.get("year"):
            label = _("%(question)s Which year is meant?") % {"question": say(question["text"])}
            asked["year"] = forms.IntegerField(label=label, min_value=1970, max_value=2099, required=needed)
        words = [
            *self.upload.mapping.get("missing", []),
            *(w for w, _m in questions.get("missing", {}).get("choices", [])),
        ]
        if words:
            asked["missing"] = forms.MultipleChoiceField(
                label=_("Tick what only means that there is no reading. For the rest, correct the file."),
                choices=[(word, word) for word in dict.fromkeys(words)],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
        if "skip_undated" in questions or self.upload.mapping.get("skip_undated"):
            label = _("Leave out the rows whose time cannot be read. They will count as missing.")
            asked["skip_undated"] = forms.BooleanField(label=label, required=False)
        self.fields |= asked
        return list(asked)

    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.question_names]

    def time_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*TIME_FIELDS, "stamps")]

    def options(self) -> list[forms.BoundField]:
        names = ("date_order", "decimal", "header_row", "sheet", "separator", "encoding", "tag_column", "value_column")
        return [self[name] for name in names if name not in self.question_names]

    def rows(self) -> dict[str, list[dict[str, Any]]]:
        """A wide file shows the columns that have a channel, and folds the others away."""
        rows = [
            column
            | {
                "channel": self[f"channel_{at}"],
                "unit": self[f"unit_{at}"],
                "suggested": not self.upload.mapping.get("columns"),
            }
            for at, column in enumerate(self.columns)
        ]
        used = [row for row in rows if row["channel"].value()]
        if not used or len(rows) - len(used) <= UNUSED_SHOWN:
            return {"shown": rows}
        return {"shown": used, "folded": [row for row in rows if not row["channel"].value()]}

    def units(self) -> dict[str, list[tuple[str, str]]]:
        """For the page's script, which offers a channel's units once it is chosen."""
        return {name: [(unit, unit_label(c, unit)) for unit in c.units] for name, c in CHANNELS.items()}

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        fed: dict[str, str] = {}
        given["columns"] = {}
        for at, column in enumerate([] if self.only_preview else self.columns):
            name, unit = given.get(f"channel_{at}"), given.get(f"unit_{at}")
            if name and name in fed:
                twice = _("“%(column)s” already feeds this channel. Choose one of the two.")
                self.add_error(f"channel_{at}", twice % {"column": fed[name]})
            elif name and unit is not None and unit not in CHANNELS[name].units:
                self.add_error(f"unit_{at}", _("Choose the unit."))
            elif name and unit is not None:
                fed[name], given["columns"][column["name"]] = column["name"], header(name, unit)
        if "step_minutes" in self.fields and not given.get("step_minutes") and needs_step(given["columns"].values()):
            self.add_error("step_minutes", _("Say how long the row covers."))
        if not self.only_preview and not self.errors and not fed:
            self.add_error(None, _("Choose a channel for at least one column."))
        return given

    def spec(self) -> FileSpec:
        given = self.cleaned_data
        time = list(dict.fromkeys(filter(None, map(given.get, TIME_FIELDS)))) if given["date_column"] else []
        if self.only_preview and time == self.preview.get("time"):
            time = []
        options = {name: value for name, value in given.items() if name in FileSpec.model_fields and value}
        return FileSpec.model_validate(
            {"path": self.upload.name, "time": time, "year": self.upload.mapping.get("year")} | options
        )
