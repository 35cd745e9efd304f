"""Thirteen synthetic CPAs in every state, dated back from today."""

from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from django.utils import timezone

from accounts.models import Role, User
from accounts.people import add_person, organisation_named
from cpas import states
from cpas.double_counting import resolve
from cpas.mills import MillEntry
from cpas.models.registry import Cpa
from cpas.places.coordinates import Point
from cpas.programme import save_programme
from cpas.registry import assign, register_cpa
from cpas.registry_exports import import_export
from cpas.running import Claimed, enter_running
from monitoring.models.periods import Period
from monitoring.periods import open_due_periods
from monitoring.submission import submit
from poa_registry.demo import readings
from poa_registry.demo.admission import admit, assess, describe, register
from poa_registry.demo.half_years import audit, equip, hand_in, settle
from records.changes import acting_as
from reports.ledger.issuance import record_issuance
from reports.ledger.shares import set_shares
from reports.models.report import Report
from reports.narratives import save_narrative
from reports.preparation import request_report
from reports.signoff import release, sign_off
from reports.verification import opinions, requests

PASSWORD = "synthetic-demo"
COORDINATOR = "Contoh Karbon (synthetic)"
MONITORED: list[tuple[str, str, tuple[float, float], readings.Kind]] = [
    ("Enggang", "Riau", (0.8412, 101.2037), "palm"),
    ("Kancil", "Bengkulu", (-3.2116, 101.9327), "palm"),
    ("Siamang", "Lampung", (-4.7318, 105.2144), "cassava"),
    ("Surili", "West Java", (-7.1524, 107.8813), "aerobic"),
    ("Bekantan", "West Kalimantan", (0.2214, 110.6125), "palm"),
    ("Rangkong", "North Sumatra", (2.9126, 99.5218), "palm"),
]
REGISTRY = b"""ID,Name,Owner,Country,Methodology,Latitude,Longitude
S-1,Maleo POME methane recovery,PT Maleo,Indonesia,AMS-III.H,-2.7231,140.1712
S-2,Run-of-river hydro,PT Tirta,Indonesia,AMS-I.D,2.5511,99.3102
"""


def half_year_start(back: int) -> date:
    today = timezone.localdate()
    year, half = divmod(today.year * 2 + (today.month > 6) - back, 2)
    return date(year, 1 + 6 * half, 1)


def add_people() -> dict[str, User]:
    """One account for each role, at `ROLE@example.org`."""
    companies = {Role.OPERATOR: "Grup Contoh Sawit (synthetic)", Role.VERIFIER: "Contoh Verifikasi (synthetic)"}
    people = {}
    for role in Role:
        company = organisation_named(companies[role], role) if role in companies else None
        people[role.value] = add_person(f"{role}@example.org", f"Demo {role}", role, company, password=PASSWORD)
    gwp = {"2013": 25, "2021": 28}
    save_programme(
        name="Synthetic Biogas Programme", coordinating_entity=COORDINATOR, start=date(2013, 1, 1), gwp_ch4=gwp
    )
    return people


def build(samples: Path) -> None:
    """Fill an empty database, and write files that the operator can upload to `samples`.

    One draft report is left in the queue for the workers, so that the demo can be opened sooner.
    """
    people = add_people()
    staff, manager = people["staff"], people["manager"]
    with acting_as(staff.actor):
        import_export("synthetic-registry.csv", REGISTRY, timezone.localdate(), "Synthetic registry")
        settle()
        issued, questioned, drafted = _monitored_plants(people, samples)
        reports = [request_report(period, staff) for period in (issued, questioned)]
        _other_plants(staff, manager)
        _release(reports, manager)
        _verify(reports[0], reports[1], people)
        request_report(drafted, staff)


def _monitored_plants(people: dict[str, User], samples: Path) -> list[Period]:
    """Six plants in their last half-year. Returns the three periods that have passed their audit."""
    staff, manager, operator, verifier = (people[role] for role in ("staff", "manager", "operator", "verifier"))
    last = half_year_start(1)
    cpas = [
        admit(register(name, where, at, last, kind), manager, kind, assessed=name in ("Enggang", "Surili"))
        for name, where, at, kind in MONITORED
    ]
    open_due_periods()
    periods = [cpa.periods.get(number=1) for cpa in cpas]
    issued, questioned, starch, aerated, faulty, waiting = periods
    set_shares(issued.cpa, [(issued.cpa.owner, Decimal(80)), (COORDINATOR, Decimal(20))])
    for period in (waiting, faulty, issued):
        assign(period.cpa, Role.OPERATOR, operator.organisation)
    for period, (*_plant, kind) in zip(periods, MONITORED, strict=True):
        assign(period.cpa, Role.VERIFIER, verifier.organisation)
        equip(period.cpa, staff, lapsed="wastewater" if period is faulty else "")
        if period is not waiting:
            hand_in(period, kind, faults=period is faulty)
    _write_samples(waiting, samples)
    settle()
    for period in (issued, questioned, starch, aerated):
        submit(period, staff)
    for period in (issued, questioned, starch):
        audit(period, staff)
        save_narrative(period, implementation="The plant ran throughout the period. All data is synthetic.")
    settle()
    return [issued, questioned, starch]


