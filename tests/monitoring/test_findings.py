import json
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError

from calculation.calculate import calculate
from cpas.models.registry import Cpa, CreditingPeriod, Programme
from monitoring import declarations, findings
from monitoring.inputs import period_plant
from monitoring.models.findings import Review
from monitoring.models.periods import Period
from monitoring.periods import move, open_due_periods
from monitoring.record_checks import outside_check_due
from monitoring.running import current_review
from monitoring.submission import return_period
from monitoring.tasks import keep_calendar
from monitoring.uploads import period_readings, receive
from tests.cpas.builders import CASES, give_plant
from tests.monitoring.builders import audit_and_accept, give_certificate, give_instrument, upload_case

LOGGER, LAB = ((CASES / "2-palm-clean" / name).read_text() for name in ("logger.csv", "lab.csv"))


def result_of(period):
    period.refresh_from_db()
    return calculate(period_plant(period), period_readings(period))


def blocked_by(period):
    return [str(reason) for reason in findings.blockers(period, result_of(period))]


def credits(period):
    return Review.objects.get(period=period).credits


def codes(period, *severities):
    return {each.code for each in period.findings.filter(severity__in=severities or ("blocking", "warning"))}


def upload(period, run_jobs, name, text, keep=lambda line: True):
    head, *lines = text.splitlines()
    receive(period, name, "\n".join([head, *filter(keep, lines)]).encode())
    run_jobs()


def shifted(text, days):
    head, *lines = text.splitlines()
    return "\n".join([head, *(f"{date.fromisoformat(line[:10]) + timedelta(days)}{line[10:]}" for line in lines)])


def test_case_2_without_instruments_earns_its_credits_and_is_blocked_until_staff_accept(clean, people):
    assert credits(clean) == 17_590
    assert codes(clean, "blocking") == {"no_instrument"}
    finding = clean.findings.get(code="no_instrument")
    findings.explain(finding, people.operator, "The certificates are at head office.")
    assert len(blocked_by(clean)) == 1
    with pytest.raises(ValidationError, match="Only staff"):
        findings.accept(finding, people.operator, "Fine.")
    findings.accept(finding, people.staff, "Seen on paper at the site.")
    assert blocked_by(clean) == []


def test_an_acceptance_lapses_when_the_finding_changes_and_the_explanation_stays(clean, people, run_jobs):
    finding = clean.findings.get(code="no_instrument")
    findings.explain(finding, people.operator, "The certificates are at head office.")
    findings.accept(finding, people.staff, "Seen on paper.")
    give_certificate(give_instrument(clean.cpa), people.staff)
    run_jobs()
    assert clean.findings.get(code="no_instrument").status == "answered"
    assert len(blocked_by(clean)) == 1
    with pytest.raises(ValidationError, match="has changed"):
        findings.accept(finding, people.staff, "From a page that is out of date.")


def test_one_absurd_meter_hour_blocks_until_staff_accept_it(period, people, run_jobs):
    give_plant(period.cpa)
    upload(period, run_jobs, "logger.csv", LOGGER.replace("2024-01-01 01:00,25.6,", "2024-01-01 01:00,25600,"))
    upload(period, run_jobs, "lab.csv", LAB)
    absurd = period.findings.get(code="unusual_value")
    assert str(absurd) in blocked_by(period)
    findings.accept(absurd, people.staff, "A storage pond was emptied into the digester.")
    assert str(absurd) not in blocked_by(period)


def test_a_calibration_gap_costs_tonnes_and_its_certificate_wins_them_back(clean, people, run_jobs):
    meter = give_instrument(clean.cpa, "electricity_exported", accuracy_percent=2)
    run_jobs()
    # 2 % of the 3,009.509 t from exported power, off 17,590.386 t.
    assert credits(clean) == 17_530
    give_certificate(meter, people.operator)
    run_jobs()
    assert credits(clean) == 17_590


