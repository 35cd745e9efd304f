"""The Celery app: `celery -A poa_registry worker`, `celery -A poa_registry beat`."""

import os

from celery import Celery
from celery.schedules import crontab
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "poa_registry.settings")

app = Celery("poa_registry")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.autodiscover_tasks()

sweep = settings.JOB_PATIENCE.total_seconds() / 3
app.conf.beat_schedule = {
    "requeue": {"task": "records.tasks.requeue_unfinished", "schedule": sweep, "options": {"expires": sweep}},
    "calendar": {"task": "monitoring.tasks.keep_calendar", "schedule": crontab(minute="5")},
}
