"""Dropping files, mapping them, and entering values by hand."""

from contextlib import nullcontext
from datetime import datetime
from io import BytesIO
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import Request, allow
from calculation.messages import InputError
from monitoring import uploads
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.uploads.bearing import reaches
from monitoring.uploads.by_hand import EntryForm, enter
from monitoring.uploads.mapping_form import MappingForm
from monitoring.uploads.packing import unpacked
from monitoring.uploads.reading import needed_channels
from monitoring.uploads.template import template_workbook
from monitoring.views.scope import TEAM_AND_MILL, period_for
from pages.forms import ReasonForm, bind, form_page, refusals
from records.files import download, plain_name


def _upload(request: Request, pk: int) -> Upload:
    visible = Upload.objects.filter(period__in=Period.objects.visible_to(request.user))
    return get_object_or_404(visible.select_related("period__cpa", "file", "job"), pk=pk)


def _known(period: Period) -> set[int]:
    """The CPA's uploads so far, by which a view tells a file that came before from a new one."""
    return set(Upload.objects.filter(period__cpa=period.cpa_id).values_list("pk", flat=True))


def _files_of(period: Period) -> str:
    return f"{period.get_absolute_url()}#files"


@allow(*TEAM_AND_MILL)
@require_POST
def drop(request: Request, pk: int) -> HttpResponse:
    """The page's script sends one file at a time, and reloads after the last to show what became of them."""
    period = period_for(request, pk)
    files, packed = request.FILES.getlist("files"), request.FILES.getlist("packed")
    if not files and not packed:
        messages.error(request, _("Choose a file first."))
    for file in files + packed:
        known = _known(period)
        try:
            with unpacked(file) if file in packed else nullcontext(file) as content:
                upload = uploads.receive(period, file.name or "", content)
        except InputError as error:
            messages.error(request, " ".join(refusals(error)))
            continue
        if upload.pk in known:
            repeat = _("%(file)s is already here as %(earlier)s. Nothing has changed.")
            messages.info(request, repeat % {"file": plain_name(file.name or ""), "earlier": upload.name})
    return HttpResponse(status=204) if "X-Requested-With" in request.headers else redirect(_files_of(period))


def _facts(upload: Upload) -> dict[str, Any]:
    found, period = upload.inspection, upload.period
    times = list(map(datetime.fromisoformat, found.get("preview", {}).get("times", [])))
    headers = {meaning: name for name, meaning in upload.mapping.get("columns", {}).items()}
    return {
        "upload": upload,
        "period": period,
        "found": found,
        "first_times": times[:-2],
        "span": times[-2:],
        "stretches": [(headers.get(stretch.meaning, ""), stretch) for stretch in upload.stretches],
        "unused": [
            column["name"]
            for column in found.get("preview", {}).get("columns", [])
            if column["numeric"] and column["name"] not in upload.mapping.get("columns", {})
        ],
        "changes": [row | {"time": datetime.fromisoformat(row["time"])} for row in found.get("changes", [])],
        "next": period.is_open and uploads.unfinished(period).exclude(state=Upload.State.READING).first(),
        "outside": upload.covered and not reaches(upload, period),
        "ignored_by": [p for p in Period.objects.filter(pk__in=upload.locked_when_accepted) if reaches(upload, p)],
    }