def test_an_instrument_found_outside_its_tolerance_and_days_without_one_are_raised(clean, people, run_jobs):
    give_certificate(give_instrument(clean.cpa, installed_on=date(2024, 2, 1)), people.staff, date(2024, 3, 1), 4)
    run_jobs()
    dates = {each.code: (each.start, each.end) for each in clean.findings.all()}
    assert dates["instrument_unknown"] == (date(2024, 1, 1), date(2024, 1, 31))
    assert dates["out_of_tolerance"] == (date(2024, 2, 1), date(2024, 2, 29))


def test_acceptance_locks_the_calibration_and_a_worse_certificate_then_blocks(clean, people, run_jobs):
    meter = give_instrument(clean.cpa, "electricity_exported")
    audit_and_accept(clean, people, run_jobs)
    give_certificate(meter, people.operator, date(2024, 8, 1), 5)
    run_jobs()
    assert result_of(clean).credits == 17_530
    assert "larger errors" in blocked_by(clean)[0]
    with pytest.raises(ValidationError, match="cannot be accepted"):
        findings.accept(clean.findings.get(code="calibration_changed"), people.staff, "Never mind.")
    return_period(clean, "The late calibration found 5 %.")
    run_jobs()
    assert credits(clean) == 17_439


def test_days_still_to_come_are_no_gap_until_the_half_year_is_over(period, run_jobs, travel):
    travel("2024-04-20")
    give_plant(period.cpa)
    for name, text in (("logger.csv", LOGGER), ("lab.csv", LAB)):
        upload(period, run_jobs, name, text, lambda line: line < "2024-04")
    review = current_review(period)
    assert review.through == date(2024, 3, 31)
    assert {kind for row in review.days for kind in row["coverage"]} == {"complete"}
    assert not period.findings.filter(end__gt=date(2024, 3, 31)).exists()
    travel("2024-07-01")
    current_review(period)
    run_jobs()
    flow = next(row for row in current_review(period).days if row["channel"] == "wastewater")
    assert flow["coverage"] == ["complete"] * 91 + ["no_data"] * 91


def test_a_logger_file_is_checked_before_the_lab_results_are_in(period, run_jobs):
    give_plant(period.cpa)
    upload(period, run_jobs, "logger.csv", LOGGER, lambda line: not line.startswith("2024-02-10"))
    assert credits(period) is None
    assert "COD before treatment" in str(period.findings.get(code="no_readings"))
    assert period.findings.filter(channel="wastewater", start=date(2024, 2, 10), tonnes_at_stake=None).exists()


def test_a_new_plant_description_is_picked_up(period, run_jobs):
    for name, text in (("logger.csv", LOGGER), ("lab.csv", LAB)):
        upload(period, run_jobs, name, text)
    assert credits(period) is None
    give_plant(period.cpa)
    keep_calendar()
    run_jobs()
    assert credits(period) == 17_590


def test_data_copied_to_a_later_period_is_raised_there_and_the_yearly_outside_check_is_missed(clean, run_jobs, travel):
    travel("2025-01-05")
    second = open_due_periods()[0]
    upload(second, run_jobs, "july.csv", shifted(LOGGER, 182))
    upload(second, run_jobs, "july-lab.csv", shifted(LAB, 182))
    copied = second.findings.get(code="copied_data")
    assert (copied.start, copied.end) == (date(2024, 7, 1), date(2024, 12, 29))
    assert "outside_lab_missing" in codes(second, "blocking")
    upload(clean, run_jobs, "outside.csv", "time,cod_untreated_outside [mg/L]\n2024-01-08,58000")
    current_review(second)
    run_jobs()
    assert "copied_data" not in codes(clean)
    assert "outside_lab_missing" not in codes(second)


def test_an_outside_check_in_the_middle_of_a_file_of_several_years_counts(period, run_jobs):
    results = "time,cod_untreated_outside [mg/L]\n2024-01-08,58000\n2024-12-09,57000\n2025-11-10,59000"
    upload(period, run_jobs, "outside.csv", results)
    assert outside_check_due(period.cpa_id, date(2025, 6, 30)) == date(2025, 12, 9)


