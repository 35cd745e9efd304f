"""The forms of a baseline determination."""

from typing import Any

from crispy_forms.layout import Div, Layout
from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculation.baseline_basis import Evidence
from calculation.messages import InputError
from calculation.plant import Plant
from cpas.design import outline
from cpas.design.determination import Logbook
from cpas.design.fields import form_field
from cpas.design.logbooks import quantities, suggest_columns
from pages.forms import Form, refusals
from pages.wording import say
from records.files import store_file
from records.models import StoredFile
from records.tables import read_table

TITLES = {"records": gettext_lazy("Records"), "campaign": gettext_lazy("Campaign")}
LARGEST_FILE = 20 * 2**20


class EvidenceForm(Form):
    def __init__(self, *args: Any, plant: Plant, basis: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.basis = basis
        asked = list(outline.applicable(Evidence, {"basis": basis}, dict(plant)))[1:]
        self.fields.update({question.name: form_field(question, {}) for question in asked})
        numbers = [question.name for question in asked if question.type is float]
        others = [name for name in self.fields if name not in numbers]
        self.helper.layout = Layout(*others[:-1], Div(*numbers, css_class="plant-grid"), others[-1])

    @property
    def evidence(self) -> Evidence:
        return Evidence(basis=self.basis, **self.cleaned_data)


class LogbookForm(Form):
    """A table, uploaded or typed. Once one is stored, the form asks which column is which."""

    file = forms.FileField(label=gettext_lazy("Upload a table (CSV or spreadsheet)"), required=False)
    typed = forms.CharField(
        label=gettext_lazy("Or type or paste the rows"),
        help_text=gettext_lazy(
            "One row for each day, week or month, with semicolons between the values. Amounts are totals for the "
            "row's time. Only the date and COD are required."
        ),
        required=False,
        widget=forms.Textarea({"rows": 6}),
    )
    stored = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, request: HttpRequest, plant: Plant, name: str) -> None:
        super().__init__(request.POST.copy() if request.method == "POST" else None, prefix=name)
        self.title, self.plant, self.is_new = TITLES[name], plant, False
        self.stored_file: StoredFile | None = None
        self.faults: list[str] = []
        titles = [
            f"{say(each.title)} [{next(iter(each.units))}]" if each.units else say(each.title)
            for each in quantities(plant).values()
        ]
        self.fields["typed"].initial = "; ".join(titles) + "\n"
        self.helper.layout = Layout("file", "typed", "stored")
        if self.is_bound:
            try:
                self._take(request, name)
            except InputError as error:
                self.faults = refusals(error)

    def _set(self, **values: str) -> None:
        self.data.update({self.add_prefix(name): value for name, value in values.items()})  # type: ignore[attr-defined]

    def _take(self, request: HttpRequest, name: str) -> None:
        upload, typed = request.FILES.get(self.add_prefix("file")), self["typed"].data or ""
        if upload and (upload.size or 0) > LARGEST_FILE:
            self.faults = [_("A table of baseline records can be at most 20 MB.")]
            return
        known = self["stored"].data or ""
        file = StoredFile.objects.filter(pk=known).first() if known.isdecimal() and len(known) < 18 else None
        if upload:
            file_name, data = upload.name or name, upload.read()
            self._set(typed=self.fields["typed"].initial)
        elif len(typed.strip().splitlines()) > 1:
            file_name, data = f"{name}.csv", typed.replace("\t", ";").encode()
        elif file:
            file_name, data = file.name, file.read()
        else:
            self.faults = [_("Upload a table, or type its rows.")]
            return
        headers = read_table(data, file_name).headers
        if file is None or file.read() != data:
            self.is_new = file is None or read_table(file.read(), file.name).headers != headers
            file = store_file(file_name, data)
        self.stored_file = file
        self._set(stored=str(file.pk), **(suggest_columns(self.plant, headers) if self.is_new else {}))
        self._ask_columns(headers)

    def _ask_columns(self, headers: list[str]) -> None:
        pairs = []
        for name, quantity in quantities(self.plant).items():
            choices = [
                ("", _("Choose…") if quantity.required else _("Not recorded")),
                *zip(headers, headers, strict=True),
            ]
            self.fields[name] = forms.ChoiceField(
                label=say(quantity.title), choices=choices, required=quantity.required
            )
            if quantity.units:
                units = [(unit, unit) for unit in quantity.units]
                self.fields[f"{name}_unit"] = forms.ChoiceField(label=_("Unit"), choices=units)
            pairs.append(Div(name, *[f"{name}_unit"] * bool(quantity.units), css_class="plant-column"))
        self.helper.layout = Layout(Div(*pairs, css_class="plant-grid"), "file", "typed", "stored")

    def clean(self) -> None:
        if self.faults:
            raise forms.ValidationError(self.faults)

    @property
    def logbook(self) -> Logbook:
        assert self.stored_file
        return Logbook(
            self.stored_file, {name: self.cleaned_data[name] for name in self.fields.keys() - self.base_fields}
        )
