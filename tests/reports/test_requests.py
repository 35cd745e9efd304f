from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.people import revoke
from monitoring.steps import next_step
from records.models import Entry
from reports.models.verification import Attachment
from reports.verification.notices import announce_release
from reports.verification.requests import answer, ask_again, close, forward_actions, raise_request
from tests.reports.claims import following, period_of_another_cpa, released, verified


@pytest.fixture
def report(period, people):
    return released(period, people)


@pytest.fixture
def car(report, people):
    return raise_request(report, people.verifier, "CAR", "Meter out of calibration", "See March.")


def test_requests_are_numbered_by_kind_through_every_version(report, car, people):
    clarification = raise_request(report, people.verifier, "CL", "Flare type", "Which is it?")
    second = raise_request(released(report.period, people), people.verifier, "CAR", "COD", "April is missing.")
    assert [car.code, clarification.code, second.code] == ["CAR 1", "CL 1", "CAR 2"]


def test_a_request_runs_over_several_rounds_and_into_the_corrected_version(report, car, people):
    answer(car, people.staff, "It was calibrated.")
    assert car.state == "answered"
    ask_again(car, people.verifier, "Send the certificate.")
    assert car.state == "open"
    released(report.period, people)
    answer(car, people.manager, "Corrected.")
    close(car, people.verifier, "Accepted.")
    assert car.state == "closed"
    assert [(entry.step, entry.report.version) for entry in car.rounds.all()] == [
        ("raised", 1),
        ("answered", 1),
        ("returned", 1),
        ("answered", 2),
        ("closed", 2),
    ]


def test_the_period_waits_for_staff_while_a_request_is_unanswered(car, people):
    assert next_step(car.period).whose == "Next, for staff:"
    answer(car, people.staff, "It was calibrated.")
    assert next_step(car.period).whose == "Next, for the verifier:"


def test_sending_the_same_form_twice_counts_once(report, car, people):
    assert raise_request(report, people.verifier, "CAR", car.title, "See March.") == car
    answer(car, people.staff, "Done.")
    answer(car, people.staff, "Done.")
    assert car.rounds.count() == 2


def test_each_side_takes_only_its_own_steps(report, car, people):
    for outsider in (people.staff, people.manager, people.operator, people.other_verifier):
        for step in (close, ask_again):
            with pytest.raises(ValidationError, match="Only the verifier assigned"):
                step(car, outsider, "Fine.")
        with pytest.raises(ValidationError, match="Only the verifier assigned"):
            raise_request(report, outsider, "CL", "Subject", "Text")
    with pytest.raises(ValidationError, match="Only the programme's staff"):
        answer(car, people.verifier, "Fine.")


def test_a_closed_request_takes_no_answer_until_it_is_reopened(car, people):
    close(car, people.verifier, "Raised in error.")
    with pytest.raises(ValidationError, match="has closed"):
        answer(car, people.staff, "Late.")
    ask_again(car, people.verifier, "It stands after all.")
    assert (car.state, car.rounds.last().step) == ("open", "reopened")


def test_a_replaced_version_takes_no_new_request(report, people):
    released(report.period, people)
    with pytest.raises(ValidationError, match="latest released version"):
        raise_request(report, people.verifier, "CL", "Subject", "Text")


def test_a_verified_period_takes_only_forward_actions(report, car, people):
    close(car, people.verifier, "Accepted.")
    verified(report, people)
    with pytest.raises(ValidationError, match="is verified"):
        ask_again(car, people.verifier, "One more thing.")
    with pytest.raises(ValidationError, match="is verified"):
        raise_request(report, people.verifier, "CL", "Subject", "Text")
    assert raise_request(report, people.verifier, "FAR", "Subject", "Text").code == "FAR 1"


def test_a_forward_action_shows_in_the_next_period_and_on_until_it_is_closed(report, car, people):
    far = raise_request(report, people.verifier, "FAR", "Spare meter", "Keep one on site.")
    second = following(report.period, date(2024, 12, 31))
    third = following(second, date(2025, 6, 30))
    elsewhere = period_of_another_cpa(people, start=date(2024, 7, 1), end=date(2024, 12, 31))
    periods = (report.period, second, third, elsewhere)
    assert [list(forward_actions(period)) for period in periods] == [[], [far], [far], []]
    close(far, people.verifier, "Seen on site.")
    assert [list(forward_actions(period)) for period in periods] == [[], [far], [], []]


def test_each_step_is_mailed_to_the_other_side_alone(report, car, people, run_jobs, mailoutbox):
    run_jobs()
    assert sorted(mail.to[0] for mail in mailoutbox) == ["manager@example.org", "staff@example.org"]
    assert mailoutbox[0].subject == "CPA-001 CAR 1 · Raised: Meter out of calibration"
    assert car.get_absolute_url() in mailoutbox[0].body
    mailoutbox.clear()
    answer(car, people.staff, "Flow < 5 & steady.")
    announce_release(report)
    run_jobs()
    assert [mail.to for mail in mailoutbox] == [["verifier@example.org"]] * 2
    assert "Flow < 5 & steady." in mailoutbox[0].body
    assert "claims 1,000 tCO₂e" in mailoutbox[1].body


def test_a_notice_is_not_sent_to_someone_who_lost_access_meanwhile(car, people, run_jobs, mailoutbox):
    revoke(people.staff)
    run_jobs()
    assert [mail.to for mail in mailoutbox] == [["manager@example.org"]]


def test_attachments_reach_the_verifier_and_downloads_are_logged(car, people, client_of):
    files = [SimpleUploadedFile("certificate.pdf", b"one"), SimpleUploadedFile("photo.jpg", b"two")]
    client_of(people.staff).post(car.get_absolute_url(), {"text": "<img src=x>", "attachments": files})
    verifier = client_of(people.verifier)
    page = verifier.get(car.get_absolute_url()).text
    assert "&lt;img src=x&gt;" in page
    assert "<img src=x>" not in page
    links = [reverse("reports:request_attachment", args=[each.pk]) for each in Attachment.objects.all()]
    assert [verifier.get(link).getvalue() for link in links] == [b"one", b"two"]
    logged = Entry.objects.filter(action="downloaded", actor_id=people.verifier.pk, cpa_id=car.period.cpa_id)
    assert logged.count() == 2


def test_the_lists_show_a_verifier_only_what_is_assigned_to_their_organisation(car, people, client_of):
    for name, text in (("reports:requests", car.title), ("reports:verifier_home", "CPA-001")):
        assert text in client_of(people.verifier).get(reverse(name)).text
        assert text not in client_of(people.other_verifier).get(reverse(name)).text


def test_the_verifiers_home_says_whose_turn_it_is(report, car, people, client_of):
    def row():
        (only,) = client_of(people.verifier).get(reverse("reports:verifier_home")).context["table"].data
        return only.version, only.turn, only.unclosed

    assert row() == (1, "2-answers", 1)
    answer(car, people.staff, "Corrected.")
    corrected = released(report.period, people)
    assert row() == (2, "1-verify", 1)
    close(car, people.verifier, "Accepted.")
    verified(corrected, people)
    assert row() == (2, "5-verified", 0)
