from datetime import date, timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from poa_registry.today import queues
from tests.cpas.admission_builders import candidate
from tests.large_programme import PAGES, Copier, first_cpa


def test_the_dashboard_lists_and_map_need_no_more_queries_for_more_cpas(people, client_of):
    first_cpa(people)
    copier, counts = Copier(), []
    for size in (2, 12):
        copier.grow_to(size)
        counts.append({})
        for role, names in PAGES.items():
            client = client_of(getattr(people, role))
            for name in names:
                with CaptureQueriesContext(connection) as queries:
                    assert client.get(reverse(name)).status_code == 200
                counts[-1][name] = len(queries)
    assert (Cpa.objects.count(), Period.objects.count()) == (12, 12 * 14)
    assert counts[0] == counts[1]


def test_today_shows_what_waits_with_the_largest_stake_first(people, client_of):
    cpa = first_cpa(people)
    cpa.periods.get(number=14).findings.filter(key="flare").update(tonnes_at_stake=1234.4)
    waiting = {queue.title: queue for queue in queues()}
    assert {title: queue.size for title, queue in waiting.items()} == {
        "Audits due": 1,
        "Open findings, by tonnes at stake": 4,
        "Verifier requests to answer": 1,
        "Possible duplicates to resolve": 1,
        "Calibrations due": 1,
    }
    assert waiting["Open findings, by tonnes at stake"].first[0].note == "1,234 tCO₂e"
    staff = client_of(people.staff)
    total = staff.get("/today/").context["total"]
    assert (total.claimed, total.issued) == (12_000, 11_000)
    for queue in waiting.values():
        assert staff.get(queue.url).context["table"].paginator.count == queue.size, queue.title


def test_calibrations_are_narrowed_to_those_due_by_a_day(people, client_of):
    due = first_cpa(people).instruments.calibration_due().get().due_on
    pages = (client_of(people.staff).get(f"/today/calibrations/?until={day}") for day in (due - timedelta(1), due))
    assert [page.context["table"].paginator.count for page in pages] == [0, 1]


def test_a_candidate_waits_to_be_assessed(db):
    candidate()
    assert [(queue.title, queue.size) for queue in queues()] == [("Candidates to assess", 1)]


def test_the_board_puts_each_period_under_its_half_year(period, people, client_of):
    Period.objects.create(cpa=period.cpa, number=2, start=date(2024, 7, 1), end=date(2024, 12, 31), state="audited")
    table = client_of(people.staff).get("/board/?until=2024").context["table"]
    headers, row = table.as_values()
    assert list(zip(headers, row, strict=True))[-3:] == [
        ("Jul–Dec 2023", ""),
        ("Jan–Jun 2024", "Late"),
        ("Jul–Dec 2024", "Audited"),
    ]
