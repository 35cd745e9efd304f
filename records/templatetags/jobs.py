from typing import Any

from django import template
from django.core import signing

from records.models import Job
from records.outages import disk_is_full

register = template.Library()


@register.inclusion_tag("records/_job.html", takes_context=True)
def job_status(context: template.Context, job: Job | None) -> dict[str, Any]:
    """Live progress, or a failure with its reason. Nothing once the job is done."""
    return status_of(job, _signer(context["request"].user.pk).sign(str(job.pk))) if job else {}


def status_of(job: Job, ticket: str) -> dict[str, Any]:
    return {"job": job, "ticket": ticket, "disk_is_full": job.is_active and disk_is_full()}


def job_for_ticket(ticket: str, user_id: int) -> Job | None:
    try:
        return Job.objects.filter(pk=_signer(user_id).unsign(ticket)).first()
    except signing.BadSignature:
        return None


def _signer(user_id: int) -> signing.Signer:
    return signing.Signer(salt=f"job-for-{user_id}")
