"""Downloading the file that a monitoring record carries."""

from django.db.models import Model
from django.http import FileResponse, Http404
from django.urls import path

from accounts.access import Request, allow
from monitoring.models.audits import Audit, CorrectiveAction, Training
from monitoring.models.findings import Explanation
from monitoring.models.instruments import Certificate
from monitoring.views.declarations import KINDS
from monitoring.views.scope import TEAM_AND_MILL, record_for
from records.files import download

# Each model with the way from it to its CPA.
HOLDERS: dict[str, tuple[type[Model], str]] = {
    **{name: (kind.model, "period__cpa") for name, kind in KINDS.items()},
    "explanation": (Explanation, "period__cpa"),
    "certificate": (Certificate, "instrument__cpa"),
    "audit": (Audit, "period__cpa"),
    "action": (CorrectiveAction, "audit__period__cpa"),
    "training": (Training, "cpa"),
}


@allow(*TEAM_AND_MILL)
def evidence(request: Request, name: str, pk: int) -> FileResponse:
    if name not in HOLDERS:
        raise Http404
    model, cpa_path = HOLDERS[name]
    record = record_for(request, model, pk, cpa_path)
    if (file := record.pdf if model is Audit else record.file) is None:
        raise Http404
    return download(file, record)


urlpatterns = [path("monitoring-files/<slug:name>/<int:pk>/", evidence, name="evidence")]
