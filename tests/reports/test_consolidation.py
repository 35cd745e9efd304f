import hashlib
import json
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from pypdf import PdfReader

from calculation.messages import Message
from cpas.models.registry import CreditingPeriod
from monitoring.periods import move
from records import jobs
from records.models import Job
from reports.consolidation.gathering import gather, request_consolidation
from reports.models.consolidation import Contribution
from tests.monitoring.builders import audited
from tests.needs import CASES
from tests.reports import builders, claims

YEAR = date(2024, 1, 1), date(2024, 12, 31)


def expected_credits(case):
    return json.loads((CASES / case / "expected.json").read_text())["credits"]


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())


def outcomes():
    found = Contribution.objects.order_by("member__cpa__reference", "pk")
    return [
        (each.member.cpa.reference, each.outcome, *map(str, map(Message.from_json, each.reasons))) for each in found
    ]


def test_one_cpas_failure_does_not_stop_the_rest_and_the_document_names_it(period, people, run_jobs, client_of):
    palm, aerobic = expected_credits("2-palm-clean"), expected_credits("6-aerobic")
    with builders.untypeset():
        report = builders.released(period, people, run_jobs)
    claims.issue(claims.verified(report, people), people, palm)
    broken, collecting = (claims.period_of_another_cpa(people, number) for number in (2, 4))
    unreported = claims.period_of_another_cpa(people, 3, date(2024, 4, 1), date(2024, 9, 30))
    broken.state = "audited"
    broken.save()
    broken.cpa.name = "<img src=x>"
    broken.cpa.save()
    CreditingPeriod.objects.create(cpa=unreported.cpa, start=unreported.start, end=date(2030, 12, 31))
    audited(unreported, people, run_jobs, "6-aerobic")

    cpas = [each.cpa for each in (broken, period, unreported, collecting)]
    consolidation = request_consolidation(cpas, *YEAR, people.staff)
    assert len({member.job_id for member in consolidation.members.all()}) == 4
    with builders.untypeset():
        for member in consolidation.members.all():
            jobs.run(member.job_id)
    run_jobs()

    assert [found[1] for found in outcomes()] == ["included", "failed", "draft", "left_out"]
    assert broken.reports.get().job.state == "failed"
    consolidation.refresh_from_db()
    text = text_of(consolidation.pdf.read())
    assert f"Total {aerobic:,} {palm:,} {palm:,} {palm:,}" in text
    assert "2 of 4 chosen" in text
    assert f"CPA-002 <img src=x> 01/01/2024 – 30/06/2024 Failed {outcomes()[1][2]}" in text
    assert "CPA-004 Contoh 4 01/01/2024 – 30/06/2024 Left out This period's data has not been audited yet." in text
    with ZipFile(BytesIO(consolidation.archive.read())) as archive:
        assert len(archive.namelist()) == 3
        assert hashlib.sha256(archive.read("reports/0001-cpa-001-period-1-v1.pdf")).hexdigest() == report.pdf.sha256
    page = client_of(people.staff).get(consolidation.get_absolute_url())
    assert page.context["summary"] == {"cpas": 2, "claimed": palm, "draft": aerobic, "absent": 2}
    assert f"{palm:,}" in page.text


def test_periods_outside_the_days_or_under_correction_are_left_out_by_name(period, people, run_jobs):
    claims.released(period, people)
    move(period, "collecting", "April is missing.")
    move(period, "submitted")
    move(period, "audited")
    claims.following(period, date(2025, 1, 31))
    later = claims.period_of_another_cpa(people, start=date(2025, 1, 1), end=date(2025, 6, 30))
    consolidation = request_consolidation([period.cpa, later.cpa], *YEAR, people.staff)
    run_jobs()
    gather(consolidation.pk, period.cpa_id)
    assert outcomes() == [
        ("CPA-001", "left_out", "The signed-off report was superseded, and its correction has not been prepared yet."),
        ("CPA-001", "left_out", "This period lies only partly within the days of the report."),
        ("CPA-002", "left_out", "This CPA has no monitoring period in these days."),
    ]
    assert period.reports.count() == 1


def test_the_document_waits_for_every_cpa_but_not_for_one_whose_worker_kept_dying(period, people, run_jobs, client_of):
    other = claims.period_of_another_cpa(people)
    consolidation = request_consolidation([period.cpa, other.cpa], *YEAR, people.staff)
    first, second = consolidation.members.order_by("pk")
    jobs.run(second.job_id)
    client = client_of(people.staff)
    assert "CPAs done: 1 of 2." in client.get(consolidation.get_absolute_url()).text
    assert client.get(reverse("reports:consolidation_file", args=[consolidation.pk, "pdf"])).status_code == 404
    Job.objects.filter(pk=first.job_id).update(state="failed", notes=[Message("Out of memory.").to_json()])
    assert client.get(consolidation.get_absolute_url(), headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    run_jobs()
    pdf = client.get(reverse("reports:consolidation_file", args=[consolidation.pk, "pdf"])).getvalue()
    assert "Failed Out of memory." in text_of(pdf)


def test_the_form_takes_every_cpa_when_none_is_ticked_and_refuses_days_in_reverse(period, people, client_of):
    other = claims.period_of_another_cpa(people)
    client, url = client_of(people.staff), reverse("reports:new_consolidation")
    days = {"first_day": "2024-01-01", "last_day": "2024-06-30"}
    assert "The last day is before the first." in client.post(url, days | {"last_day": "2023-12-31"}).text
    for chosen, count in (({}, 2), ({"cpas": other.cpa_id}, 1)):
        assert client.post(url, days | chosen, follow=True).context["progress"]["all"] == count
    lists = (client.get(reverse("reports:consolidated"), {"day": day}) for day in ("2024-06-30", "2024-07-01"))
    assert [page.context["table"].paginator.count for page in lists] == [2, 0]
    with pytest.raises(ValidationError, match="no included CPA"):
        request_consolidation([], *YEAR, people.staff)
