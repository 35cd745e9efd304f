"""The forms in which the evidence for an assessment is given."""

from typing import Any

from crispy_forms.layout import HTML, Fieldset, Layout
from django import forms
from django.utils.translation import gettext_lazy as _

from cpas.admission.applicability import has_lagoon
from cpas.admission.checks import Evidence
from cpas.admission.finance import KINDS, Line
from cpas.documents import add_document
from cpas.models.admission import Alternative, Barrier, InvestmentAnalysis, Route, SiteFacts
from cpas.models.registry import Cpa, Document
from cpas.views.registry_forms import day, side_by_side, text
from pages.forms import Form, ModelForm
from pages.wording import say


class WithDocument(Form):
    """Cites a document that the CPA already has, or one uploaded on the spot."""

    document = forms.ModelChoiceField(
        Document.objects.none(), empty_label=_("Choose…"), label=_("A document on record"), required=False
    )
    file = forms.FileField(label=_("Or upload one"), required=False)
    title = text(_("Its title"))
    dated = day(_("Its date"))
    needs_document = False

    def __init__(self, *args: Any, cpa: Cpa, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.cpa = cpa
        self.fields["document"].queryset = cpa.documents.filter(withdrawn=False)  # type: ignore[attr-defined]

    def lay_out(self, *parts: Any) -> None:
        self.helper.layout = Layout(*parts, Fieldset(_("Evidence"), "document", "file", side_by_side("title", "dated")))

    def clean(self) -> None:
        if self.files.get("file") and not self.data.get("dated"):
            self.add_error("dated", _("Give the document's date, and choose the file again."))
        elif self.needs_document and not self.files.get("file") and not self.data.get("document"):
            self.add_error("document", _("Choose a document or upload one."))

    def values(self) -> dict[str, Any]:
        """The answers, with an upload stored and cited in place of the choice."""
        values = dict(self.cleaned_data)
        file, title, dated = (values.pop(name) for name in ("file", "title", "dated"))
        if file:
            values["document"] = add_document(self.cpa, file.name, file, dated, title)
            # Should the rest be refused, the form comes back citing what was stored.
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["document"] = values["document"].pk
        return values


class FactsForm(WithDocument):
    """Asks only what can apply to this plant."""

    def __init__(self, *args: Any, cpa: Cpa, **kwargs: Any) -> None:
        of = Evidence(cpa)
        super().__init__(*args, cpa=cpa, initial=forms.model_to_dict(of.facts), **kwargs)
        recovers, aerates = not of.design or of.plant.recovers_biogas, not of.design or not of.plant.recovers_biogas
        lagoons = [("lagoon_depth_m", "lagoon_low_depth_m"), ("lagoon_aerated", "warmest_month_c")]
        lagoons_rows: list[tuple[str, ...]] = [*lagoons, *[("desludging_days",)] * recovers]
        lagoons_rows += [("lagoon_volume_m3",), ("inflow_m3_per_day", "inflow_cod_mg_per_l")] * aerates
        gas = [("routes",), ("capacity_mwe", "capacity_mwth")]
        upgraded = [("upgraded_methane_percent", "national_methane_percent"), ("bottles_sold_outside",)]
        sections: list[tuple[Any, Any]] = [
            (_("Lagoons before the project"), lagoons_rows * (not of.design or has_lagoon(of))),
            (_("Biogas"), gas * (recovers or bool(of.routes))),
            (_("Only if gas is upgraded"), upgraded * recovers),
            (_("Facility"), [("new_capacity",)] * recovers + [("replaces_equipment",)]),
        ]
        fields = forms.fields_for_model(SiteFacts, exclude=["cpa", "document"]) | {
            "routes": forms.MultipleChoiceField(
                label=_("Uses of the biogas"),
                choices=Route.choices,
                required=False,
                widget=forms.CheckboxSelectMultiple,
                help_text=_("Those that follow from the plant description count without a tick."),
            )
        }
        self.fields.update({name: fields[name] for _title, rows in sections for row in rows for name in row})
        self.lay_out(*(Fieldset(title, *(side_by_side(*row) for row in rows)) for title, rows in sections if rows))


class AttestationForm(WithDocument):
    topics = forms.MultipleChoiceField(
        label=_("Statements"),
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick every statement that this one document supports."),
    )
    holds = forms.TypedChoiceField(
        label=_("Finding"),
        choices=[("True", _("The document shows that this is so")), ("False", _("It shows that this is not so"))],
        coerce="True".__eq__,
    )
    person = text(_("Attested by"), hint=_("The person who answers for it, with their function."), required=True)
    note = text(_("Note"), 5000, _("Printed in the dossier."), widget=forms.Textarea)
    needs_document = True

    def __init__(self, *args: Any, topics: list[tuple[str, str]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["topics"].choices = topics  # type: ignore[attr-defined]
        self.lay_out("topics", side_by_side("holds", "person"), "note")


class AlternativeForm(ModelForm):
    class Meta:
        model = Alternative
        fields = ("description", "lawful")
        help_texts = {"description": _("For example: the open ponds stay in use, as they meet the discharge limit.")}


class BarrierForm(WithDocument):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(forms.fields_for_model(Barrier, ["explanation", "decisive"], widgets=SHORT))
        self.lay_out("explanation", "decisive")


SHORT: dict[str, Any] = dict.fromkeys(["explanation", "sensitivity_note"], forms.Textarea({"rows": 4}))


class AnalysisForm(WithDocument):
    def __init__(self, *args: Any, lines: forms.BaseFormSet, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.lines = lines
        self.fields.update(forms.fields_for_model(InvestmentAnalysis, None, ["cpa", "lines", "document"], SHORT))
        self.fields["method"].help_text = _(
            "Benchmark: the IRR against a required rate. Comparison: the NPV against an alternative's. "
            "Simple cost: only where the gas is flared and nothing is earned but credits."
        )
        terms = [side_by_side("currency", "years", "credit_price"), side_by_side("rate_percent", "rate_source")]
        self.lay_out("method", *terms, HTML('{% include "cpas/admission/_lines.html" %}'), "sensitivity_note")

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.lines.is_valid()])

    def values(self) -> dict[str, Any]:
        given = (form.cleaned_data for form in self.lines)
        return super().values() | {"lines": [Line(**line) for line in given if line.get("name")]}


def kinds() -> list[tuple[str, str]]:
    return [("", "–"), *((kind, say(label)) for kind, label in KINDS.items())]


class LineForm(Form):
    """A row whose name and amount are both empty is left out."""

    name = text(_("Item"), 100)
    kind = forms.ChoiceField(label=_("Kind"), choices=kinds, required=False)
    amount = forms.FloatField(label=_("Amount"), min_value=0, max_value=1e17, required=False)
    first_year = forms.IntegerField(label=_("From year"), min_value=0, max_value=50, required=False)
    last_year = forms.IntegerField(label=_("To year"), min_value=0, max_value=50, required=False)
    alternative = forms.BooleanField(label=_("Of the alternative"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            style = {"kind": "form-select", "alternative": "form-check-input"}.get(name, "form-control")
            field.widget.attrs |= {"class": style, "aria-label": field.label}

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("name") or given.get("amount") is not None:
            for name in ("name", "kind", "amount"):
                if given.get(name, 0) in ("", None):
                    self.add_error(name, _("This is needed."))


LineForms = forms.formset_factory(LineForm, extra=6, max_num=80, absolute_max=80, validate_max=True)


class InclusionForm(Form):
    on = day(_("Date of inclusion"), _("Today, unless the decision was taken earlier."), required=True)
    note = text(_("Note"), 2000, _("Printed in the dossier. Needed for an earlier date."), widget=forms.Textarea)
    seen = forms.CharField(widget=forms.HiddenInput)
