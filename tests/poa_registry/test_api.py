import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from accounts.tokens import issue_token
from monitoring.uploads import period_readings
from records.models import Entry
from tests.cpas.builders import CASES, case_description, give_plant
from tests.reports.builders import released, untypeset


def api_of(user):
    return Client(headers={"Authorization": f"Bearer {issue_token(user, 'Tests')}"}, enforce_csrf_checks=True)


@pytest.fixture
def mill(people, period):
    give_plant(period.cpa)
    return api_of(people.operator)


def send(mill, cpa, readings, **more):
    return mill.post(f"/api/v1/cpas/{cpa.pk}/readings", {"readings": readings} | more, "application/json")


def test_a_mills_own_exports_pushed_with_their_mapping_give_the_worked_answer(mill, period, run_jobs):
    for spec in case_description("3-palm-as-exported")["files"]:
        file = SimpleUploadedFile(spec["path"], (CASES / "3-palm-as-exported" / spec["path"]).read_bytes())
        upload = mill.post(f"/api/v1/periods/{period.pk}/files", {"file": file, "mapping": json.dumps(spec)})
        assert upload.status_code == 202
        run_jobs()
        assert mill.get(f"/api/v1/uploads/{upload.json()['id']}").json()["state"] == "accepted"
    result = mill.get(f"/api/v1/periods/{period.pk}/result").json()
    assert (result["credits"], result["up_to_date"]) == (17_590, True)
    assert result["terms"]["BE"] == pytest.approx(17_968.497, abs=0.01)
    findings = mill.get(f"/api/v1/periods/{period.pk}/findings").json()["items"]
    assert "no_captured_meter" in [finding["code"] for finding in findings]


def test_pushed_readings_land_once_in_the_plants_local_time(mill, period, run_jobs):
    reading = [{"time": "2024-03-01T17:30:00Z", "values": {"wastewater [m3/h]": 24.125}}]
    first, again = (send(mill, period.cpa, reading, step_minutes=15).json() for _ in range(2))
    run_jobs()
    [stored] = period_readings(period)
    assert first["id"] == again["id"]
    assert [(str(time), flow) for time, flow in stored.frame["time", "wastewater [m3/h]"].rows()] == [
        ("2024-03-02 00:30:00", 24.125)
    ]


def test_a_conflicting_push_says_why_and_a_correction_settles_it(mill, period, run_jobs):
    def state(cod, **more):
        upload = send(mill, period.cpa, [{"time": "2024-03-01T08:00", "values": {"cod_untreated [mg/L]": cod}}], **more)
        run_jobs()
        return mill.get(f"/api/v1/uploads/{upload.json()['id']}").json()

    assert state(55_000)["state"] == "accepted"
    conflict = state(56_000)
    assert (conflict["state"], "row 2" in conflict["problems"][0]) == ("conflict", True)
    assert state(57_000, correction_reason="Mistyped")["state"] == "accepted"


@pytest.mark.parametrize(
    ("reading", "cause"),
    [
        ({"time": "2024-03-01T08:00", "values": {"waste water [m3]": 1}}, "Did you mean"),
        ({"time": "2019-03-01T08:00", "values": {"cod_treated [mg/L]": 1}}, "no monitoring period"),
        ({"time": "0001-01-01T00:00+14:00", "values": {"cod_treated [mg/L]": 1}}, "time"),
        ({"time": "2024-03-01T08:00", "values": {"wastewater [m3/h]": 1}}, "step_minutes"),
        ({"time": "yesterday", "values": {}}, "datetime"),
    ],
)
def test_bad_readings_are_refused_with_the_cause(mill, period, reading, cause):
    response = send(mill, period.cpa, [reading])
    assert (response.status_code, cause in response.text) == (422, True)
    assert not period.uploads.exists()


def test_a_verifier_lists_and_downloads_only_what_was_released_to_them(period, people, run_jobs):
    with untypeset():
        report = released(period, people, run_jobs)
    verifier = api_of(people.verifier)
    [listed] = verifier.get("/api/v1/reports").json()["items"]
    assert listed["vintages"] == {"2024": 17_590}
    assert b"".join(verifier.get(listed["downloads"]["pack"]).streaming_content) == report.pack.read()
    assert Entry.objects.latest("number").actor_id == people.verifier.pk
    for user, path in ((people.other_verifier, "reports"), (people.other_operator, "cpas")):
        assert api_of(user).get(f"/api/v1/{path}").json()["items"] == []


def test_a_browsers_session_and_a_revoked_token_open_nothing(people, client_of):
    browser, script = client_of(people.staff), api_of(people.staff)
    assert browser.get("/api/v1/cpas").status_code == 401
    assert script.get("/api/v1/cpas").status_code == 200
    assert script.get("/people/").status_code == 302
    browser.post(f"/account/tokens/{people.staff.tokens.get().pk}/revoke/")
    assert script.get("/api/v1/cpas").status_code == 401


def test_an_address_that_is_no_operation_gets_json(client):
    assert client.get("/api/v1/cpas/CPA-001").json() == {"detail": "Not Found"}
