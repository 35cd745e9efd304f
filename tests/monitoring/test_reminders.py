from datetime import date

import pytest
from django.utils import translation

from monitoring.audits.conduct import start_audit
from monitoring.audits.follow_up import add_action
from monitoring.periods import move
from monitoring.tasks import keep_calendar
from records import jobs
from records.models import Job
from tests.cpas.builders import give_plant
from tests.monitoring.builders import give_certificate, give_instrument

TEAM = {"staff", "manager"}


@pytest.fixture
def letters_on(cpa, travel, run_jobs, mailoutbox):
    def beat(day):
        mailoutbox.clear()
        travel(f"{day} 03:00")
        keep_calendar()
        run_jobs()
        return {letter.to[0].partition("@")[0]: letter.body for letter in mailoutbox}

    return beat


def test_the_mill_is_reminded_of_its_data_once_and_with_staff_once_more_when_late(letters_on):
    assert letters_on("2024-06-30") == {}
    letters = letters_on("2024-07-01")
    assert list(letters) == ["operator"]
    assert "due by 15 Jul 2024" in letters["operator"]
    assert letters_on("2024-07-15") == {}
    assert set(letters_on("2024-07-16")) == {"operator", *TEAM}
    assert letters_on("2024-07-17") == {}


def test_a_reminder_is_in_the_readers_language(letters_on, people):
    people.operator.language = "id"
    people.operator.save()
    letters = letters_on("2025-03-01")
    assert "31 Des 2024" in letters["operator"]
    assert "31 Dec 2024" in letters["staff"]
    assert translation.get_language() == "en"


def test_a_calibration_is_announced_thirty_days_ahead(letters_on, cpa, people):
    give_certificate(give_instrument(cpa), people.staff, date(2023, 5, 1))
    assert letters_on("2024-03-31") == {}
    assert "SN-wastewater" in letters_on("2024-04-01")["operator"]


def test_staff_are_reminded_of_an_audit_and_the_mill_of_its_corrective_action(letters_on, period, people, travel):
    travel("2024-07-02")
    move(period, "submitted")
    letters = letters_on("2024-07-02")
    assert set(letters) == TEAM
    assert "audit is due by 14 Aug 2024" in letters["staff"]
    add_action(start_audit(period, people.staff), "Mend the logger", "Mill manager", date(2024, 7, 20))
    assert "Mend the logger" in letters_on("2024-07-13")["operator"]


def test_the_yearly_outside_check_is_announced(letters_on, cpa):
    give_plant(cpa)
    assert "outside laboratory" not in letters_on("2024-11-15")["operator"]
    assert "outside laboratory" in letters_on("2024-11-16")["operator"]


def test_a_letter_that_the_mail_server_refused_goes_later_and_once(cpa, travel, run_jobs, mailoutbox, monkeypatch):
    def refuse(*args, **kwargs):
        monkeypatch.undo()
        raise ConnectionRefusedError

    travel("2024-07-01 03:00")
    keep_calendar()
    monkeypatch.setattr("accounts.people.send_mail", refuse)
    run_jobs(may_fail=True)
    assert len(mailoutbox) == 1


def test_a_letter_whose_worker_was_killed_goes_later_and_once(letters_on, travel, monkeypatch):
    def die(*args, **kwargs):
        raise SystemExit

    travel("2024-07-01 03:00")
    keep_calendar()
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr("accounts.people.send_mail", die)
        jobs.run(Job.objects.get().pk)
    Job.objects.filter(state="running").update(state="queued")
    assert "due by 15 Jul 2024" in letters_on("2024-07-01")["operator"]
    assert letters_on("2024-07-02") == {}


@pytest.mark.parametrize(("state", "letters"), [("queued", 2), ("failed", 1)])
def test_the_next_letter_takes_along_only_what_no_job_will_send(letters_on, travel, mailoutbox, state, letters):
    travel("2024-07-01 03:00")
    keep_calendar()
    Job.objects.update(state=state)
    letters_on("2024-07-16")
    bodies = [letter.body for letter in mailoutbox if letter.to[0].startswith("operator")]
    assert (len(bodies), "".join(bodies).count("due by 15 Jul 2024")) == (letters, 2)
