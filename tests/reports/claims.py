"""Reports with chosen tonnes and no calculation behind them, for testing what happens after release."""

from datetime import date, timedelta

from django.utils import timezone

from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from reports.ledger.issuance import record_issuance
from reports.models.report import Report
from reports.verification.opinions import claimed_by_vintage, record_opinion


def released(period, people, vintages=None):
    """A new version in the verifier's hands, which supersedes any other."""
    vintages, now = vintages or {period.start.year: 1000}, timezone.now()
    for old in period.reports.filter(superseded_at=None):
        old.state, old.superseded_at = Report.State.SUPERSEDED, now
        old.save()
    period.state = Period.State.WITH_VERIFIER
    period.save()
    return period.reports.create(
        version=period.reports.count() + 1,
        state=Report.State.RELEASED,
        credits=sum(vintages.values()),
        vintages={str(year): tonnes for year, tonnes in vintages.items()},
        prepared_by=people.staff,
        signed_by=people.manager,
        signed_at=now,
        released_at=now,
    )


def verified(report, people, tonnes=None):
    """The first vintage of a positive opinion."""
    opinion = record_opinion(
        report, people.verifier, "positive", "Fairly stated.", tonnes or claimed_by_vintage(report)
    )
    return opinion.vintages.first()


def issue(vintage, people, tonnes, first=1, **details):
    usual = {"series": "ID-5", "last_serial": first + tonnes - 1, "issued_on": timezone.localdate()}
    return record_issuance(vintage, people.manager, tonnes=tonnes, first_serial=first, **usual | details)


def following(period, end):
    return Period.objects.create(cpa=period.cpa, number=period.number + 1, start=period.end + timedelta(1), end=end)


def period_of_another_cpa(people, number=2, start=date(2024, 1, 1), end=date(2024, 6, 30)):
    cpa = Cpa.objects.create(
        reference=f"CPA-{number:03}",
        name=f"Contoh {number}",
        owner=f"PT Contoh {number}",
        latitude=1,
        longitude=101 + number / 100,
        state=Cpa.State.INCLUDED,
        verifier=people.verifier.organisation,
    )
    return Period.objects.create(cpa=cpa, number=1, start=start, end=end)
