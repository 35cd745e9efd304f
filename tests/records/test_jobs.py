import errno
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.utils import timezone

from calculation.messages import InputError, Message
from records import jobs
from records.changes import acting_as, current_actor
from records.models import Job

calls = []


def work(outcome):
    calls.append(current_actor().name)
    if outcome == "refuse":
        raise InputError(Message("Row 3 has no time."))
    if outcome == "full":
        raise OSError(errno.ENOSPC, "No space left on device")
    if outcome == "bug":
        raise KeyError("flow")


@pytest.fixture(autouse=True)
def no_calls(db):
    calls.clear()


def after_running(outcome):
    job = jobs.enqueue(work, outcome=outcome)
    jobs.run(job.pk)
    return Job.objects.get(pk=job.pk)


def test_a_job_delivered_twice_runs_once_in_the_name_of_who_asked(people):
    with acting_as(people.staff.actor):
        job = jobs.enqueue(work, outcome="fine")
    jobs.run(job.pk)
    jobs.run(job.pk)
    assert calls == ["Staff <staff@example.org>"]


def test_a_job_is_sent_only_after_the_commit(django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        jobs.enqueue(work, outcome="fine")
        assert calls == []
    assert len(calls) == 1


def test_a_failure_keeps_its_reason():
    assert [str(message) for message in after_running("refuse").messages] == ["Row 3 has no time."]
    job = after_running("bug")
    assert job.state == "failed"
    assert "KeyError: 'flow'" in str(job.messages[0])


def test_a_full_disk_leaves_the_job_waiting_without_using_up_its_attempts():
    job = after_running("full")
    assert (job.state, job.attempts) == ("queued", 0)


def test_a_job_that_has_waited_long_for_a_service_is_tried_less_often():
    young, old = (jobs.enqueue(work, outcome="full") for _ in range(2))
    Job.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(days=1))
    for job in (young, old):
        jobs.run(job.pk)
    tried = []
    for minutes in (1, 17):
        calls.clear()
        with patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(minutes=minutes)):
            jobs.requeue_unfinished()
        tried.append(len(calls))
    assert tried == [1, 2]


@pytest.mark.parametrize(
    ("silent_s", "attempts", "state"), [(1, 1, "running"), (3600, 1, "done"), (3600, jobs.MAX_ATTEMPTS, "failed")]
)
def test_only_a_silent_job_is_taken_up_again_and_not_for_ever(silent_s, attempts, state):
    jobs.enqueue(work, outcome="fine")
    Job.objects.update(state="running", attempts=attempts, touched_at=timezone.now() - timedelta(seconds=silent_s))
    jobs.requeue_unfinished()
    assert Job.objects.get().state == state