def test_a_file_of_another_year_is_raised_but_not_a_counter_reading_just_after_the_period(clean, run_jobs):
    for name, day in (("old.csv", "2014-07-02"), ("closing.csv", "2024-07-20")):
        upload(clean, run_jobs, name, f"time,biogas_boiler [Nm3 counter]\n{day} 07:00,1000")
    assert "“old.csv” has no readings of this half-year" in str(clean.findings.get(code="other_period"))


def test_one_day_copied_from_another_cpa_is_found_and_only_staff_learn_which(clean, run_jobs, people, client_of):
    other = Cpa.objects.create(reference="CPA-002", name="Other", latitude=1, longitude=102, state="included")
    CreditingPeriod.objects.create(cpa=other, start=date(2024, 1, 1), end=date(2030, 12, 31))
    period = Period.objects.create(cpa=other, number=1, start=date(2024, 1, 1), end=date(2024, 6, 30))
    give_plant(other)
    upload(period, run_jobs, "day.csv", shifted(LOGGER, 30), lambda line: line.startswith("2024-03-05"))
    copied = period.findings.get(code="copied_data")
    assert (copied.start, copied.end) == (date(2024, 3, 5), date(2024, 3, 5))
    other.operator, clean.cpa.operator = clean.cpa.operator, None
    other.save()
    clean.cpa.save()
    for address in (period.get_absolute_url(), copied.get_absolute_url()):
        mills, staffs = (client_of(user).get(address).text for user in (people.operator, people.staff))
        assert "as those of another plant" in mills and "CPA-001" not in mills
        assert "CPA-001" in staffs


def test_the_sludges_end_use_is_asked_for_and_a_dump_must_be_counted(clean, people, run_jobs):
    assert "sludge_end_use" in codes(clean)
    said = {"reason": "Estate block 4", "evidence": "Delivery notes"}
    declarations.record_sludge_use(clean, people.operator, end_use="soil_application", **said)
    run_jobs()
    assert not any("sludge" in code for code in codes(clean))
    assert credits(clean) == 17_590
    declarations.record_sludge_use(clean, people.operator, end_use="unmanaged_deep", **said)
    run_jobs()
    assert not clean.findings.get(code="sludge_not_counted").acceptable


def test_the_yearly_limit_is_carried_on_and_an_unsigned_earlier_period_blocks(clean, people, run_jobs, travel):
    travel("2025-01-05")
    programme = Programme.current()
    programme.limit_t = 20_000
    programme.save()
    second = open_due_periods()[0]
    upload(second, run_jobs, "july.csv", shifted(LOGGER, 182))
    upload(second, run_jobs, "july-lab.csv", shifted(LAB, 182))
    assert period_plant(second).claimed_earlier == pytest.approx(14_580.877, abs=0.001)
    for state in ("submitted", "audited"):
        move(second, state)
    assert any("Not signed off yet: period 1" in reason for reason in blocked_by(second))


def test_case_4s_calibration_gaps_follow_from_certificates_and_give_its_credits(period, people, run_jobs, travel):
    travel("2025-01-05")
    second = open_due_periods()[0]
    water = give_instrument(period.cpa, "wastewater", accuracy_percent=2)
    gas = give_instrument(period.cpa, "biogas_engine", accuracy_percent=1)
    for meter, first, late in ((water, "2023-11-10", "2024-12-05"), (gas, "2023-08-01", "2024-08-20")):
        give_certificate(meter, people.operator, date.fromisoformat(first))
        give_certificate(meter, people.operator, date.fromisoformat(late), 1.5)
    upload_case(period, run_jobs, "4-palm-faults")
    assert codes(period) >= {"other_period", "no_readings"}
    assert credits(second) == json.loads((CASES / "4-palm-faults" / "expected.json").read_text())["credits"]
    assert codes(second) >= {"gap", "calibration_gap", "precision_missed", "flare_hours", "balance_loss"}
