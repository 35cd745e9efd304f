"""The forms of a CPA's entry in the registry."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from crispy_forms.layout import Column, Fieldset, Layout, Row
from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from calculation.messages import InputError, Message, gettext_noop
from cpas.documents import add_document
from cpas.mills import MillEntry
from cpas.models.registry import Cpa, Document, Programme
from cpas.places.boundaries import parse_boundary
from cpas.places.coordinates import Point, parse_position
from cpas.places.positions import check_position
from cpas.registry import reference_problems
from cpas.running import Claimed, running_problems
from pages.forms import Form, ReasonForm, refusals


def side_by_side(*names: str) -> Row:
    return Row(*(Column(name, css_class="col-md") for name in names))


class ParsedField(forms.CharField):
    """Text that a function reads, raising InputError. A blank is None."""

    def __init__(self, parse: Callable[[str], Any], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except InputError as error:
            raise forms.ValidationError(refusals(error)) from error


def read_position(text: str) -> Point:
    position = parse_position(text)
    if errors := check_position(position, Programme.current().territory).errors:
        raise InputError(*errors)
    return position


def read_reference(text: str) -> str:
    if problems := reference_problems(text):
        raise InputError(*problems)
    return text


def read_vintages(text: str) -> dict[int, int]:
    pattern = r"([0-9]{4})\s*[:=\s]\s*([0-9]{1,3}(?:[., ][0-9]{3}){1,2}|[0-9]{1,9})"
    lines = [re.fullmatch(pattern, line.strip()) for line in text.splitlines() if line.strip()]
    vintages = {int(line[1]): int(re.sub(r"\D", "", line[2])) for line in lines if line}
    if len(vintages) != len(lines):
        raise InputError(Message(gettext_noop("Write one line for each year, in whole tonnes, like “2023: 31200”.")))
    return vintages


def text(label: Any, most: int = 200, hint: Any = "", required: bool = False, **kwargs: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=most, help_text=hint, required=required, **kwargs)


def day(label: Any, hint: Any = "", required: bool = False) -> forms.DateField:
    return forms.DateField(label=label, help_text=hint, required=required)


def lock(field: forms.BoundField, why: Any) -> None:
    field.field.disabled, field.help_text = True, why


def crediting_kind() -> forms.TypedChoiceField:
    kinds = [("True", _("Up to 7 years, renewable twice")), ("False", _("Up to 10 years, fixed"))]
    return forms.TypedChoiceField(label=_("Kind"), choices=kinds, coerce="True".__eq__, initial="True")


POSITION_HINT = _("Type or paste it: -0.5071, 101.4478 or 0°30'25.6\" LS; 101°26'52.1\" BT, or a map link.")
START_HINT = _("Not before the day of inclusion. It is fixed once monitoring has begun.")
LONGEST_HINT = _("Leave it empty for the longest period allowed.")


class CpaForm(Form):
    name = text(_("Name"), required=True)
    industry = forms.ChoiceField(label=_("Industry"), choices=Cpa.Industry.choices)
    owner = text(_("Owner"), required=True)
    implementer = text(_("Implementer"), hint=_("Who builds and runs the plant, if not the owner."))
    address = text(_("Village, district and province"), 300)
    position = ParsedField(read_position, label=_("GPS position"), max_length=2000, help_text=POSITION_HINT)
    boundary = ParsedField(
        parse_boundary,
        label=_("Site boundary"),
        required=False,
        max_length=200_000,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Optional. One corner on each line, or pasted GeoJSON, KML or WKT."),
    )

    def clean_boundary(self) -> list[Point]:
        return self.cleaned_data["boundary"] or []


class RegistrationForm(CpaForm):
    reference = ParsedField(
        read_reference, label=_("Unique ID"), max_length=40, help_text=_("It can never be changed or used again.")
    )
    mill = text(_("Mill"), required=True, hint=_("Further mills can be added afterwards."))
    uml_id = text(_("Universal Mill List ID"), 20, _("If it has one, such as PO1000001234."))
    crediting_start = day(_("First day"), START_HINT)
    crediting_end = day(_("Last day"), LONGEST_HINT)
    renewable = crediting_kind()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        plant = [side_by_side("reference", "industry"), "name", side_by_side("owner", "implementer")]
        self.helper.layout = Layout(
            Fieldset(_("Treatment plant"), *plant, side_by_side("mill", "uml_id")),
            Fieldset(_("Location"), "position", "address", "boundary"),
            Fieldset(_("Crediting period"), side_by_side("crediting_start", "crediting_end"), "renewable"),
        )

    def clean(self) -> None:
        if self.cleaned_data.get("crediting_end") and not self.data.get("crediting_start"):
            self.add_error("crediting_start", _("Give the first day too."))

    def details(self) -> dict[str, Any]:
        details = dict(self.cleaned_data)
        mill = MillEntry(details.pop("mill"), uml_id=details.pop("uml_id"))
        return details | {"mills": [mill]}


class MillForm(Form):
    name = text(_("Name"), required=True)
    owner = text(_("Owner"), hint=_("Leave it empty if it is the CPA's owner."))
    uml_id = text(_("Universal Mill List ID"), 20)
    position = ParsedField(
        read_position,
        label=_("GPS position"),
        max_length=2000,
        required=False,
        help_text=_("Leave it empty if the mill stands at the plant."),
    )
    start = day(_("Feeds the plant from"), _("Only if it joins after crediting has started."))
    end = day(_("Feeds the plant until"), _("Only if it leaves before crediting ends."))


class OutsideIdForm(Form):
    registry = text(_("Registry"), 100, _("For example CDM, Gold Standard, Verra or SRN PPI."), required=True)
    value = text(_("ID"), 100, required=True)


class RenewalForm(Form):
    end = day(_("Last day"), LONGEST_HINT)


class CreditingForm(RenewalForm):
    start = day(_("First day"), START_HINT, required=True)
    renewable = crediting_kind()
    field_order = ["start"]


class ClaimForm(Form):
    until = day(_("Claimed up to and including"), _("Monitoring here starts on the next day."), required=True)
    periods = forms.IntegerField(label=_("Monitoring periods so far"), min_value=0, max_value=999, required=False)
    vintages = ParsedField(
        read_vintages,
        label=_("Credits claimed by vintage (tCO₂e)"),
        required=False,
        max_length=2000,
        widget=forms.Textarea,
        help_text=_("One line for each year, like “2023: 31200”."),
    )
    type_iii_t = forms.FloatField(
        label=_("Type III reductions in the crediting year under way (tCO₂e)"),
        min_value=0,
        required=False,
        help_text=_("Since the last anniversary of the crediting start. They count towards that year's limit."),
    )
    deficit_t = forms.FloatField(label=_("Deficit still to be made up (tCO₂e)"), min_value=0, required=False)

    def clean(self) -> None:
        if self.given() and "until" not in self.given() and "until" not in self.errors:
            self.add_error("until", _("Give the last day that was claimed."))

    def given(self) -> dict[str, Any]:
        return {name: value for name in Claimed._fields if (value := self.cleaned_data.get(name)) is not None}

    def claimed(self) -> Claimed | None:
        return Claimed(**self.given()) if self.given() else None


class RunningForm(ClaimForm):
    """Its dates cannot be corrected afterwards, so it is valid only once they have been read back and sent again."""

    included_on = day(_("Included on"), required=True)
    note = text(_("Where the inclusion is recorded"), 500, _("For example the scheme's reference for this CPA."))
    until = day(
        _("Claimed up to and including"), _("Monitoring here starts on the next day. This cannot be moved later.")
    )
    unclaimed = forms.BooleanField(label=_("No credits have been claimed for it yet"), required=False)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    field_order = ["included_on", "note", "unclaimed", "until"]

    def __init__(self, *args: Any, cpa: Cpa, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.cpa = cpa
        self.read_back: list[tuple[Any, date]] = []

    def is_valid(self) -> bool:
        return super().is_valid() and not self.read_back

    def clean(self) -> None:
        super().clean()
        if bool(self.data.get("until")) == self.cleaned_data["unclaimed"]:
            self.add_error(
                "unclaimed", _("Either tick this or give the last day claimed, so that no day is claimed twice.")
            )
        if self.errors:
            return
        included_on, claimed = self.cleaned_data["included_on"], self.claimed()
        if problems := running_problems(self.cpa, included_on, claimed):
            raise forms.ValidationError(refusals(InputError(*problems)))
        start = self.cpa.crediting_periods.earliest("start").start
        dates = [(_("Included on"), included_on), (_("Crediting starts"), start)]
        dates += [(_("Claimed up to and including"), claimed.until)] if claimed else []
        dates += [(_("Monitoring here starts on"), claimed.until + timedelta(1) if claimed else start)]
        if self.cleaned_data["seen"] != (seen := " ".join(str(day) for _label, day in dates)):
            self.read_back, self.data = dates, self.data.copy()  # type: ignore[attr-defined]
            self.data["seen"] = seen


class LeavingForm(ReasonForm):
    last_day = day(_("Last day in the programme"), required=True)


class OrganisationForm(Form):
    organisation = text(
        _("Organisation"),
        hint=_("Choose one or type a new name. All its people get access. Leave it empty to take access away."),
        widget=forms.TextInput({"list": "organisations", "autocomplete": "off"}),
    )


class InvitingForm(OrganisationForm):
    name = text(_("Name of a person to invite"), hint=_("Leave it empty if its people already have accounts."))
    email = forms.EmailField(label=_("E-mail address"), max_length=254, required=False)
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)

    def clean(self) -> None:
        if self.data.get("name") or self.data.get("email"):
            for name in ("organisation", "name", "email"):
                if self.cleaned_data.get(name) == "":
                    self.add_error(name, _("An invitation needs this."))


class DocumentForm(Form):
    file = forms.FileField(label=_("File"))
    title = text(_("Title"), hint=_("Leave it empty to use the file's name."))
    dated = day(_("Date of the document"), required=True)

    def store(self, cpa: Cpa) -> Document:
        file = self.cleaned_data["file"]
        return add_document(cpa, file.name, file, self.cleaned_data["dated"], self.cleaned_data["title"])