def _release(drafts: list[Report], manager: User) -> None:
    settle()
    with acting_as(manager.actor):
        for report in drafts:
            report.refresh_from_db()
            sign_off(report, manager, report.digest)
        settle()
        for report in drafts:
            release(report, manager)


def _verify(issued: Report, questioned: Report, people: dict[str, User]) -> None:
    staff, manager, verifier = people["staff"], people["manager"], people["verifier"]
    with acting_as(verifier.actor):
        asked = requests.raise_request(issued, verifier, "CL", "Analyser position", "Where is the methane analyser?")
    requests.answer(asked, staff, "Two metres after the main flow meter, on the dry side of the chiller.")
    with acting_as(verifier.actor):
        requests.close(asked, verifier, "Confirmed on site.")
        claimed = opinions.claimed_by_vintage(issued)
        opinion = opinions.record_opinion(issued, verifier, "positive", "Synthetic opinion: fairly stated.", claimed)
        question = "Please supply the maker's data sheet that gives the flare's temperature range."
        requests.raise_request(questioned, verifier, "CAR", "Flare range not evidenced", question)
    with acting_as(manager.actor):
        vintage = opinion.vintages.get()
        tonnes, today = vintage.tonnes, timezone.localdate()
        record_issuance(
            vintage,
            manager,
            tonnes=tonnes,
            series="SYNTHETIC-ID-5",
            first_serial=1,
            last_serial=tonnes,
            issued_on=today,
        )


def _other_plants(staff: User, manager: User) -> None:
    now, coming = half_year_start(0), half_year_start(-1)
    running = register("Tapir", "South Sumatra", (-2.8127, 104.1136), date(now.year - 3, 1, 1))
    suspended = register("Kelasi", "Central Kalimantan", (-2.2418, 112.7129), now)
    ended = register("Kuau", "Jambi", (-1.6215, 102.9124), date(now.year - 8, 1, 1))
    with acting_as(manager.actor):
        for cpa in (running, suspended, ended):
            describe(cpa)
            span = cpa.crediting_periods.get()
            until = min(span.end, now - timedelta(days=1))
            years = {year: 14_000 if year == now.year else 28_000 for year in range(span.start.year, until.year + 1)}
            claimed = Claimed(until, years, len(years) * 2 - (until.month == 6), 0, 0) if until > span.start else None
            enter_running(cpa, manager, span.start - timedelta(days=30), claimed, "Synthetic earlier inclusion")
        states.move(suspended, manager, Cpa.State.SUSPENDED, "The mill's operating licence is under review.")
        states.move(ended, manager, Cpa.State.ENDED, "The crediting period was not renewed.", until)

    assess(register("Anoa", "West Sulawesi", (-1.4217, 119.4513), coming), timezone.localdate())
    register("Maleo", "Papua", (-2.7214, 140.1688), coming)
    withdrawn = register("Pesut", "East Kalimantan", (0.4216, 116.9127), coming)
    twin = register_cpa(
        name="TAPIR BIOGAS (synthetic)",
        owner="PT. CONTOH TAPIR",
        position=Point(-2.8124, 104.1140),
        mills=[MillEntry("PKS CONTOH TAPIR")],
        crediting_start=coming,
        address="South Sumatra",
    )
    for match in twin.matches.filter(distance_m__lt=1000):
        resolve(match, "confirmed", "The same mill, offered again by another developer.", staff)
    with acting_as(manager.actor):
        states.move(twin, manager, Cpa.State.REJECTED, "Its mill is already in the programme.")
        states.move(withdrawn, manager, Cpa.State.WITHDRAWN, "The owner has postponed the digester.")
    open_due_periods()


def _write_samples(period: Period, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    span = (period.start, period.end, period.cpa.reference)
    (folder / "rangkong-logger.csv").write_bytes(readings.as_mill_export(readings.logger_rows("palm", *span)))
    (folder / "rangkong-lab.csv").write_bytes(readings.as_csv(readings.lab_rows("palm", *span)))
