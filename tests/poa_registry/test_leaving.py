"""A CPA whose last day is recorded late, after further half-years have opened."""

from datetime import date

import pytest

from calculation.messages import InputError, Message
from cpas.admission.next_step import next_step
from cpas.states import move
from monitoring.models.findings import Finding
from monitoring.periods import open_due_periods
from monitoring.uploads import receive
from reports.consolidation.gathering import request_consolidation
from reports.models.consolidation import Contribution
from tests.reports.builders import drafted, steady, two_days, untypeset


def end(cpa, people, last_day):
    move(cpa, people.manager, "ended", "The mill closed.", last_day)
    open_due_periods(cpa)


@untypeset()
def test_the_half_years_after_its_last_day_ask_for_nothing(cpa, people, client_of, run_jobs):
    first, second, *_later = open_due_periods(cpa)
    second.findings.create(key="gap", code="gap", severity="warning", message=Message("A gap").to_json())
    end(cpa, people, date(2024, 5, 10))
    staff = client_of(people.staff)
    assert staff.get("/today/").context["half_years"] == [("collecting", "Collecting", 1)]
    assert not Finding.objects.open().exists()
    for address in ("/periods/", "/board/?until=2024", f"/cpas/{cpa.pk}/periods/"):
        page = staff.get(address).text
        assert [f'"{period.get_absolute_url()}"' in page for period in (first, second)] == [True, False], address
    with pytest.raises(InputError, match="left the programme"):
        receive(second, "lab.csv", b"time,cod_untreated [mg/L]\n2024-07-02,51000\n")
    request_consolidation([cpa], date(2024, 1, 1), date(2025, 12, 31), people.staff)
    run_jobs()
    assert [each.period for each in Contribution.objects.all()] == [first]
    assert "not finished" in next_step(cpa).text


@untypeset()
def test_its_last_report_says_that_it_is_the_last(cpa, people, run_jobs):
    period = steady(two_days(cpa), people, run_jobs)
    assert b"last report" not in drafted(period, people, run_jobs).pdf.read()
    end(cpa, people, date(2024, 1, 2))
    text = drafted(period, people, run_jobs).pdf.read().decode()
    assert "02/01/2024, so this is the CPA's last report. Reason: The mill closed." in text
    assert "earlier versions were unsigned drafts" in text
