from datetime import date

import pytest
from django.db import connection
from django.db.models import Q
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculation.messages import Message
from cpas.models.registry import Cpa, CreditingPeriod
from monitoring.audits.conduct import start_audit
from monitoring.audits.follow_up import add_action
from monitoring.models.findings import Finding
from monitoring.periods import move, open_due_periods
from monitoring.reminders import lab_checks_due
from monitoring.submission import return_period, submit
from monitoring.uploads import receive
from tests.cpas.builders import give_plant
from tests.monitoring.builders import give_instrument

METER = {"name": "Meter", "serial": "1", "interval_months": 12, "installed_on": "2024-01-01", "channels": "wastewater"}


def test_the_operators_page_opens_periods_without_waiting_for_beat_and_prefers_a_returned_one(cpa, people, client_of):
    client = client_of(people.operator)
    assert client.get("/", follow=True).context["period"].number == 1
    second = cpa.periods.get(number=2)
    move(second, "submitted")
    return_period(second, "The flare log is <missing>.")
    page = client.get("/", follow=True)
    assert page.context["period"] == second
    assert "The flare log is &lt;missing&gt;." in page.text
    assert "No plant is assigned" in client_of(people.other_operator).get("/", follow=True).text


def test_the_plan_follows_the_plant(cpa, people, client_of):
    give_plant(cpa, "6-aerobic")
    text = client_of(people.staff).get(reverse("monitoring:plan", args=[cpa.pk])).text
    assert "At least every 24 hours" in text
    assert "Biogas" not in text.partition("What is measured")[2]


def test_an_accuracy_is_typed_in_per_cent_and_a_likely_fraction_is_queried(cpa, people, client_of):
    give_plant(cpa)
    client, url = client_of(people.staff), reverse("monitoring:add_instrument", args=[cpa.pk])
    page = client.post(url, METER | {"accuracy_percent": "0.002"})
    assert 'type="checkbox" name="confirmed"' in page.text
    client.post(url, METER | {"accuracy_percent": "±0,2 %"})
    assert cpa.instruments.get().accuracy_percent == 0.2


def test_only_staff_open_the_deviation_form(period, people, client_of):
    url = reverse("monitoring:declare", args=[period.pk, "deviation"])
    assert [client_of(user).get(url).status_code for user in (people.staff, people.operator)] == [200, 403]


def test_junk_in_any_form_is_refused_without_a_fault(period, people, client_of):
    give_plant(period.cpa)
    meter, audit = give_instrument(period.cpa), start_audit(period, people.staff)
    routes = [("declare", period.pk, name) for name in ("shutdown", "deviation", "zero", "sludge")]
    routes += [(name, meter.pk) for name in ("instrument", "edit_instrument", "replace_instrument")]
    routes += [("audit", audit.pk), ("add_action", audit.pk), ("add_training", period.cpa_id)]
    client = client_of(people.staff)
    for name, *arguments in routes:
        url = reverse(f"monitoring:{name}", args=arguments)
        fields = client.get(url).context["form"].fields
        for junk in ("", "nan", "1e999", "9999-12-31", "0001-01-01", "\0", "9" * 400):
            assert client.post(url, dict.fromkeys(fields, junk)).status_code == 200, (name, junk)


@pytest.mark.parametrize("name", ["periods", "findings", "audits", "actions"])
def test_a_list_takes_as_many_queries_for_many_rows_as_for_few_and_exports(people, client_of, travel, name):
    def add(number):
        cpa = Cpa.objects.create(reference=f"C{number}", name="=1+1", latitude=1, longitude=102, state="included")
        CreditingPeriod.objects.create(cpa=cpa, start=date(2024, 1, 1), end=date(2030, 12, 31))
        period = open_due_periods(cpa)[0]
        move(period, "submitted")
        Finding.objects.create(period=period, key="k", severity="warning", message={"template": "Gap", "values": {}})
        add_action(start_audit(period, people.staff), "Mend it", "Mill", date(2030, 1, 1))

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert "C0 =1+1" in client.get(url, {"q": "=1+1"}).text
        return len(made)

    travel("2024-08-01")
    client, url = client_of(people.staff), reverse(f"monitoring:{name}")
    add(0)
    few = queries()
    for number in range(1, 4):
        add(number)
    assert queries() == few
    for column in client.get(url).context["table"].columns.names():
        assert client.get(url, {"sort": column}).status_code == 200
    assert b"".join(client.get(url, {"export": "xlsx"}).streaming_content).startswith(b"PK")


