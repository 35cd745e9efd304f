"""Whose turn it is once a report is with the verifier."""

from monitoring.steps import next_step
from reports.verification.requests import answer, close, raise_request
from tests.reports import claims


def test_the_next_step_follows_requests_and_does_not_ask_to_issue_nothing(period, people):
    report = claims.released(period, people)
    asked = raise_request(report, people.verifier, "CAR", "Flare range", "Please show it.")
    steps = [next_step(period).text]
    answer(asked, people.staff, "Attached.")
    steps.append(next_step(period).text)
    close(asked, people.verifier, "Seen.")
    steps.append(next_step(period).text)
    claims.verified(report, people, {2024: 0})
    period.refresh_from_db()
    steps.append(next_step(period).text)
    assert [" ".join(text.split()[:2]) for text in steps] == ["Answer the", "Close the", "Verify the", "No tonnes"]
