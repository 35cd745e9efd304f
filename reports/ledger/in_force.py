"""The claims, opinions and issuances that stand now, or that stood when a past day ended.

The times are those of recording, so nothing entered later can change what a past day shows.
"""

from datetime import date, datetime, time

from django.db.models import Q, QuerySet
from django.utils import timezone

from cpas.models.registry import EarlierClaim
from reports.models.issuance import Issuance
from reports.models.report import Report
from reports.models.verification import Opinion, VerifiedVintage


def end_of(day: date | None) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.max)) if day else timezone.now()


def claims(as_of: date | None) -> QuerySet[Report]:
    return Report.objects.filter(_stood("signed_at", "superseded_at", as_of))


def earlier_claims(as_of: date | None) -> QuerySet[EarlierClaim]:
    return EarlierClaim.objects.filter(until__lte=as_of) if as_of else EarlierClaim.objects.all()


def opinions(as_of: date | None) -> QuerySet[Opinion]:
    return Opinion.objects.filter(_stood("recorded_at", "withdrawn_at", as_of))


def verified_vintages(as_of: date | None) -> QuerySet[VerifiedVintage]:
    return VerifiedVintage.objects.filter(_stood("opinion__recorded_at", "opinion__withdrawn_at", as_of))


def issuances(as_of: date | None) -> QuerySet[Issuance]:
    return Issuance.objects.filter(_stood("recorded_at", "voided_at", as_of))


def _stood(began: str, ended: str, as_of: date | None) -> Q:
    if as_of is None:
        return Q((f"{began}__isnull", False), (ended, None))
    return Q((f"{began}__lte", end_of(as_of))) & (Q((ended, None)) | Q((f"{ended}__gt", end_of(as_of))))