def test_one_explanation_can_answer_the_same_gap_in_every_channel(period, people, client_of):
    def gap(channel, day):
        facts = {"code": "gap", "severity": "warning", "message": {"template": "Gap", "values": {}}}
        return period.findings.create(key=f"gap:{channel}", channel=channel, start=day, end=day, **facts)

    first = gap("wastewater", date(2024, 2, 1))
    gap("methane", date(2024, 2, 1))
    gap("biogas_flare", date(2024, 3, 1))
    client = client_of(people.operator)
    assert "The same goes for: Methane content</label>" in client.get(first.get_absolute_url()).text
    client.post(first.get_absolute_url(), {"text": "Lightning hit the logger.", "alike": "on"})
    assert {each.channel for each in period.findings.filter(status="answered")} == {"wastewater", "methane"}
    client.post(first.get_absolute_url(), {"text": "Fine by me.", "accept": "", "seen": "Gap"})
    assert not period.findings.filter(status="accepted").exists()


def test_one_outage_does_not_crowd_out_the_other_findings(period, people, client_of):
    outage = {"code": "gap", "start": date(2024, 2, 7), "end": date(2024, 2, 12)}
    plain = {"severity": "warning", "message": Message("Synthetic finding").to_json()}
    for at, channel in enumerate(("wastewater", "biogas_flare", "biogas_engine", "methane", "flare_temperature")):
        period.findings.create(key=channel, channel=channel, tonnes_at_stake=100 - at, **outage, **plain)
    period.findings.create(key="flare", code="flare_hours", tonnes_at_stake=1, **plain)
    page = client_of(people.staff).get(period.get_absolute_url()).context
    assert [finding.key for finding, _said in page["pressing"]] == ["wastewater", "flare"]
    assert len(page["lesser"]) == 4


def test_a_meter_that_only_the_files_name_can_be_given_its_instrument(period, people, client_of, run_jobs):
    give_plant(period.cpa)
    receive(period, "boiler.csv", b"time,biogas_boiler [Nm3]\n2024-01-01 00:00,5\n2024-01-01 01:00,6\n")
    run_jobs()
    staff = client_of(people.staff)
    lines = staff.get(reverse("monitoring:plan", args=[period.cpa_id])).context["lines"]
    assert "biogas_boiler" in [line.channel.name for line in lines if line.lacks_instrument]
    staff.post(
        reverse("monitoring:add_instrument", args=[period.cpa_id]),
        METER | {"channels": "biogas_boiler", "accuracy_percent": "2"},
    )
    assert period.cpa.instruments.get().channels == ["biogas_boiler"]


def test_the_closing_row_of_the_half_year_before_is_no_data_of_this_one(cpa, people, client_of, run_jobs):
    give_plant(cpa)
    first, second, *_later = open_due_periods(cpa)
    rows = b"2024-06-30 22:00,100,60\n2024-06-30 23:00,120,60\n2024-07-01 00:00,140,60\n"
    receive(first, "june.csv", b"time,wastewater [m3 counter],methane [%]\n" + rows)
    run_jobs()
    page = client_of(people.operator).get(second.get_absolute_url())
    run_jobs()
    assert page.context["hindrances"] == ["Upload the half-year's readings first."]
    assert not second.findings.exists()

    submit(first, people.operator)
    run_jobs()
    assert "no report can be calculated yet" in client_of(people.staff).get(f"/periods/{first.pk}/report/").text


def test_an_overdue_outside_check_leads_to_the_half_year_that_lacks_it(cpa, travel):
    give_plant(cpa)
    travel("2025-08-01 03:00")
    second = open_due_periods(cpa)[1]
    assert [(due.day, due.path) for due in lab_checks_due(Q())] == [(date(2024, 12, 31), second.get_absolute_url())]
