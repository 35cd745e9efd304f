"""How far verification has come for each period of a CPA, now or on a past day (PoA-DD A.4.4.2)."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date

from django.db.models import OuterRef, Subquery, Sum, TextChoices
from django.utils.translation import gettext_lazy as _

from monitoring.models.periods import Period
from reports.ledger import in_force
from reports.ledger.balances import Cpas
from reports.models.report import Report
from reports.models.verification import Opinion, Round, VerifierRequest


class Stage(TextChoices):
    UNCLAIMED = "unclaimed", _("Not yet reported")
    SIGNED_OFF = "signed_off", _("Signed off")
    WITH_VERIFIER = "with_verifier", _("With verifier")
    CORRECTING = "returned", _("Being corrected")
    NEGATIVE = "negative", _("Negative opinion")
    VERIFIED = "verified", _("Verified")
    PARTLY_ISSUED = "partly_issued", _("Partly issued")
    ISSUED = "issued", _("Issued")


@dataclass
class Standing:
    """One period. `report_id`, `version` and `claimed` are those of the signed-off version that stood."""

    period: Period
    stage: Stage = Stage.UNCLAIMED
    report_id: int | None = None
    version: int | None = None
    claimed: int | None = None
    verified: int | None = None
    issued: int = 0
    open_requests: int = 0

    @property
    def tone(self) -> str:
        return "good" if self.verified is not None else self.stage.value


@dataclass
class CpaStatus:
    periods: list[Standing] = field(default_factory=list)

    @property
    def verified_until(self) -> date | None:
        """The last day up to which every period is verified."""
        day = None
        for standing in self.periods:
            if standing.verified is None:
                break
            day = standing.period.end
        return day

    @property
    def current(self) -> list[Standing]:
        """The periods between sign-off and full issuance; failing those, the last issued one or else the first."""
        under_way = [each for each in self.periods if each.stage not in (Stage.UNCLAIMED, Stage.ISSUED)]
        return under_way or [each for each in self.periods if each.stage == Stage.ISSUED][-1:] or self.periods[:1]


def status_of(cpas: Cpas, as_of: date | None = None) -> defaultdict[int, CpaStatus]:
    """CPA's key to its status, in a fixed number of queries."""
    moment = in_force.end_of(as_of)
    periods = Period.objects.filter(cpa__in=cpas, start__lte=as_of or date.max).defer("carry")
    released = set(
        Report.objects.filter(period__cpa__in=cpas, released_at__lte=moment).values_list("period", flat=True)
    )
    claims = in_force.claims(as_of).filter(period__cpa__in=cpas)
    reports = {row["period"]: row for row in claims.values("period", "pk", "version", "credits", "released_at")}
    opinions = in_force.opinions(as_of).filter(cpa__in=cpas).annotate(tonnes=Sum("vintages__tonnes", default=0))
    judged = {row[0]: (row[1], row[2]) for row in opinions.values_list("report", "outcome", "tonnes")}
    issuances = in_force.issuances(as_of).filter(vintage__opinion__cpa__in=cpas)
    issued = dict(issuances.values_list("vintage__opinion__report").annotate(Sum("tonnes")))
    last_round = Round.objects.filter(request=OuterRef("pk"), written_at__lte=moment).order_by("-pk").values("step")[:1]
    requests = VerifierRequest.objects.filter(period__cpa__in=cpas, raised_at__lte=moment).alias(
        step=Subquery(last_round)
    )
    unclosed = Counter(requests.exclude(step=Round.Step.CLOSED).values_list("period", flat=True))

    statuses: defaultdict[int, CpaStatus] = defaultdict(CpaStatus)
    for period in periods:
        standing = Standing(period, open_requests=unclosed[period.pk])
        if report := reports.get(period.pk):
            standing.report_id, standing.version, standing.claimed = report["pk"], report["version"], report["credits"]
            outcome, tonnes = judged.get(report["pk"], ("", 0))
            if outcome == Opinion.Outcome.POSITIVE:
                standing.verified, standing.issued = tonnes, issued.get(report["pk"], 0)
                standing.stage = _issuance_stage(tonnes, standing.issued)
            elif outcome:
                standing.stage = Stage.NEGATIVE
            elif report["released_at"] and report["released_at"] <= moment:
                standing.stage = Stage.WITH_VERIFIER
            else:
                standing.stage = Stage.SIGNED_OFF
        elif period.pk in released:
            standing.stage = Stage.CORRECTING
        statuses[period.cpa_id].periods.append(standing)
    return statuses


def _issuance_stage(verified: int, issued: int) -> Stage:
    if not issued:
        return Stage.VERIFIED
    return Stage.ISSUED if issued == verified else Stage.PARTLY_ISSUED
