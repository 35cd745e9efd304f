"""A job's progress. The address is a ticket that the page which showed the job made for this one person."""

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import path
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import EVERYONE, Request, allow
from records import jobs
from records.models import Job
from records.templatetags.jobs import job_for_ticket, status_of


@allow(*EVERYONE)
def job_status(request: Request, ticket: str) -> HttpResponse:
    job = job_for_ticket(ticket, request.user.pk)
    if job is None:
        raise Http404
    if request.method == "POST":
        jobs.retry(job)
    if request.method == "POST" or job.state in (Job.State.DONE, Job.State.FAILED):
        return HttpResponseClientRefresh()
    return render(request, "records/_job.html", status_of(job, ticket))


urlpatterns = [path("jobs/<str:ticket>/", job_status, name="job")]
