"""The Plant tab and its forms."""

import json

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import TEAM, Request, allow
from calculation.baseline_basis import BASES
from calculation.channels import CHANNELS
from calculation.messages import InputError
from calculation.plant import needed_channels
from cpas.admission.checks import Evidence
from cpas.design import summary, versions
from cpas.design.determination import determination_of
from cpas.design.draft import read_draft, reshape
from cpas.design.editor import ChangeForm, PlantForm
from cpas.design.estimates import redesign
from cpas.design.outline import to_outline
from cpas.design.starting_points import STARTING_POINTS
from cpas.models.admission import Topic
from cpas.models.design import Design
from cpas.models.registry import Cpa
from cpas.views.registry import cpa_of
from pages.forms import Form, bind, form_page, refusals

LARGEST_PLANT_FILE = 2**20


def _version(request: Request, cpa: Cpa) -> Design | None:
    if wanted := request.GET.get("version"):
        return get_object_or_404(cpa.designs, version=int(wanted) if wanted.isdecimal() and len(wanted) < 9 else 0)
    return versions.design_in_force(cpa)


@allow(*TEAM)
def show(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    design, every = _version(request, cpa), list(cpa.designs.reverse())
    context = {"cpa": cpa, "title": _("Plant"), "design": design, "starting_points": STARTING_POINTS}
    if design:
        description = design.description
        previous = next((each for each in every if each.version < design.version), None)
        sides = {_("Before the project"): "baseline", _("With the project"): "project"}
        context |= {
            "versions": every,
            "newest": every[0],
            "sections": summary.summary_of(description),
            "differences": previous and summary.differences(previous.description, description),
            "flows": [(title, summary.flow_of(description[side])) for title, side in sides.items()],
            "channels": [CHANNELS[name].title for name in needed_channels(versions.bare_plant(description))],
            "determination": determination_of(design),
            "determinable": description["methodology"] in BASES,
            "attested": Evidence(cpa).attested(Topic.BASELINE) if design == every[0] else None,
            "has_estimate": cpa.estimates.exists(),
            "has_crediting": cpa.crediting_periods.exists(),
        }
    return render(request, "cpas/design/plant.html", context)


def _editor(request: Request, cpa: Cpa, draft: versions.Description, *, saving: bool = False) -> HttpResponse:
    newest, changing = versions.design_in_force(cpa), versions.needs_reason(cpa)
    version = str(newest.version if newest else 0)
    look_at = reshape(draft, request.POST.get("do", ""))
    form = PlantForm(
        draft, check=saving, kept_methodology=newest.description["methodology"] if newest and changing else ""
    )
    typed = {name: request.POST.get(name) for name in ("reason", "holds_from")}
    why = ChangeForm(request.POST if saving else None, initial=typed, cpa=cpa) if changing else None
    based_on = request.POST.get("based_on", version)
    if saving and form.is_valid() and (why is None or why.is_valid()):
        if based_on != version:
            based_on = version
            form.add_error(None, _("Someone saved another version while you were typing. Save again to replace it."))
        else:
            try:
                saved = redesign(cpa, form.description, **(why.cleaned_data if why else {}))
            except InputError as error:
                form.add_error(None, forms.ValidationError(refusals(error)))
            else:
                messages.success(
                    request, _("Nothing has changed.") if saved == newest else _("The plant is described.")
                )
                return redirect("cpas:design", cpa.pk)
    form.is_valid()
    context = {"cpa": cpa, "title": _("Plant"), "tab": "cpas:design", "form": form, "change_form": why}
    template = "_sections" if request.headers.get("HX-Request") else "edit"
    return render(request, f"cpas/design/{template}.html", context | {"based_on": based_on, "look_at": look_at})


@allow(*TEAM)
def edit(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    if request.method == "POST":
        return _editor(request, cpa, read_draft(request.POST), saving="do" not in request.POST)
    start = STARTING_POINTS.get(request.GET.get("start", "")) or versions.design_in_force(cpa)
    return _editor(request, cpa, to_outline(start.description if start else {}))


class PlantFileForm(Form):
    file = forms.FileField(label=gettext_lazy("Plant file (JSON)"))

    def clean_file(self) -> versions.Description:
        try:
            description = json.loads(self.cleaned_data["file"].read(LARGEST_PLANT_FILE))
            # Neither database can store half a character, and PostgreSQL no NUL.
            storable = b"\\u0000" not in json.dumps(description, ensure_ascii=False).encode()
        except (ValueError, RecursionError):
            description, storable = None, False
        if not (storable and isinstance(description, dict)):
            raise forms.ValidationError(_("This is not a plant file: that is a JSON object of at most 1 MB."))
        return description


class ChangedPlantFileForm(ChangeForm, PlantFileForm):
    pass


@allow(*TEAM)
def load_file(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    changing = versions.needs_reason(cpa)
    form = bind(request, ChangedPlantFileForm, cpa=cpa) if changing else bind(request, PlantFileForm)
    if form.is_valid() and (unfinished := versions.to_finish(form.cleaned_data["file"])):
        return _editor(request, cpa, to_outline(unfinished), saving=True)
    return form_page(
        request,
        form,
        lambda form: redesign(cpa, form.cleaned_data.pop("file"), **form.cleaned_data),
        title=_("Load a plant file"),
        intro=_("The file that the calculate command reads. Its period, readings and files are left out."),
        done=_("The plant is described."),
        back=reverse("cpas:design", args=[pk]),
        template="cpas/form.html",
        cpa=cpa,
        tab="cpas:design",
    )


@allow(*TEAM)
def download_file(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    design, crediting = _version(request, cpa), cpa.crediting_periods.first()
    if design is None:
        raise Http404
    day = design.holds_from or (crediting.start if crediting else cpa.today())
    plant = versions.describe_plant(cpa, day, day.replace(month=12, day=31), design)
    response = JsonResponse(plant.model_dump(mode="json", exclude_defaults=True), json_dumps_params={"indent": 2})
    response["Content-Disposition"] = 'attachment; filename="plant.json"'
    return response


urlpatterns = [
    path("cpas/<int:pk>/plant/", show, name="design"),
    path("cpas/<int:pk>/plant/edit/", edit, name="edit_design"),
    path("cpas/<int:pk>/plant/load/", load_file, name="import_design"),
    path("cpas/<int:pk>/plant/file/", download_file, name="design_file"),
]
