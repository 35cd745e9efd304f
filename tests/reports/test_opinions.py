from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.urls import reverse

from cpas.models.registry import EarlierClaim
from monitoring.periods import move
from reports.models.verification import Opinion
from reports.verification.opinions import record_opinion, withdraw_opinion
from reports.verification.requests import answer, close, raise_request
from tests.reports.claims import following, issue, released, verified


@pytest.fixture
def report(period, people):
    return released(period, people, {2024: 12_000, 2025: 400})


def state_of(report):
    report.period.refresh_from_db()
    return report.period.state


def test_a_positive_opinion_verifies_each_vintage_and_tells_the_team(report, people, run_jobs, mailoutbox):
    opinion = verified(report, people, {2024: 11_990, 2025: 0}).opinion
    assert list(opinion.vintages.values_list("year", "claimed", "tonnes")) == [(2024, 12_000, 11_990), (2025, 400, 0)]
    assert state_of(report) == "verified"
    run_jobs()
    assert "Vintage 2024: 11,990 tCO₂e verified of 12,000 tCO₂e claimed." in mailoutbox[0].body


@pytest.mark.parametrize(
    ("tonnes", "problem"),
    [
        ({2024: 11_000, 2025: 401}, "2025: give the verified tonnes, from 0 to the 400"),
        ({2024: -1, 2025: 400}, "2024: give the verified tonnes"),
        ({2024: 12_000}, "2025: give the verified tonnes"),
        ({2023: 1, 2024: 1, 2025: 1}, "claims nothing for vintage 2023"),
    ],
)
def test_verified_tonnes_stay_within_each_vintages_claim(report, people, tonnes, problem):
    with pytest.raises(ValidationError, match=problem):
        verified(report, people, tonnes)
    assert not Opinion.objects.exists()


@pytest.mark.parametrize("kind", ["CAR", "CL"])
def test_a_request_blocks_the_opinion_until_closed_even_from_an_older_version(report, people, kind):
    request = raise_request(report, people.verifier, kind, "Subject", "Text")
    raise_request(report, people.verifier, "FAR", "Subject", "Text")
    answer(request, people.staff, "Corrected.")
    corrected = released(report.period, people)
    with pytest.raises(ValidationError, match=f"closed before an opinion: {kind} 1\\."):
        verified(corrected, people)
    close(request, people.verifier, "Accepted.")
    assert verified(corrected, people).tonnes == 1000


def test_a_superseded_version_takes_no_opinion(report, people):
    move(report.period, "collecting", "April is missing.")
    with pytest.raises(ValidationError, match="superseded"):
        verified(report, people)


def test_only_the_assigned_verifier_gives_or_withdraws_an_opinion(report, people):
    with pytest.raises(ValidationError, match="Only the verifier assigned"):
        record_opinion(report, people.other_verifier, "negative", "No.")
    with pytest.raises(ValidationError, match="Only the verifier assigned"):
        withdraw_opinion(verified(report, people).opinion, people.manager, "Too low.")


def test_days_that_were_claimed_before_the_cpa_was_entered_are_not_verified(report, people):
    EarlierClaim.objects.create(cpa=report.period.cpa, until=date(2024, 1, 1))
    with pytest.raises(ValidationError, match="claimed before"):
        verified(report, people)


def test_a_negative_opinion_verifies_nothing_and_leaves_room_for_a_correction(report, people):
    opinion = record_opinion(report, people.verifier, "negative", "No evidence.", {2024: 12_000, 2025: 400})
    assert (opinion.vintages.count(), state_of(report)) == (0, "with_verifier")
    with pytest.raises(ValidationError, match="already has an opinion"):
        verified(report, people)
    assert verified(released(report.period, people), people).tonnes == 1000


def test_a_verified_period_cannot_be_returned_behind_the_verifiers_back(report, people):
    verified(report, people)
    with pytest.raises(ValidationError):
        move(report.period, "collecting", "Second thoughts.")


def test_an_opinion_can_be_withdrawn_and_given_anew_until_credits_are_issued(report, people):
    first = verified(report, people)
    withdraw_opinion(first.opinion, people.verifier, "Mistyped.")
    assert state_of(report) == "with_verifier"
    with pytest.raises(ValidationError, match="withdrawn this opinion"):
        issue(first, people, 1)
    second = verified(report, people)
    issue(second, people, 1)
    with pytest.raises(ValidationError, match="have been issued"):
        withdraw_opinion(second.opinion, people.verifier, "Again.")


def test_the_database_refuses_to_verify_a_day_twice_or_more_than_the_claim(report, people):
    vintage = verified(report, people)
    later = released(following(report.period, date(2024, 12, 31)), people)
    other = Opinion.objects.get()
    other.pk, other.report, other.first_day, other.last_day = None, later, date(2024, 6, 30), date(2024, 12, 31)
    with pytest.raises(IntegrityError, match="A day is verified only once"), transaction.atomic():
        other.save()
    other.pk, other.first_day = None, date(2024, 7, 1)
    other.save()
    vintage.tonnes = 12_001
    with pytest.raises(IntegrityError, match="verified_within_the_claim"):
        vintage.save()


@pytest.mark.parametrize(
    ("typed", "taken"), [("12000", [12_000]), ("12.000", [12_000]), ("12,000", [12_000]), ("12.0", []), ("1,2", [])]
)
def test_the_form_never_mistakes_a_thousands_mark_for_decimals(report, people, client_of, typed, taken):
    form = {"outcome": "positive", "statement": "Fine.", "vintage_2024": typed, "vintage_2025": "0"}
    client_of(people.verifier).post(reverse("reports:record_opinion", args=[report.pk]), form)
    assert [opinion.vintages.first().tonnes for opinion in Opinion.objects.all()] == taken
