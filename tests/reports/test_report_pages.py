from django.urls import reverse

from records.models import Entry
from reports.narratives import narrative_of, save_narrative
from tests.reports.builders import released, two_days


def test_staff_prepare_a_manager_signs_and_the_verifiers_downloads_are_logged(short, people, run_jobs, client_of):
    staff, manager, verifier = (client_of(user) for user in (people.staff, people.manager, people.verifier))
    assert "Prepare the report" in staff.get(reverse("reports:period", args=[short.pk])).text
    assert "<progress" in staff.post(reverse("reports:prepare", args=[short.pk]), follow=True).text
    report = short.reports.get()
    assert staff.get(reverse("reports:download", args=[report.pk, "pdf"])).status_code == 404
    assert staff.get(reverse("reports:trace", args=[report.pk])).status_code == 404
    run_jobs()
    report.refresh_from_db()
    assert "Next, for a manager" in staff.get(report.get_absolute_url()).text
    assert f'value="{report.digest}"' in manager.get(report.get_absolute_url()).text
    sign = reverse("reports:sign_off", args=[report.pk])
    assert "not the draft that you read" in manager.post(sign, follow=True).text
    assert "Making the signed PDF" in manager.post(sign, {"digest": report.digest}, follow=True).text
    run_jobs()
    assert verifier.get(reverse("reports:download", args=[report.pk, "pdf"])).status_code == 404
    manager.post(reverse("reports:release", args=[report.pk]))

    upload = short.uploads.first().file
    pdf = verifier.get(reverse("reports:download", args=[report.pk, "pdf"]))
    assert pdf["Content-Disposition"] == 'attachment; filename="CPA-001-period-1-v1-monitoring-report.pdf"'
    assert verifier.get(reverse("reports:evidence", args=[report.pk, upload.sha256])).getvalue() == upload.read()
    logged = Entry.objects.filter(action="downloaded", actor_id=people.verifier.pk, object_id=report.pk)
    assert [entry.fields["file"][1] for entry in logged.order_by("number")] == [pdf.filename, "log-1.csv"]
    report.refresh_from_db()
    for name, argument in (("evidence", report.draft_pdf.sha256), ("download", "draft_pdf")):
        assert verifier.get(reverse(f"reports:{name}", args=[report.pk, argument])).status_code == 404


def test_a_failure_shows_its_reason(period, people, run_jobs, client_of):
    period.state = "submitted"
    period.save()
    staff = client_of(people.staff)
    staff.post(reverse("reports:prepare", args=[period.pk]))
    run_jobs(may_fail=True)
    page = staff.get(reverse("reports:period", args=[period.pk])).text
    assert "has not been described yet" in page and "Try again" in page
    assert "Could not be finished" in staff.get(reverse("reports:list")).text


def test_a_corrected_version_is_asked_for_with_a_reason(short, people, run_jobs, client_of):
    first, staff = released(short, people, run_jobs), client_of(people.staff)
    assert "needs a reason" in staff.post(reverse("reports:prepare", args=[short.pk]), follow=True).text
    staff.post(reverse("reports:correct", args=[short.pk]), {"reason": "A typing error"})
    short.refresh_from_db()
    assert (short.state, short.reports.live().get().reason) == ("audited", "A typing error")
    listed = {
        state: staff.get(reverse("reports:list"), {"state": state}).context["table"] for state in ("", "superseded")
    }
    assert list(listed["superseded"].data) == [first] and first not in listed[""].data
    assert staff.get(reverse("reports:list"), {"export": "xlsx"}).status_code == 200


def test_the_narrative_starts_from_the_last_periods_but_never_prints_its_events_unasked(cpa, people, client_of):
    first, second = two_days(cpa, 1), two_days(cpa, 2)
    save_narrative(first, summary="A covered lagoon.", implementation="The engine was overhauled.")
    assert {name: text for name, text in narrative_of(second).items() if text} == {"summary": "A covered lagoon."}
    staff, address = client_of(people.staff), reverse("reports:narrative", args=[second.pk])
    form = staff.get(address).text
    assert "The engine was overhauled." in form and "This is the text of period 1." in form
    staff.post(address, {"summary": "Two\r\nlines", "implementation": "It ran."})
    assert (narrative_of(second)["summary"], narrative_of(second)["implementation"]) == ("Two\nlines", "It ran.")
    assert narrative_of(first)["summary"] == "A covered lagoon."
