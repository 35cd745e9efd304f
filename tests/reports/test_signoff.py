import re
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection

from calculation.messages import InputError
from cpas import states
from cpas.models.registry import Cpa, Programme
from monitoring.audits import conduct
from monitoring.submission import submit
from records.models import Entry
from reports import preparation, signoff
from reports.models.report import Report
from reports.narratives import save_narrative
from reports.preparation import request_report
from reports.signoff import release, sign_off
from tests.monitoring.builders import accept_blocking_findings, completed_audit, give_instrument
from tests.reports.builders import drafted, steady, two_days


def at_once(*acts):
    """Each in a thread with its own connection. Gives what each returned or was refused with."""
    barrier = Barrier(len(acts))

    def run(act):
        barrier.wait()
        try:
            return act()
        except ValidationError as error:
            return error.messages
        finally:
            connection.close()

    with ThreadPoolExecutor(len(acts)) as threads:
        return list(threads.map(run, acts))


def test_a_signed_report_says_what_its_draft_said_whatever_changes_afterwards(draft, people, run_jobs, mailoutbox):
    assert (draft.credits, draft.vintages, draft.state) == (796, {"2024": 796}, "draft")
    sign_off(draft, people.manager, draft.digest)
    with pytest.raises(ValidationError, match="still being made"):
        release(draft, people.manager)
    cpa = draft.period.cpa
    cpa.name = "Renamed"
    cpa.save()
    run_jobs()
    draft.refresh_from_db()
    before, after = (
        re.search(r'id="A".*id="F"', file.read().decode(), re.DOTALL)[0] for file in (draft.draft_pdf, draft.pdf)
    )
    assert before == after
    assert b"DRAFT" in draft.draft_pdf.read()
    assert b"DRAFT" not in draft.pdf.read() and b"Renamed" not in draft.pdf.read()
    assert b"Signed off by Manager" in draft.pdf.read()
    assert draft.period.carry["claimed_earlier"] == pytest.approx(689.63832)

    assert not Report.objects.visible_to(people.verifier)
    release(draft, people.manager)
    run_jobs()
    assert draft.period.state == "with_verifier"
    assert list(Report.objects.visible_to(people.verifier)) == [draft]
    assert [people.verifier.email] in [letter.to for letter in mailoutbox]


def test_only_a_manager_who_read_this_draft_and_did_not_prepare_it_signs(draft, people, run_jobs):
    with pytest.raises(InputError, match="Only a manager"):
        sign_off(draft, people.staff, draft.digest)
    with pytest.raises(ValidationError, match="not been signed off"):
        release(draft, people.manager)
    own = request_report(draft.period, people.manager)
    run_jobs()
    own.refresh_from_db()
    with pytest.raises(ValidationError, match="superseded"):
        sign_off(draft, people.manager, draft.digest)
    with pytest.raises(ValidationError, match="not the draft that you read"):
        sign_off(own, people.manager, draft.digest)
    with pytest.raises(InputError, match="You prepared this draft"):
        sign_off(own, people.manager, own.digest)
    programme = Programme.current()
    programme.separate_signoff = False
    programme.save()
    sign_off(own, people.manager, own.digest)
    assert own.state == "signed_off"


def test_a_draft_of_submitted_data_waits_for_its_findings_and_the_audit(cpa, people, run_jobs, untypeset):
    period = steady(two_days(cpa), people, run_jobs, accept=False)
    with pytest.raises(ValidationError, match="once the period has been submitted"):
        request_report(period, people.staff)
    submit(period, people.operator)
    first = drafted(period, people, run_jobs)
    with pytest.raises(InputError, match=r"(?s)not been audited.*No instrument is on record"):
        sign_off(first, people.manager, first.digest)
    accept_blocking_findings(period, people.staff)
    second = drafted(period, people, run_jobs)
    conduct.accept_period(completed_audit(period, people.staff), people.staff)
    sign_off(second, people.manager, second.digest)
    signoff.seal(second.pk)
    second.refresh_from_db()
    assert b"had not been audited" in second.draft_pdf.read()
    assert b"Period accepted" in second.pdf.read() and b"audits/" in second.pdf.read()


def test_a_draft_is_refused_once_anything_that_it_prints_has_changed(draft, people):
    assert signoff.outdated(draft) == []
    save_narrative(draft.period, summary="New words.")
    give_instrument(draft.period.cpa)
    programme = Programme.current()
    programme.gwp_ch4 = 28
    programme.save()
    with pytest.raises(InputError) as refused:
        sign_off(draft, people.manager, draft.digest)
    for cause in ("out of date", "narrative changed", "Instruments or certificates", "plant description changed"):
        assert cause in str(refused.value)
    draft.refresh_from_db()
    assert (draft.state, draft.period.state, draft.period.carry) == ("draft", "audited", None)


def test_a_suspended_cpa_signs_nothing_and_one_without_a_verifier_releases_nothing(draft, people, run_jobs):
    cpa = draft.period.cpa
    cpa.state, cpa.verifier = "suspended", None
    cpa.save()
    with pytest.raises(InputError, match="suspended"):
        sign_off(draft, people.manager, draft.digest)
    cpa.state, cpa.ended_on = "included", draft.period.start
    cpa.save()
    with pytest.raises(InputError, match="outside the days"):
        sign_off(draft, people.manager, draft.digest)
    cpa.ended_on = None
    cpa.save()
    sign_off(draft, people.manager, draft.digest)
    run_jobs()
    with pytest.raises(ValidationError, match="No verifier is assigned"):
        release(draft, people.manager)


def test_a_report_signed_before_a_suspension_is_released_only_after_it(draft, people, run_jobs, client_of):
    sign_off(draft, people.manager, draft.digest)
    run_jobs()
    cpa = Cpa.objects.get()
    states.move(cpa, people.manager, "suspended", "The cover tore.")
    with pytest.raises(InputError, match="The CPA is suspended: The cover tore"):
        release(draft, people.manager)
    page = client_of(people.manager).get(draft.get_absolute_url()).text
    assert "The cover tore." in page and "Release to the verifier" not in page
    states.move(cpa, people.manager, "included", "Repaired.")
    release(draft, people.manager)
    assert draft.state == "released"


def test_a_job_that_runs_again_changes_nothing(draft, people, run_jobs):
    sign_off(draft, people.manager, draft.digest)
    run_jobs()
    entries = Entry.objects.count()
    preparation.build(draft.pk)
    signoff.seal(draft.pk)
    assert Entry.objects.count() == entries
    with pytest.raises(IntegrityError):
        draft.period.reports.create(version=2, prepared_by=people.staff)


@pytest.mark.django_db(transaction=True)
def test_asking_signing_or_releasing_twice_at_once_counts_once(short, people, run_jobs, monkeypatch):
    monkeypatch.setattr("records.jobs._send", lambda job_id: None)

    def twice(act):
        return at_once(*(lambda report=report: act(report) for report in (Report.objects.get(), Report.objects.get())))

    periods = [type(short).objects.get() for _ in range(2)]
    first, second = at_once(*(lambda period=period: request_report(period, people.staff) for period in periods))
    assert first == second
    run_jobs()
    outcomes = twice(lambda report: sign_off(report, people.manager, report.digest))
    assert sorted(outcomes, key=bool) == [None, ["This report has already been signed off."]]
    run_jobs()
    outcomes = twice(lambda report: release(report, people.manager))
    assert sorted(outcomes, key=bool) == [None, ["This report has already been signed off and released."]]
    assert Entry.objects.filter(action="signed_off", model="reports.report").count() == 1
