from datetime import date, time

import pytest
from django.core.exceptions import ValidationError

from monitoring import declarations
from monitoring.inputs import period_plant
from monitoring.models.findings import Review
from monitoring.periods import move
from monitoring.uploads import receive
from tests.cpas.builders import CASES, case_description, give_plant
from tests.monitoring.builders import upload_case

SAID = {"reason": "Synthetic", "evidence": "Logbook, page 4"}
DAY = {"start": date(2024, 2, 10), "end": date(2024, 2, 10)}


def day_40(period, channel):
    return next(row for row in Review.objects.get(period=period).days if row["channel"] == channel)["coverage"][40]


def test_a_shutdown_and_a_deviation_tell_not_running_from_no_data(period, people, run_jobs):
    give_plant(period.cpa)
    for name in ("logger.csv", "lab.csv"):
        lines = (CASES / "2-palm-clean" / name).read_bytes().splitlines(keepends=True)
        receive(period, name, b"".join(line for line in lines if not line.startswith(b"2024-02-10")))
    run_jobs()
    assert day_40(period, "wastewater") == "no_data"
    shutdown = declarations.declare_shutdown(period, people.operator, channels=["biogas_flare"], **DAY, **SAID)
    declarations.record_deviation(
        period, people.staff, channel="wastewater", method="logbook", value=600, unit="m3", **DAY, **SAID
    )
    run_jobs()
    kinds = [day_40(period, name) for name in ("wastewater", "biogas_flare", "biogas_engine")]
    assert kinds == ["deviation", "shutdown", "no_data"]
    assert not period.findings.filter(code="running_in_shutdown").exists()
    declarations.withdraw(shutdown, people.operator)
    assert period_plant(period).shutdowns == []
    declarations.declare_shutdown(period, people.operator, start=date(2024, 2, 11), end=date(2024, 2, 12), **SAID)
    run_jobs()
    assert "a flow in 48 h" in str(period.findings.get(code="running_in_shutdown"))


def test_a_shutdown_needs_evidence_and_days_of_its_own_period(period, people):
    give_plant(period.cpa)
    with pytest.raises(ValidationError) as refusal:
        declarations.declare_shutdown(period, people.operator, start=date(2024, 6, 1), end=date(2024, 7, 1), reason="")
    assert set(refusal.value.error_dict) == {"reason", "evidence", "end"}
    with pytest.raises(ValidationError, match="before the start"):
        declarations.declare_shutdown(period, people.operator, start_time=time(9), end_time=time(8), **DAY, **SAID)


def test_deviations_are_for_staff_and_may_not_overlap(period, people):
    give_plant(period.cpa)
    fields = {"channel": "wastewater", "method": "rated_maximum", "value": 40, "unit": "m3/h"} | DAY | SAID
    with pytest.raises(ValidationError, match="Only staff"):
        declarations.record_deviation(period, people.operator, **fields)
    declarations.record_deviation(period, people.staff, **fields)
    with pytest.raises(ValidationError, match="overlaps"):
        declarations.record_deviation(period, people.staff, **fields | {"value": 30})


def test_the_mill_declares_until_it_submits_and_staff_until_they_accept(period, people):
    give_plant(period.cpa)
    move(period, "submitted")
    with pytest.raises(ValidationError, match="locked"):
        declarations.declare_shutdown(period, people.operator, **DAY, **SAID)
    shutdown = declarations.declare_shutdown(period, people.staff, **DAY, **SAID)
    move(period, "audited")
    with pytest.raises(ValidationError, match="locked"):
        declarations.withdraw(shutdown, people.staff)


def test_a_fuel_without_entries_blocks_until_it_is_declared_zero(period, people, run_jobs):
    give_plant(period.cpa, project=case_description()["project"] | {"fuels": [{"type": "diesel"}]})
    upload_case(period, run_jobs)
    assert not period.findings.get(code="no_entry", channel="diesel_used", severity="blocking").acceptable
    with pytest.raises(ValidationError, match="declare a shutdown"):
        declarations.declare_zero(period, people.operator, channel="electricity_used", **SAID)
    declarations.declare_zero(period, people.operator, channel="diesel_used", **SAID)
    run_jobs()
    assert not period.findings.filter(code="no_entry").exists()
    assert Review.objects.get(period=period).credits == 17_590
