"""Queueing and running jobs. A job may run twice, so its function must be safe to repeat."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import datetime, timedelta
from typing import Any

from celery import current_app
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import DatabaseError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from calculation.messages import InputError, Message, gettext_noop
from records.changes import Actor, acting_as, current_actor
from records.models import Job
from records.outages import disk_is_full, is_outage

logger = logging.getLogger(__name__)
MAX_ATTEMPTS = 5
LONGEST_PAUSE = timedelta(minutes=15)
_running: ContextVar[QuerySet[Job] | None] = ContextVar("running", default=None)


def enqueue(function: Callable[..., object], **arguments: Any) -> Job:
    """Have a worker call a module-level function with JSON arguments, once the transaction has committed."""
    actor = current_actor()
    job = Job.objects.create(
        function=f"{function.__module__}.{function.__name__}", arguments=arguments, actor_id=actor.id, actor=actor.name
    )
    transaction.on_commit(lambda: _send(job.pk))
    return job


def retry(job: Job) -> None:
    fresh = {"state": Job.State.QUEUED, "attempts": 0, "percent": 0, "notes": [], "created_at": timezone.now()}
    if Job.objects.filter(pk=job.pk, state=Job.State.FAILED).update(**fresh):
        transaction.on_commit(lambda: _send(job.pk))


def progress(percent: int, step: Message) -> None:
    """Tell the page how far the current job is. Does nothing outside a job."""
    if (row := _running.get()) is not None:
        row.update(percent=percent, notes=[step.to_json()], touched_at=timezone.now())


def run(job_id: int) -> None:
    claim = {"state": Job.State.RUNNING, "attempts": F("attempts") + 1, "touched_at": timezone.now(), "notes": []}
    if not Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(**claim):
        return
    job = Job.objects.get(pk=job_id)
    row = Job.objects.filter(pk=job_id, attempts=job.attempts)
    try:
        with acting_as(Actor(job.actor_id, job.actor)), _attending(row):
            import_string(job.function)(**job.arguments)
    except InputError as error:
        _leave(row, Job.State.FAILED, *error.problems)
    except ValidationError as error:
        _leave(row, Job.State.FAILED, *(Message("%(text)s", text=text) for text in error.messages))
    except Exception as error:
        logger.exception("Job %s (%s) stopped", job_id, job.function)
        if is_outage(error):
            wait = gettext_noop("The server is short of disk space or a service is down. This will be tried again.")
            _leave(row, Job.State.QUEUED, Message(wait), attempts=job.attempts - 1, touched_at=_after_a_pause(job))
        else:
            fault = gettext_noop("An unexpected fault stopped this work: %(fault)s")
            _leave(row, Job.State.FAILED, Message(fault, fault=f"{type(error).__name__}: {error}"[:300]))
    else:
        _leave(row, Job.State.DONE, percent=100)


def requeue_unfinished() -> None:
    """Send again what a killed worker or a stopped broker left behind."""
    if disk_is_full():  # A job could start, but not say why it stopped, and would use up its attempts.
        return
    silent = Job.objects.filter(touched_at__lt=timezone.now() - settings.JOB_PATIENCE)
    lost = silent.filter(state=Job.State.RUNNING)
    gave_up = Message(gettext_noop("The worker stopped every time it tried this. The server may be short of memory."))
    _leave(lost.filter(attempts__gte=MAX_ATTEMPTS), Job.State.FAILED, gave_up)
    lost.update(state=Job.State.QUEUED)
    for job_id in list(silent.filter(state=Job.State.QUEUED).order_by("pk").values_list("pk", flat=True)):
        Job.objects.filter(pk=job_id).update(touched_at=timezone.now())
        _send(job_id)


def _after_a_pause(job: Job) -> datetime:
    """Ever longer, so that letters for a dead mail server do not keep the workers from the rest."""
    now = timezone.now()
    return now + min((now - job.created_at) / 4, LONGEST_PAUSE)


def _send(job_id: int) -> None:
    try:
        current_app.signature("records.tasks.run_job", args=[job_id]).apply_async()
    except Exception as error:
        logger.warning("Job %s waits for the queue: %s", job_id, error)
        note = Message(gettext_noop("The queue cannot be reached. This will start when it is back."))
        with suppress(DatabaseError):
            _leave(Job.objects.filter(pk=job_id, state=Job.State.QUEUED), Job.State.QUEUED, note)


def _leave(rows: QuerySet[Job], state: str, *notes: Message, **fields: Any) -> None:
    rows.update(state=state, notes=[note.to_json() for note in notes], **{"touched_at": timezone.now()} | fields)


@contextmanager
def _attending(row: QuerySet[Job]) -> Iterator[None]:
    """Touch the row while the job runs, which tells a slow job from a dead one."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(settings.JOB_PATIENCE.total_seconds() / 5):
            with suppress(DatabaseError):
                row.update(touched_at=timezone.now())
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    token = _running.set(row)
    try:
        yield
    finally:
        _running.reset(token)
        finished.set()