@allow(*TEAM_AND_MILL)
def detail(request: Request, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    page: dict[str, Any] = {"title": upload.name, "back": _files_of(upload.period), **_facts(upload)}
    again = upload.get_absolute_url()
    mapping = upload.state == Upload.State.MAPPING or (upload.state == Upload.State.CONFLICT and "map" in request.GET)
    if mapping and upload.period.is_open:

        def map_columns(form: MappingForm) -> str:
            uploads.map_columns(upload, form.spec(), only_preview=form.only_preview)
            return again

        form = bind(request, MappingForm, upload=upload, needed=needed_channels(upload.period))
        return form_page(request, form, map_columns, template="monitoring/uploads/mapping.html", **page)
    if upload.state == Upload.State.CONFLICT and upload.inspection.get("correctable") and upload.period.is_open:

        def correct(form: ReasonForm) -> str:
            uploads.declare_correction(upload, form.cleaned_data["reason"])
            return again

        page["submit"] = _("Declare a correction")
        page["intro"] = _("If this file is right, say why the earlier readings were wrong. The verifier sees both.")
        return form_page(request, bind(request, ReasonForm), correct, template="monitoring/uploads/detail.html", **page)
    return redirect(again) if request.method == "POST" else render(request, "monitoring/uploads/detail.html", page)


@allow(*TEAM_AND_MILL)
def original(request: Request, pk: int) -> FileResponse:
    upload = _upload(request, pk)
    return download(upload.file, upload)


@allow(*TEAM_AND_MILL)
def withdraw(request: Request, pk: int) -> HttpResponse:
    upload = _upload(request, pk)

    def act(form: ReasonForm) -> str:
        uploads.withdraw(upload, form.cleaned_data["reason"])
        return _files_of(upload.period)

    return form_page(
        request,
        bind(request, ReasonForm),
        act,
        title=_("Withdraw %(file)s") % {"file": upload.name},
        intro=_("Its readings will no longer count. The file is kept, with your reason."),
        submit=_("Withdraw the file"),
        done=_("%(file)s is withdrawn.") % {"file": upload.name},
        back=upload.get_absolute_url(),
        template="monitoring/form.html",
        period=upload.period,
    )


@allow(*TEAM_AND_MILL)
def remap(request: Request, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    return form_page(
        request,
        bind(request, ReasonForm),
        lambda form: uploads.remap(upload, form.cleaned_data["reason"]).get_absolute_url(),
        title=_("Change how %(file)s is read") % {"file": upload.name},
        intro=_("Say what was wrong, such as a unit. The present readings count until the new ones are accepted."),
        submit=_("Continue"),
        back=upload.get_absolute_url(),
        template="monitoring/form.html",
        period=upload.period,
    )


@allow(*TEAM_AND_MILL)
def by_hand(request: Request, pk: int) -> HttpResponse:
    period = period_for(request, pk)

    def act(form: EntryForm) -> str:
        given, known = form.cleaned_data, _known(period)
        upload = enter(period, given["moment"], given["values"], given["source"])
        if upload.state != Upload.State.ACCEPTED:
            return upload.get_absolute_url()
        if upload.pk in known:
            messages.info(request, _("This entry is already here. If it happened twice, give each its time of day."))
        else:
            messages.success(request, _("The entry is saved."))
        return reverse("monitoring:upload_by_hand", args=[pk]) if "another" in request.POST else _files_of(period)

    form, template = bind(request, EntryForm, period=period), "monitoring/uploads/by_hand.html"
    return form_page(
        request, form, act, title=_("Enter values by hand"), back=_files_of(period), template=template, period=period
    )


@allow(*TEAM_AND_MILL)
def template(request: Request, pk: int) -> FileResponse:
    period = period_for(request, pk)
    name = plain_name(f"{period.cpa.reference.replace('/', '-')} {period.start} {period.end}.xlsx")
    return FileResponse(BytesIO(template_workbook(period)), as_attachment=True, filename=name)


urlpatterns = [
    path("periods/<int:pk>/uploads/", drop, name="upload_files"),
    path("periods/<int:pk>/uploads/by-hand/", by_hand, name="upload_by_hand"),
    path("periods/<int:pk>/uploads/template/", template, name="upload_template"),
    path("uploads/<int:pk>/", detail, name="upload"),
    path("uploads/<int:pk>/original/", original, name="upload_original"),
    path("uploads/<int:pk>/withdraw/", withdraw, name="upload_withdraw"),
    path("uploads/<int:pk>/map-again/", remap, name="upload_remap"),
]
