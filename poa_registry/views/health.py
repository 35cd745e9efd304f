"""For a load balancer or a monitor. Nothing of the programme is told."""

from collections.abc import Callable

from django.conf import settings
from django.core.files.storage import default_storage
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache

from accounts.access import public
from poa_registry.celery import app
from records.models import Job
from records.outages import disk_is_full


@public
@never_cache
def live(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


def _queue() -> bool:
    with app.connection_for_write() as broker:
        return bool(broker.ensure_connection(max_retries=0))


def _workers() -> bool:
    """False when a job has long been waiting, with no note of why, and no worker has attended to any."""
    long_ago = timezone.now() - settings.JOB_PATIENCE * 2
    waiting = Job.objects.filter(state=Job.State.QUEUED, created_at__lt=long_ago, notes=[])
    return not waiting.exists() or Job.objects.exclude(state=Job.State.QUEUED).filter(touched_at__gt=long_ago).exists()


CHECKS: dict[str, Callable[[], bool]] = {
    "database": lambda: Job.objects.exists() in (True, False),
    "files": lambda: default_storage.exists("health") in (True, False) and not disk_is_full(),
    "queue": _queue,
    "workers": _workers,
}


@public
@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    def passes(check: Callable[[], bool]) -> bool:
        try:
            return check()
        except Exception:
            return False

    results = {name: passes(check) for name, check in CHECKS.items()}
    return JsonResponse(results, status=200 if all(results.values()) else 503)


urlpatterns = [path("health/live", live, name="live"), path("health/ready", ready, name="ready")]
