"""What people and monitors are told when the disk or the mail server fails."""

import smtplib
import socket
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.db import OperationalError
from django.utils import timezone

from accounts.people import invite
from records import jobs
from records.models import Job


@pytest.fixture(autouse=True)
def free_bytes():
    with patch("shutil.disk_usage") as usage:
        usage.return_value.free = 2**40
        yield lambda size: setattr(usage.return_value, "free", size)


def invited_through(refusal):
    person = invite("new@example.org", "New colleague", "staff")
    with patch("accounts.people.send_mail", side_effect=refusal):
        jobs.run(Job.objects.get().pk)
    return person


@pytest.mark.parametrize(
    "refusal",
    [
        smtplib.SMTPAuthenticationError(535, b"Wrong password"),
        smtplib.SMTPServerDisconnected(),
        smtplib.SMTPRecipientsRefused({"new@example.org": (450, b"Greylisted")}),
        socket.gaierror(-3, "Temporary failure in name resolution"),
    ],
)
def test_an_e_mail_waits_for_the_mail_server_and_staff_are_told(refusal, people, client_of, run_jobs, mailoutbox):
    person, staff = invited_through(refusal), client_of(people.staff)
    assert "New colleague" in staff.get("/today/").text
    assert "This will be tried again" in staff.get(f"/people/{person.pk}/").text
    run_jobs()
    assert [letter.to for letter in mailoutbox] == [["new@example.org"]]
    assert "E-mails not sent" not in staff.get("/today/").text


def test_an_address_that_is_refused_for_good_is_shown_with_the_reason(people, client_of):
    person = invited_through(smtplib.SMTPRecipientsRefused({"new@example.org": (550, b"No such mailbox")}))
    staff = client_of(people.staff)
    assert "E-mails not sent" in staff.get("/today/").text
    page = staff.get(f"/people/{person.pk}/").text
    assert "No such mailbox" in page
    assert "Try again" in page


@pytest.mark.parametrize(("fault", "status"), [(OperationalError("disk I/O error"), 503), (ZeroDivisionError(), 500)])
def test_an_outage_is_told_from_a_fault_even_before_a_view_is_reached(fault, status, people, client_of):
    staff = client_of(people.staff)
    staff.raise_request_exception = False
    with patch("django.contrib.sessions.backends.db.SessionStore.load", side_effect=fault):
        page = staff.get("/today/")
    assert (page.status_code, "cannot save just now" in page.text) == (status, status == 503)


def test_a_job_is_not_given_up_on_while_the_disk_is_full(db, free_bytes):
    invite("new@example.org", "New colleague", "staff")
    Job.objects.update(state="running", attempts=jobs.MAX_ATTEMPTS - 1, touched_at=timezone.now() - timedelta(hours=1))
    states = []
    for size in (0, 2**30):
        free_bytes(size)
        jobs.requeue_unfinished()
        states.append(Job.objects.get().state)
    assert states == ["running", "done"]


def test_a_disk_that_fills_is_announced_and_then_explains_the_wait(people, client_of, free_bytes):
    person, staff = invited_through(ConnectionError()), client_of(people.staff)

    def told():
        return (
            "disk has only" in staff.get("/today/").text,
            "disk is full" in staff.get(f"/people/{person.pk}/").text,
            staff.get("/health/ready").json()["files"],
        )

    assert told() == (False, False, True)
    free_bytes(300 * 2**20)
    assert told() == (True, False, True)
    free_bytes(4096)
    assert told() == (True, True, False)
