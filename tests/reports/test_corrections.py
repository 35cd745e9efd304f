import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from calculation.messages import InputError
from cpas.models.registry import Programme
from monitoring.models.findings import Review
from reports import comparison
from reports.frozen import load
from reports.preparation import request_report
from reports.signoff import sign_off
from tests.reports import claims
from tests.reports.builders import drafted, released, signed, steady, two_days, with_corrected_flow

TYPE_III_T = 689.63832


def limit(tonnes):
    programme = Programme.current()
    programme.limit_t = tonnes
    programme.save()


def test_a_correction_is_a_new_version_that_says_which_terms_moved_and_why(short, people, run_jobs, client_of):
    first = released(short, people, run_jobs)
    with_corrected_flow(short, people, run_jobs, flow=90)
    with pytest.raises(ValidationError, match="needs a reason"):
        request_report(short, people.staff)
    unreleased = drafted(short, people, run_jobs, reason="The flow was overstated.")
    second = released(short, people, run_jobs)
    first.refresh_from_db()
    assert (first.state, first.credits) == ("superseded", 796)
    assert (second.version, second.reason) == (3, "The flow was overstated.")
    assert second.credits == int(0.9 * TYPE_III_T + 106.992)

    moves = {move.term: move for move in comparison.moves(load(first).result, load(second).result)}
    assert "ER_utilisation" not in moves
    assert moves["BE_ww_treatment"].change == pytest.approx(-0.1 * 48 * 16.821)
    assert list(map(str, moves["BE_ww_treatment"].causes)) == ["Wastewater treated: from 4,800 to 4,320 m³"]
    assert list(map(str, moves["BE"].causes)) == ["Baseline wastewater treatment", "Baseline discharge"]

    verifier = client_of(people.verifier)
    address = reverse("reports:compare", args=[second.pk, first.pk])
    assert address in verifier.get(second.get_absolute_url()).text
    for text in (verifier.get(address).text, second.pdf.read().decode()):
        assert "The file corrected.csv corrects earlier readings: Meter factor" in text
        assert "from 4,800 to 4,320 m³" in text and "The flow was overstated." in text
    assert "has been superseded" in verifier.get(first.get_absolute_url()).text
    assert verifier.get(reverse("reports:compare", args=[second.pk, unreleased.pk])).status_code == 404


def test_a_changed_constant_is_named_as_the_cause(draft, people, run_jobs):
    programme = Programme.current()
    programme.gwp_ch4 = 28
    programme.save()
    before, after = load(draft), load(drafted(draft.period, people, run_jobs))
    cause = comparison.moves(before.result, after.result)[0].causes[0]
    assert str(cause) == "Global warming potential of methane: from 21 to 28 tCO₂e/tCH₄"
    assert "28" in str(comparison.changes(before.facts, after.facts)[0])
    assert Review.objects.get(period=draft.period).credits == after.result.credits


def test_a_verified_or_issued_report_is_never_superseded(short, people, run_jobs):
    report = released(short, people, run_jobs)
    vintage = claims.verified(report, people)
    with pytest.raises(ValidationError, match="withdraws the opinion"):
        request_report(short, people.staff, "Too late")
    claims.issue(vintage, people, 796)
    with pytest.raises(ValidationError, match="Credits were issued"):
        request_report(short, people.staff, "Too late")
    assert short.reports.get().state == "released"


def test_periods_are_signed_in_order_and_share_the_yearly_limit(cpa, people, run_jobs, untypeset):
    limit(1000)
    first = steady(two_days(cpa, 1), people, run_jobs)
    second = steady(two_days(cpa, 2), people, run_jobs)
    for explanation in second.explanations.filter(key="earlier_period"):
        explanation.withdrawn = True
        explanation.save()
    early = drafted(second, people, run_jobs)
    with pytest.raises(InputError, match="Not signed off yet: period 1"):
        sign_off(early, people.manager, early.digest)

    signed(with_corrected_flow(first, people, run_jobs, flow=90), people, run_jobs)
    with pytest.raises(InputError, match="carried in from the period before changed"):
        sign_off(early, people.manager, early.digest)
    assert signed(second, people, run_jobs).credits == int(1000 - 0.9 * TYPE_III_T + 106.992)
    second.refresh_from_db()
    assert second.carry["claimed_earlier"] == pytest.approx(1000)


def test_correcting_an_earlier_period_shows_on_the_later_ones(short, people, run_jobs, client_of):
    signed(short, people, run_jobs)
    later = signed(steady(two_days(short.cpa, 2), people, run_jobs), people, run_jobs)
    signed(with_corrected_flow(short, people, run_jobs, flow=110), people, run_jobs, reason="Understated")
    later.refresh_from_db()
    later.period.refresh_from_db()
    assert later.period.carry["claimed_earlier"] == pytest.approx(2.1 * TYPE_III_T)
    staff = client_of(people.staff)
    assert "An earlier period was corrected after" in staff.get(later.get_absolute_url()).text
    assert "An earlier period was corrected" in staff.get(reverse("reports:list")).text
